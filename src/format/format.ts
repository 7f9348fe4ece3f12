// Formats one file with the project's own compiler: convert, disguise, print, restore, then check.
import { convert } from "../convert/instructions.ts";
import { compilerStyleReport, painter } from "../rescript/code-frame.ts";
import { repairMessages } from "../rescript/messages.ts";
import { firstDifference } from "../rescript/parse-tree.ts";
import type { Printer } from "../rescript/printer.ts";
import { reportProblems } from "../rescript/syntax-errors.ts";
import { isPlain, layOut, outlineOf, type Outline } from "../rewrite/outline.ts";
import { Twin } from "../rewrite/twin.ts";
import type { SourceFile } from "../system/source-file.ts";
import { Lines } from "../text/lines.ts";
import { problem, type Problem } from "../text/problem.ts";
import { miscountedComment } from "./comments.ts";
import { disguise } from "./disguise.ts";
import { withLineEnding } from "./line-endings.ts";
import { restore } from "./restore.ts";
import { isSameButForPipes, isSameProgram } from "./safety.ts";
import { StepDisguise } from "./step-disguise.ts";
import { findSteps } from "./steps.ts";

export type Formatted = { text: string } | { report: string };

/** A pass can bring a comment or a function to where the next lays it out differently. */
const MAX_PASSES = 6;

export async function format(file: SourceFile, printer: Printer): Promise<Formatted> {
  const { path, text, bytes, fault } = file;
  const { bsc, hasColour } = printer;
  if (fault) return { report: compilerStyleReport(path, text, [fault], painter(hasColour)) };
  const before = outlineOf(withLineEnding(text, "\n"), { layout: true });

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

  const result = await formatOperators(printer, path, before);
  if (typeof result === "string") return { text: withLineEnding(result, bsc.lineEnding) };
  // A refusal most often comes from a syntax error that we let pass.
  const twin = new Twin(before);
  const ofTwin = await print(printer, path, before, bsc.scratch.copy(path, twin.code), twin);
  if ("report" in ofTwin) return ofTwin;
  return { report: compilerStyleReport(path, before.source, [result], painter(hasColour)) };
}

async function formatOperators(
  printer: Printer,
  path: string,
  before: Outline,
): Promise<string | Problem> {
  const converted = convert(before);
  if ("code" in converted) return converted;
  const codeOf = (outline: Outline): string => new Twin(outline).code;
  if (converted !== before) {
    const isSame =
      converted.problems.length === 0 &&
      (await isSameButForPipes(printer.bsc, path, codeOf(before), codeOf(converted)));
    if (!isSame)
      return changesProgram(before, "Convert this file's calls one at a time, in the editor.");
  }

  let after = converted;
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const text = await formatOnce(printer, path, after);
    if (text === after.source) break;
    const next = text === undefined ? undefined : layOut(text);
    if (!next || next.problems.length > 0) return changesProgram(before, PRINTER_HINT);
    after = next;
  }
  if (after === before) return before.source;

  const miscounted = miscountedComment(before, after);
  if (miscounted) {
    const message = `Formatting would ${miscounted.isLost ? "lose" : "repeat"} this comment, so the file is left as it is.`;
    return problem("unsafe-format", miscounted, message, "Move the comment to a line of its own.");
  }
  const [wanted, found] = [codeOf(converted), codeOf(after)];
  if (await isSameProgram(printer, path, wanted, found)) return after.source;
  // A twin keeps its source's line numbers, but a conversion may not.
  const line =
    converted === before ? await firstDifference(printer.bsc, path, wanted, found) : undefined;
  return changesProgram(before, PRINTER_HINT, line);
}

/** Undefined where the printer's result cannot be taken back. */
async function formatOnce(
  printer: Printer,
  path: string,
  outline: Outline,
): Promise<string | undefined> {
  const all = findSteps(outline);
  for (;;) {
    const steps = new StepDisguise(outline, all);
    if (steps.disguised.problems.length > 0) return undefined;
    const disguised = disguise(steps.disguised, printer.isLegacy, steps.forms);
    const printed = await printer.print(printer.bsc.scratch.copy(path, disguised.text));
    const formatted =
      printed.status === 0 ? restore(printed.stdout, steps.disguised, disguised) : undefined;
    const result = formatted === undefined ? undefined : steps.restore(formatted);
    if (!Array.isArray(result)) return result;
    // Steps inside others may fit once those have their place.
    for (const misfit of result) {
      if (misfit.forms.length === 1) return undefined;
      const isInner = result.some(({ start, end }) => start < misfit.start && misfit.end <= end);
      if (!isInner) misfit.forms.shift();
    }
  }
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

const PRINTER_HINT =
  "ReScript's printer drops a few needed parentheses, such as those around `assert(…)` in a chain. " +
  "Name that part with `let`.";

function changesProgram({ source, annotations }: Outline, hint: string, line?: number): Problem {
  const message = "Formatting would change the program, so the file is left as it is.";
  if (line === undefined) return problem("unsafe-format", annotations[0], message, hint);
  const lines = new Lines(source);
  const at = { start: lines.starts[line], end: lines.endOf(line) };
  return problem("unsafe-format", at, `${message} The first change is on this line.`, hint);
}
