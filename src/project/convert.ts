// `add`, `remove` and `change` over many files: each is converted and formatted. Nothing is written here.
import path from "node:path";
import { addDeclarations } from "../convert/add.ts";
import type { Change } from "../convert/change.ts";
import { changeOperators, removeOperators, unsafeNotes } from "../convert/judged.ts";
import type { Conversion } from "../convert/judged.ts";
import type { KeptCall } from "../convert/to-operators.ts";
import { Document } from "../document/document.ts";
import { withLineEnding } from "../document/line-endings.ts";
import { withNoticeRenewed } from "../document/notice.ts";
import { shortened } from "../document/reading.ts";
import { inTextOrder } from "../document/targets.ts";
import { documentOf, expansionError, format, reportRefusal } from "../format/format.ts";
import { convertAndLayOut, layOutSafely } from "../format/safety.ts";
import { lastWarnings } from "../format/warnings.ts";
import type { Compiler } from "../rescript/programs/judge.ts";
import type { DeclaredOperator } from "../scope/operator.ts";
import { mayHaveAnnotation } from "../scope/quick-check.ts";
import { mayConcern } from "../scope/statement.ts";
import { Failure } from "../system/failure.ts";
import type { SourceFile } from "../system/source-file.ts";
import { placeOf } from "../text/lines.ts";
import { quote } from "../text/problem.ts";
import { mapSources } from "./batches.ts";
import { obstacleTo, type FileChange } from "./changes.ts";
import type { Choices, Selection } from "./declarations.ts";

export interface FileResult {
  kind: "changed" | "unchanged" | "skipped" | "failed";
  /** What to tell the user about this file. */
  messages: string;
  count: number;
  switchCount?: number;
  kept: KeptCall[];
  change?: FileChange;
  /** What to tell the user once the change is sure, with the places of the old text and of the new. */
  notes?: { before: string; after: string };
}

const UNCHANGED: FileResult = { kind: "unchanged", messages: "", count: 0, kept: [] };

export type FileConversion = (file: SourceFile, compiler: Compiler) => Promise<FileResult>;

export async function planConversion(
  files: string[],
  convert: FileConversion,
  { dryRun = false, onFile }: { dryRun?: boolean; onFile: () => void },
): Promise<FileResult[]> {
  const outcomes = await mapSources(files, async (file, compiler): Promise<FileResult> => {
    const result = await convert(file, compiler).catch(async (error) =>
      failure(await reportRefusal(compiler.printer, documentOf(file), error)),
    );
    onFile();
    return result;
  });
  return outcomes.map((one) => {
    const why =
      one instanceof Failure ? one.message : !dryRun && one.change && obstacleTo(one.change);
    return why ? failure(`${why}\n`) : (one as FileResult);
  });
}

export async function addToFile(
  file: SourceFile,
  compiler: Compiler,
  choices: Choices,
): Promise<FileResult> {
  const original = documentOf(file);
  const named = choices(original).filter((statement) => mayConcern(statement, file.text));
  if (named.length === 0) return UNCHANGED;
  if (file.fault || original.problems.length > 0) return orErrors(file, compiler, UNCHANGED);
  const { addition, text } = await convertAndLayOut(compiler, original, async (isAcceptable) => {
    const addition = await addDeclarations(compiler.judge, original, named, isAcceptable);
    return { addition, document: addition.count > 0 ? addition.document : undefined };
  });

  const { kept, obstacles } = addition;
  const name = path.relative(".", file.path);
  const skipped = `${text === undefined ? "The file" : "That operator"} is skipped.`;
  const notes = kept.length > 0 ? unsafeNotes(name, original.lines, kept) : "";
  const messages =
    obstacles
      .map(({ at, why }) => `${placeOf(name, original.lines.position(at))}: ${why} ${skipped}\n`)
      .join("") + notes;
  // Where the compiler refuses the file as it stands, calls only seem unsafe. Its error is the cause.
  const error = notes !== "" && (await expansionError(compiler.printer, original));
  if (error) return failure(error);
  if (text !== undefined) {
    const warnings = lastWarnings(original, text, compiler.printer.hasColour);
    return { ...changed(file, addition, text), messages: messages + warnings };
  }
  const result: FileResult = {
    ...UNCHANGED,
    kind: obstacles.length > 0 ? "skipped" : "unchanged",
    kept,
    messages,
  };
  return obstacles.some(({ hasErrors }) => hasErrors) ? orErrors(file, compiler, result) : result;
}

