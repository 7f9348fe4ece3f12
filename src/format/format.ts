// Formats one file with the project's own compiler: convert, disguise, print, restore, then check.
import { carryOut, prepared } from "../convert/instructions.ts";
import { compilerStyleReport, painter } from "../rescript/code-frame.ts";
import { repairMessages } from "../rescript/messages.ts";
import type { Printer } from "../rescript/printer.ts";
import { reportProblems } from "../rescript/syntax-errors.ts";
import { isPlain, outlineOf, type Outline } from "../rewrite/outline.ts";
import { Twin } from "../rewrite/twin.ts";
import { withLineEnding } from "../syntax/line-endings.ts";
import type { SourceFile } from "../system/source-file.ts";
import type { Problem } from "../text/problem.ts";
import { tidy } from "./safety.ts";

export type Formatted = { text: string; notes?: string } | { report: string };

export async function format(file: SourceFile, printer: Printer): Promise<Formatted> {
  const { path, text, bytes, fault } = file;
  const { bsc, hasColour } = printer;
  if (fault) return { report: compilerStyleReport(path, text, [fault], painter(hasColour)) };
  const before = prepared(outlineOf(withLineEnding(text, "\n"), { layout: true }));

  if (isPlain(before)) {
    const isAsSaved = file.isOnDisk && bytes.length === Buffer.byteLength(text) && bytes[0] < 0xfe;
    const official = await print(
      printer,
      path,
      before,
      isAsSaved ? path : bsc.scratch.copy(path, text),
    );
    if ("report" in official || bsc.lineEnding === "\n") return official;
    return { text: withLineEnding(official.text, bsc.lineEnding) };
  }
  if (before.problems.length > 0)
    return { report: await reportProblems(bsc, path, before, hasColour) };

  const converted = await carryOut(printer.judge, path, before);
  const result =
    "code" in converted ? converted : await tidy(printer, path, converted.outline, before);
  if (typeof result !== "string")
    return { report: await reportRefusal(printer, path, before, result) };
  return {
    text: withLineEnding(result, bsc.lineEnding),
    notes: "notes" in converted ? converted.notes : "",
  };
}

/** A refusal most often comes from a syntax error that we let pass. */
export async function reportRefusal(
  printer: Printer,
  path: string,
  outline: Outline,
  refusal: Problem,
): Promise<string> {
  const twin = new Twin(outline);
  const ofTwin = await print(
    printer,
    path,
    outline,
    printer.bsc.scratch.copy(path, twin.code),
    twin,
  );
  if ("report" in ofTwin) return ofTwin.report;
  return compilerStyleReport(path, outline.source, [refusal], painter(printer.hasColour));
}

async function print(
  printer: Printer,
  sourcePath: string,
  outline: Outline,
  copyPath: string,
  twin?: Twin,
): Promise<Formatted> {
  const { status, stdout, stderr } = await printer.print(copyPath);
  if (status === 0) return { text: stdout };
  const report = repairMessages(stderr, { sourcePath, outline, copyPath, twin });
  return { report: report || `The compiler stopped with status ${status} on ${sourcePath}.\n` };
}
