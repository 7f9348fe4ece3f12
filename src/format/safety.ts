// The safety check. A new layout is handed out only once the compiler has found it to be the same
// program, and every comment is still there exactly once.
import type { Document } from "../document/document.ts";
import { markEdits } from "../document/mark.ts";
import type { Compiler } from "../rescript/programs/judge.ts";
import { firstDifference } from "../rescript/programs/parse-tree.ts";
import type { Span } from "../text/lines.ts";
import { unsafe } from "../text/problem.ts";
import { miscountedComment } from "./comments.ts";
import { settle } from "./passes.ts";

type Attempt =
  | { kind: "safe"; text: string }
  | { kind: "comment"; at: Span; isLost: boolean }
  /** `line` is where the program would change, if the compiler can tell. */
  | { kind: "changed"; line?: number };

/**
 * Lays out `before`, which has no errors, or throws a Refusal. Where `before` is the result of a
 * conversion, the Refusal points into the user's `original`.
 */
export async function layOutSafely(
  compiler: Compiler,
  before: Document,
  original = before,
): Promise<string> {
  const result = await attemptLayout(compiler, before, original);
  if (result.kind === "safe") return result.text;
  if (result.kind === "comment") {
    const message = `Formatting would ${result.isLost ? "lose" : "repeat"} this comment, so the file is left as it is.`;
    throw unsafe(result.at, message, "Move the comment to a line of its own.");
  }
  // The original usually fails for the same cause, and its own Refusal has the exact place.
  if (before !== original) await layOutSafely(compiler, original);
  const { lines, chains } = original;
  const start = lines.starts[result.line ?? -1] ?? (await firstRefusedItem(compiler, original));
  const line = { start, end: lines.endOf(lines.lineOf(start)) };
  throw unsafe(
    chains.findLast((chain) => start <= chain.start && chain.start < line.end) ?? line,
    "Formatting would change the program here, so the file is left as it is.",
    "ReScript's printer misprints a few rare forms. Give a part of this one a name with `let`.",
  );
}

async function attemptLayout(
  { printer, judge }: Compiler,
  before: Document,
  original: Document,
): Promise<Attempt> {
  let after = await settle(printer, before);
  // The printer drops some comments beside nested built-ins. If so, disguise those too.
  if (after && after !== before && miscountedComment(original, after))
    after = await settle(printer, before, true);
  if (!after) return { kind: "changed" };
  after = after.edited(markEdits(after));
  if (after === before) return { kind: "safe", text: before.source };

  const miscounted = miscountedComment(original, after);
  if (miscounted) return { kind: "comment", at: miscounted, isLost: miscounted.isLost };
  const pair = { path: before.path, before: before.twin.code, after: after.twin.code };
  if (await judge.isSameProgram(pair)) return { kind: "safe", text: after.source };
  return {
    kind: "changed",
    line: await firstDifference(printer, pair.path, pair.before, pair.after),
  };
}

/** Finds the first top-level item that cannot be formatted, by bisecting on the file's prefixes. */
async function firstRefusedItem(compiler: Compiler, document: Document): Promise<number> {
  const starts = [...document.source.matchAll(/^[^\s)\]}|]/gm)].map(({ index }) => index);
  let [good, bad] = [0, starts.length];
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    const head = document.withSource(document.source.slice(0, starts[middle]));
    // A line in the middle of an item is no place to cut.
    if (head.problems.length > 0) bad -= starts.splice(middle, 1).length;
    else if ((await attemptLayout(compiler, head, head)).kind === "safe") good = middle;
    else bad = middle;
  }
  return starts[good] ?? 0;
}
