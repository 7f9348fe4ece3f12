// No layout is handed out before the compiler has found it to be the same program, with each comment once.
import { firstDifference } from "../rescript/parse-tree.ts";
import type { Printer } from "../rescript/printer.ts";
import { afterEdits, layOut, type Outline } from "../rewrite/outline.ts";
import { Twin } from "../rewrite/twin.ts";
import { markEdits } from "../rewrite/warnings.ts";
import { Lines } from "../text/lines.ts";
import { problem, type Problem } from "../text/problem.ts";
import { miscountedComment } from "./comments.ts";
import { settle } from "./passes.ts";

/** `before` has no errors. It may be a conversion of `original`, which a refusal points into. */
export async function tidy(
  printer: Printer,
  path: string,
  before: Outline,
  original = before,
): Promise<string | Problem> {
  const result = await attempt(printer, path, before, original);
  if (typeof result === "string" || "code" in result) return result;
  // What harms a converted file mostly harms its original too.
  const own = before === original ? undefined : await tidy(printer, path, original);
  if (typeof own === "object") return own;
  const lines = new Lines(original.source);
  const start =
    lines.starts[result.line ?? -1] ?? (await firstRefusedItem(printer, path, original.source));
  const line = { start, end: lines.endOf(lines.lineOf(start)) };
  return problem(
    "unsafe-format",
    original.chains.findLast((chain) => start <= chain.start && chain.start < line.end) ?? line,
    "Formatting would change the program here, so the file is left as it is.",
    "ReScript's printer misprints a few rare forms. Give a part of this one a name with `let`.",
  );
}

/** Where the program would change, it gives the line if the compiler can tell. */
async function attempt(
  printer: Printer,
  path: string,
  before: Outline,
  original: Outline,
): Promise<string | Problem | { line?: number }> {
  let after = await settle(printer.forTextsOf(path), before);
  // The printer drops some comments beside nested built-ins, unless they are kept from it.
  if (after && after !== before && miscountedComment(original, after))
    after = await settle(printer.forTextsOf(path), before, true);
  if (!after) return {};
  after = afterEdits(after, markEdits(after));
  if (after === before) return before.source;

  const miscounted = miscountedComment(original, after);
  if (miscounted) {
    const message = `Formatting would ${miscounted.isLost ? "lose" : "repeat"} this comment, so the file is left as it is.`;
    return problem("unsafe-format", miscounted, message, "Move the comment to a line of its own.");
  }
  const [wanted, found] = [before, after].map((outline) => new Twin(outline).code);
  if (await printer.judge.isSameProgram({ path, before: wanted, after: found }))
    return after.source;
  return { line: await firstDifference(printer, path, wanted, found) };
}

async function firstRefusedItem(printer: Printer, path: string, source: string): Promise<number> {
  const starts = [...source.matchAll(/^[^\s)\]}|]/gm)].map(({ index }) => index);
  let [good, bad] = [0, starts.length];
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    const head = layOut(source.slice(0, starts[middle]));
    // A line in the middle of an item is no place to cut.
    if (head.problems.length > 0) bad -= starts.splice(middle, 1).length;
    else if (typeof (await attempt(printer, path, head, head)) === "string") good = middle;
    else bad = middle;
  }
  return starts[good] ?? 0;
}
