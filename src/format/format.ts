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
    const copyPath = isAsSaved ? path : bsc.scratch.copy(path, text);
    const official = await print(printer, { sourcePath: path, outline: before, copyPath });
    if ("report" in official || bsc.lineEnding === "\n") return official;
    return { text: withLineEnding(official.text, bsc.lineEnding) };
  }
  if (before.problems.length > 0)
    return { report: await reportProblems(bsc, path, before, hasColour) };

  const converted = await carryOut(printer.judge, path, before);
  if ("code" in converted) return refusal(printer, path, before, converted);
  const result = await tidy(printer, path, converted.outline, before);
  if (typeof result !== "string") return refusal(printer, path, before, result);
  return { text: withLineEnding(result, bsc.lineEnding), notes: converted.notes };
}

/** It most often comes from a syntax error that we let pass. */
export async function refusal(
  printer: Printer,
  path: string,
  outline: Outline,
  reason: Problem,
): Promise<{ report: string }> {
  const twin = new Twin(outline);
  const copyPath = printer.bsc.scratch.copy(path, twin.code);
  const ofTwin = await print(printer, { sourcePath: path, outline, copyPath, twin });
  if ("report" in ofTwin) return ofTwin;
  return {
    report: compilerStyleReport(path, outline.source, [reason], painter(printer.hasColour)),
  };
}

async function print(
  printer: Printer,
  copy: Parameters<typeof repairMessages>[1] & { copyPath: string },
): Promise<Formatted> {
  const { status, stdout, stderr } = await printer.print(copy.copyPath);
  if (status === 0) return { text: stdout };
  const report = repairMessages(stderr, copy);
  return {
    report: report || `The compiler stopped with status ${status} on ${copy.sourcePath}.\n`,
  };
}
