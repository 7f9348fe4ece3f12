// `add` and `remove` over many files: each is converted, formatted, and written or shown as a diff.
import path from "node:path";
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { addDeclaration } from "../convert/add.ts";
import type { Declaration } from "../convert/declaration.ts";
import { removeOperators, unsafeNotes, type Conversion } from "../convert/judged.ts";
import type { KeptCall } from "../convert/to-operators.ts";
import { withLineEnding } from "../document/line-endings.ts";
import { documentOf, expansionError, format, reportRefusal } from "../format/format.ts";
import { convertAndLayOut, layOutSafely } from "../format/safety.ts";
import type { Compiler } from "../rescript/programs/judge.ts";
import { mayHaveAnnotation } from "../scope/quick-check.ts";
import { Failure } from "../system/failure.ts";
import { byteOrderMarkOf, encodedLike, type SourceFile } from "../system/source-file.ts";
import { placeOf } from "../text/lines.ts";
import { mapSources, replaceSource } from "./batches.ts";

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
  declaration: Declaration,
): Promise<FileResult> {
  if (!file.text.includes(declaration.operator.annotation.target.value)) return UNCHANGED;
  const original = documentOf(file);
  if (file.fault || original.problems.length > 0) return orErrors(file, compiler, UNCHANGED);
  const { addition, text } = await convertAndLayOut(compiler, original, async (isAcceptable) => {
    const addition = await addDeclaration(compiler.judge, original, declaration, isAcceptable);
    const isChanged = addition.kind === "converted" && addition.count > 0;
    return { addition, document: isChanged ? addition.document : undefined };
  });
  const name = path.relative(".", file.path);
  if (addition.kind === "skipped") {
    const place = placeOf(name, original.lines.position(addition.at));
    const messages = `${place}: ${addition.why} The file is skipped.\n`;
    const skipped: FileResult = { ...UNCHANGED, kind: "skipped", messages };
    return addition.hasErrors ? orErrors(file, compiler, skipped) : skipped;
  }

  const { kept } = addition;
  const messages = kept.length > 0 ? unsafeNotes(name, original.lines, kept) : "";
  // Where the compiler refuses the file as it stands, calls only seem unsafe. Its error is the cause.
  const error = messages !== "" && (await expansionError(compiler.printer, original));
  if (error) return failure(error);
  return text === undefined
    ? { ...UNCHANGED, kept, messages }
    : { ...changed(file, addition, text), messages };
}

export async function removeFromFile(
  file: SourceFile,
  compiler: Compiler,
  symbol: string,
  asCalls = false,
): Promise<FileResult> {
  if (!mayHaveAnnotation(file.text)) return UNCHANGED;
  const original = documentOf(file);
  const operators = original.operators.filter((operator) => operator.symbol === symbol);
  const isBroken = file.fault || original.problems.length > 0;
  if (isBroken && (operators.length > 0 || file.text.includes(symbol)))
    return orErrors(file, compiler, UNCHANGED);
  if (operators.length === 0) return UNCHANGED;
  const removal = await removeOperators(compiler.judge, original, operators, asCalls);
  return changed(file, removal, await layOutSafely(compiler, removal.document, original));
}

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

function diffOf(file: SourceFile, changed: string): string {
  const name = path.relative(".", file.path).replaceAll(path.sep, "/");
  const text = byteOrderMarkOf(file) + file.text;
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  return createTwoFilesPatch(
    `a/${name}`,
    `b/${name}`,
    text,
    changed,
    undefined,
    undefined,
    options,
  );
}
