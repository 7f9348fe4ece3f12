// Formats one file with the project's own compiler: disguise, print, restore, then check.
import { repairMessages } from "../compiler/messages.ts";
import { compilerStyleReport, painter } from "../compiler/code-frame.ts";
import { reportProblems } from "../compiler/syntax-errors.ts";
import { analyse, type Analysis } from "../rewrite/analyse.ts";
import { Twin } from "../rewrite/twin.ts";
import { capture } from "../system/run.ts";
import { scratchCopy } from "../system/scratch.ts";
import type { SourceFile } from "../system/source-file.ts";
import { problem, type Problem } from "../text/problem.ts";
import { lostComment } from "./comments.ts";
import { disguise } from "./disguise.ts";
import { restore } from "./restore.ts";
import { contentOf, meaningOf } from "./safety.ts";

export interface Printer {
  bsc: string;
  isLegacy: boolean;
  hasColour: boolean;
}

export type Formatted = { text: string } | { report: string };

/** The compiler's printer sometimes needs a second pass to settle, mostly around comments. */
const MAX_PASSES = 4;

export async function format(file: SourceFile, printer: Printer): Promise<Formatted> {
  const { path, text: source } = file;
  const { bsc, hasColour } = printer;
  const refuse = (found: Problem): Formatted => ({
    report: compilerStyleReport(path, source, [found], painter(hasColour)),
  });
  if (file.fault) return refuse(file.fault);
  const before = analyse(source, { layout: true });
  if (before.problems.length > 0)
    return { report: await reportProblems(bsc, path, before, hasColour) };
  const twin = new Twin(before);
  if (before.annotations.length === 0) return print(path, source, printer, twin);

  let after = before;
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const text = await formatOnce(path, after, printer);
    if (text === after.source) break;
    const next = text === undefined ? undefined : analyse(text, { layout: true });
    if (!next || next.problems.length > 0) {
      // Most often the source has a syntax error that we let pass.
      const ofTwin = await print(path, twin.code, printer, twin);
      return "report" in ofTwin ? ofTwin : refuse(changesProgram(before));
    }
    after = next;
  }
  if (after === before) return { text: source };

  const lost = lostComment(before, after);
  if (lost) {
    const message = "Formatting would lose this comment, so the file is left as it is.";
    return refuse(
      problem("unsafe-format", lost, message, "Move the comment to a line of its own."),
    );
  }
  const isSame = await isSameProgram(path, twin.code, new Twin(after).code, printer);
  return isSame ? { text: after.source } : refuse(changesProgram(before));
}

async function isSameProgram(
  path: string,
  before: string,
  after: string,
  printer: Printer,
): Promise<boolean> {
  const meaning = (code: string): Promise<string | undefined> => meaningOf(printer.bsc, path, code);
  const [wanted, found] = await Promise.all([meaning(before), meaning(after)]);
  if (wanted === undefined || found === undefined) return false;
  if (wanted === found) return true;
  // The printer respells a few things, such as `a->f(_, b)` as `a->f(b)`. That passes only if it does
  // just the same to the plain calls, and nothing is lost or moved.
  if (contentOf(wanted) !== contentOf(found)) return false;
  const official = await print(path, before, printer);
  return "text" in official && (await meaning(official.text)) === found;
}

async function formatOnce(
  path: string,
  analysis: Analysis,
  printer: Printer,
): Promise<string | undefined> {
  const disguised = disguise(analysis, printer.isLegacy);
  const printed = await print(path, disguised.text, printer);
  return "text" in printed ? restore(printed.text, analysis, disguised) : undefined;
}

async function print(
  path: string,
  code: string,
  { bsc, hasColour }: Printer,
  twin?: Twin,
): Promise<Formatted> {
  const copyPath = scratchCopy(path, code);
  const { status, stdout, stderr } = await capture(bsc, [
    "-color",
    hasColour ? "always" : "never",
    "-format",
    copyPath,
  ]);
  if (status === 0) return { text: stdout };
  const source = twin?.analysis.source ?? code;
  const report = repairMessages(stderr, { sourcePath: path, source, copyPath, twin });
  return { report: report || `The compiler stopped with status ${status} on ${path}.\n` };
}

function changesProgram({ annotations }: Analysis): Problem {
  const message = "Formatting would change the program, so the file is left as it is.";
  const hint =
    "ReScript's printer drops a few needed parentheses, such as those around `assert(…)` in a chain. Name that part with `let`.";
  return problem("unsafe-format", annotations[0], message, hint);
}