/** Runs `convert` on the operators that `select` picks, and lays out the result. */
async function withOperatorsOf(
  file: SourceFile,
  compiler: Compiler,
  { symbol = "", select }: Picking,
  convert: (original: Document, operators: DeclaredOperator[]) => Promise<Conversion>,
): Promise<FileResult> {
  if (!mayHaveAnnotation(file.text)) return UNCHANGED;
  const original = documentOf(file);
  if (file.fault || original.problems.length > 0) {
    const isConcerned =
      file.text.includes(symbol) || original.operators.some((one) => one.symbol === symbol);
    return isConcerned ? orErrors(file, compiler, UNCHANGED) : UNCHANGED;
  }
  const operators = select(original);
  if (operators.length === 0) return UNCHANGED;
  const conversion = await convert(original, operators);
  if (conversion.document.source === original.source) return UNCHANGED;
  const text = withNoticeRenewed(await layOutSafely(compiler, conversion.document, original));
  const messages = lastWarnings(original, text, compiler.printer.hasColour);
  const result = { ...changed(file, conversion, text), messages };
  const { stopped = [] } = conversion;
  if (stopped.length === 0) return result;
  const notesIn = (document: Document): string => stopNotes(file, document, stopped);
  return { ...result, notes: { before: notesIn(original), after: notesIn(new Document(text)) } };
}

function stopNotes(file: SourceFile, document: Document, stopped: number[]): string {
  const uses = inTextOrder(document.uses);
  return stopped
    .map((index) => {
      const { link, operator, rightStart: start, end } = uses[index];
      const place = placeOf(path.relative(".", file.path), document.lines.position(link.start));
      const operand = quote(shortened(document.textOf({ start, end }), 50));
      return `${place}: ${operand} after ${quote(operator.symbol)} always ran, and now runs only if it is needed.\n`;
    })
    .join("");
}

/** Which operators a command is about. Without a symbol, it is about all. */
export interface Picking {
  symbol?: string;
  select: Selection;
}

export const removeFromFile = (
  file: SourceFile,
  compiler: Compiler,
  picking: Picking,
  asCalls = false,
): Promise<FileResult> =>
  withOperatorsOf(file, compiler, picking, (original, operators) =>
    removeOperators(compiler.judge, original, operators, asCalls),
  );

export const changeInFile = (
  file: SourceFile,
  compiler: Compiler,
  picking: Picking,
  change: (original: Document) => Change,
): Promise<FileResult> =>
  withOperatorsOf(file, compiler, picking, (original, operators) =>
    changeOperators(compiler.judge, original, operators, change(original)),
  );

const failure = (messages: string): FileResult => ({ ...UNCHANGED, kind: "failed", messages });

/** The errors that formatting the file reports, or else `otherwise`. */
async function orErrors(
  file: SourceFile,
  compiler: Compiler,
  otherwise: FileResult,
): Promise<FileResult> {
  const result = await format(file, compiler);
  return result.kind === "failed" ? failure(result.report) : otherwise;
}

/** The file keeps its line endings, so that `remove` after `add` gives the same bytes. */
function changed(
  file: SourceFile,
  { count, switchCount, kept }: Conversion,
  text: string,
): FileResult {
  const ending = /^[^\n]*\r\n/.test(file.text) ? "\r\n" : "\n";
  const change = { file, text: withLineEnding(text, ending) };
  return { kind: "changed", messages: "", count, switchCount, kept, change };
}
