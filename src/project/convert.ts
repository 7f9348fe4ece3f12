// `add`, `remove` and `change` over many files: each is converted, formatted, and written or shown as a diff.
import path from "node:path";
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { addDeclarations } from "../convert/add.ts";
import type { Change } from "../convert/change.ts";
import { declarationOf } from "../convert/declaration.ts";
import { changeOperators, removeOperators, unsafeNotes } from "../convert/judged.ts";
import type { Conversion } from "../convert/judged.ts";
import type { KeptCall } from "../convert/to-operators.ts";
import type { Document } from "../document/document.ts";
import { withLineEnding } from "../document/line-endings.ts";
import { documentOf, expansionError, format, reportRefusal } from "../format/format.ts";
import { convertAndLayOut, layOutSafely } from "../format/safety.ts";
import type { Compiler } from "../rescript/programs/judge.ts";
import type { DeclaredOperator } from "../scope/operator.ts";
import { mayHaveAnnotation } from "../scope/quick-check.ts";
import type { Statement } from "../scope/statement.ts";
import { Failure } from "../system/failure.ts";
import { byteOrderMarkOf, encodedLike, type SourceFile } from "../system/source-file.ts";
import { placeOf } from "../text/lines.ts";
import { mapSources, replaceSource } from "./batches.ts";
import type { Selection } from "./declarations.ts";

export interface FileResult {
  kind: "changed" | "unchanged" | "skipped" | "failed";
  /** What to tell the user about this file. */
  messages: string;
  count: number;
  kept: KeptCall[];
  /** The new text of a changed file, or with `dryRun` a diff that leads to it. */
  text: string;
}

const UNCHANGED: FileResult = { kind: "unchanged", messages: "", count: 0, kept: [], text: "" };

export type FileConversion = (file: SourceFile, compiler: Compiler) => Promise<FileResult>;

export async function convertFiles(
  files: string[],
  convert: FileConversion,
  { dryRun = false, onFile }: { dryRun?: boolean; onFile: () => void },
): Promise<FileResult[]> {
  const outcomes = await mapSources(files, async (file, compiler): Promise<FileResult> => {
    const result = await convert(file, compiler).catch(async (error) =>
      failure(await reportRefusal(compiler.printer, documentOf(file), error)),
    );
    if (result.kind === "changed" && !dryRun) replaceSource(file, encodedLike(file, result.text));
    onFile();
    return result.kind === "changed" && dryRun
      ? { ...result, text: diffOf(file, result.text) }
      : result;
  });
  return outcomes.map((one) => (one instanceof Failure ? failure(`${one.message}\n`) : one));
}

export async function addToFile(
  file: SourceFile,
  compiler: Compiler,
  choices: Statement[][],
): Promise<FileResult> {
  const named = choices.filter((statements) => file.text.includes(statements.at(-1)!.target));
  if (named.length === 0) return UNCHANGED;
  const original = documentOf(file);
  if (file.fault || original.problems.length > 0) return orErrors(file, compiler, UNCHANGED);
  const declarations = named.map(declarationOf);
  const { addition, text } = await convertAndLayOut(compiler, original, async (isAcceptable) => {
    const addition = await addDeclarations(compiler.judge, original, declarations, isAcceptable);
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
  if (text !== undefined) return { ...changed(file, addition, text), messages };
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
    const mayConcern =
      file.text.includes(symbol) || original.operators.some((one) => one.symbol === symbol);
    return mayConcern ? orErrors(file, compiler, UNCHANGED) : UNCHANGED;
  }
  const operators = select(file, original);
  if (operators.length === 0) return UNCHANGED;
  const conversion = await convert(original, operators);
  if (conversion.document.source === original.source) return UNCHANGED;
  return changed(file, conversion, await layOutSafely(compiler, conversion.document, original));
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
  change: () => Change,
): Promise<FileResult> =>
  withOperatorsOf(file, compiler, picking, (original, operators) =>
    changeOperators(compiler.judge, original, operators, change()),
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

/** The file keeps its line endings and its mark, so that `remove` after `add` gives the same bytes. */
function changed(file: SourceFile, { count, kept }: Conversion, text: string): FileResult {
  const ending = /^[^\n]*\r\n/.test(file.text) ? "\r\n" : "\n";
  const marked = byteOrderMarkOf(file) + withLineEnding(text, ending);
  return { kind: "changed", messages: "", count, kept, text: marked };
}

/** Without `changed`, the diff deletes the file. */
export function diffOf(file: SourceFile, changed?: string): string {
  const name = path.relative(".", file.path).replaceAll(path.sep, "/");
  const text = byteOrderMarkOf(file) + file.text;
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  return createTwoFilesPatch(
    `a/${name}`,
    changed === undefined ? "/dev/null" : `b/${name}`,
    text,
    changed ?? "",
    undefined,
    undefined,
    options,
  );
}
