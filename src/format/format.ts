// Formats one file with the project's own compiler.
import { carryOutInstructions, withStatementsSeparated } from "../convert/instructions.ts";
import { diagnose, type Neighbours } from "../diagnostics/diagnose.ts";
import { Document } from "../document/document.ts";
import { withLineEnding } from "../document/line-endings.ts";
import { parse } from "../parser/parse.ts";
import { compilerStyleReport } from "../report/for-compiler.ts";
import { repairMessages, reportErrors, type Subject } from "../report/repair.ts";
import { syntaxErrorPlaces } from "../rescript/messages/reading.ts";
import type { Compiler } from "../rescript/programs/judge.ts";
import { tryExpanding } from "../rescript/programs/parse-tree.ts";
import type { Printer } from "../rescript/programs/printer.ts";
import { isPlain } from "../rewrite/outline.ts";
import type { Outcome } from "../system/run.ts";
import type { SourceFile } from "../system/source-file.ts";
import { applyEdits } from "../text/edits.ts";
import { Refusal } from "../text/problem.ts";
import { convertAndLayOut } from "./safety.ts";
import { lastWarnings } from "./warnings.ts";

export type Formatted =
  /** `notes` name the calls that an `@@infix.add` had to leave, and show the warnings that have ended. */
  | { kind: "formatted"; text: string; notes: string }
  | { kind: "failed"; report: string; isPastLimit?: boolean };

/** Makes line endings LF, for the formatter and the converter, unless a `fault` could move. */
export const documentOf = ({ text, path, fault }: SourceFile): Document =>
  new Document(fault ? text : withLineEnding(text, "\n"), path);

/** With `neighbours`, it adds forgotten annotations. Only a file with errors has them read. */
export async function format(
  file: SourceFile,
  compiler: Compiler,
  neighbours?: Neighbours,
): Promise<Formatted> {
  const result = await formatAsItIs(file, compiler);
  // The printer must not see a file past a limit: it would indent deep nesting into gigabytes.
  if (result.kind !== "failed" || result.isPastLimit || !neighbours || file.fault) return result;
  const { printer } = compiler;
  const before = documentOf(file);
  // A valid file can fail to format too, so ask whether it is valid. Its twin has the same lines.
  const rejected =
    before.problems.length > 0
      ? undefined
      : syntaxErrorPlaces((await printer.printText(file.path, before.twin.code)).stderr);
  if (rejected?.length === 0) return result;
  const { errors, addAll, defersToCompiler } = diagnose(before, {
    neighbours,
    rejected,
  });
  if (addAll?.isComplete) {
    const text = applyEdits(before.source, addAll.edits);
    const mended = await formatAsItIs({ ...file, text, isOnDisk: false }, compiler);
    if (mended.kind === "formatted") return mended;
  }
  if (defersToCompiler) return result;
  return {
    kind: "failed",
    report: compilerStyleReport(file.path, before.source, errors, printer.hasColour),
  };
}

async function formatAsItIs(file: SourceFile, compiler: Compiler): Promise<Formatted> {
  const { printer, judge } = compiler;
  const { bsc, hasColour } = printer;
  let before = documentOf(file);
  try {
    before = withStatementsSeparated(before);
    const diagnosis = diagnose(before, { encodingFault: file.fault });
    const subject = { sourcePath: file.path, outline: before };
    if (diagnosis.errors.length > 0)
      return { kind: "failed", report: await reportErrors(bsc, subject, diagnosis, hasColour) };
    if (isPlain(before)) return await formatPlain(file, printer, subject);
    const { text, notes } = await convertAndLayOut(compiler, before, (isAcceptable) =>
      carryOutInstructions(judge, before, isAcceptable),
    );
    const all = notes + lastWarnings(before, text!, hasColour);
    return { kind: "formatted", text: withLineEnding(text!, bsc.lineEnding), notes: all };
  } catch (error) {
    const isPastLimit = error instanceof Refusal && error.problem.code === "limit";
    return { kind: "failed", report: await reportRefusal(printer, before, error), isPastLimit };
  }
}

async function formatPlain(
  file: SourceFile,
  printer: Printer,
  subject: Subject,
): Promise<Formatted> {
  const { path, text, bytes } = file;
  const { bsc } = printer;
  // The compiler reads neither UTF-16 nor a byte-order mark, so such a file needs a copy.
  const isAsSaved = file.isOnDisk && bytes.length === Buffer.byteLength(text) && bytes[0] < 0xfe;
  const copyPath = isAsSaved ? path : bsc.scratch.copy(path, text);
  const outcome = await printer.print(copyPath);
  if (outcome.status !== 0)
    return { kind: "failed", report: complaintOf(outcome, { ...subject, copyPath }) };
  const printed = bsc.lineEnding === "\n" ? outcome.stdout : withLineEnding(outcome.stdout, "\r\n");
  return { kind: "formatted", text: printed, notes: "" };
}

/** Explains why `document` was left as it is. Any error but a Refusal is thrown again. */
export async function reportRefusal(
  printer: Printer,
  document: Document,
  error: unknown,
): Promise<string> {
  if (!(error instanceof Refusal)) throw error;
  const { path, source, twin } = document;
  let reason = error.problem;
  if (reason.code === "limit") {
    // The error's span may be in a text that we made, such as the disguise. The twin nests as
    // deeply, and maps back to the source, so look for the limit there.
    const inTwin = parse(twin.code).problems.find(({ code }) => code === "limit");
    const { start, end } = inTwin ? twin.sourceSpan(inTwin) : { start: 0, end: 0 };
    reason = { ...(inTwin ?? reason), start, end };
  } else {
    // The usual cause is a syntax error that our parser lets pass, so the compiler is asked first.
    const copyPath = printer.bsc.scratch.copy(path, twin.code);
    const outcome = await printer.print(copyPath);
    if (outcome.status !== 0)
      return complaintOf(outcome, { sourcePath: path, outline: document, copyPath, twin });
  }
  return compilerStyleReport(path, source, [reason], printer.hasColour);
}

/** The compiler's own error for a file whose pipes it cannot expand, such as an unknown `let?`. */
export async function expansionError(
  printer: Printer,
  document: Document,
): Promise<string | undefined> {
  const { path, twin } = document;
  const copyPath = printer.bsc.scratch.copy(path, twin.code);
  const outcome = await tryExpanding(printer, copyPath);
  const subject = { sourcePath: path, outline: document, copyPath, twin };
  return outcome.status === 0 ? undefined : complaintOf(outcome, subject);
}

const complaintOf = ({ status, stderr }: Outcome, subject: Subject): string =>
  repairMessages(stderr, subject) ||
  `The compiler stopped with status ${status} on ${subject.sourcePath}.\n`;
