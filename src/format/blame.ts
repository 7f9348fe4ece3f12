// Finds out why a file could not be formatted: one of its uses, or a fault of ReScript's printer.
import { diffArrays } from "diff";
import type { Document } from "../document/document.ts";
import { syntaxErrorPlaces } from "../rescript/messages/reading.ts";
import type { Compiler } from "../rescript/programs/judge.ts";
import { callEdits } from "../rewrite/calls.ts";
import { Lines, type Span } from "../text/lines.ts";

const PRINTERS =
  "ReScript's printer misprints a few rare forms. Give a part of this one a name with `let`.";
const OURS = "This is a fault in rescript-infix, so please report it.";

export async function causeOfChange(
  compiler: Compiler,
  document: Document,
  canLayOut: (document: Document) => Promise<boolean>,
): Promise<{ at: Span; hint: string }> {
  const { uses, annotations } = document;
  const keeping = (count: number): Document =>
    document.edited(callEdits(document, uses.slice(count)));

  if (uses.length > 0 && (await canLayOut(keeping(0)))) {
    // With plain calls it works, so bisect for the first use that cannot stay an operator.
    let [good, bad] = [0, uses.length];
    while (bad - good > 1) {
      const middle = (good + bad) >> 1;
      if (await canLayOut(keeping(middle))) good = middle;
      else bad = middle;
    }
    return { at: uses[good].link, hint: `${OURS} Until then, write this use as a call.` };
  }
  const misprinted = await misprintIn(compiler, document);
  if (misprinted) return { at: misprinted, hint: PRINTERS };
  return { at: annotations[0] ?? { start: 0, end: 0 }, hint: OURS };
}

/** The first place where the official formatter makes another program of the plain calls. */
async function misprintIn(
  { printer, judge }: Compiler,
  { path, twin }: Document,
): Promise<Span | undefined> {
  const { stdout: after } = await printer.printText(path, twin.code);
  const pair = { path, before: twin.code, after };
  if (await judge.isSameProgram(pair)) return undefined;
  const [changed] = await judge.differences(pair, false);
  if (changed) return twin.sourceRange(changed);
  const [broken] = syntaxErrorPlaces((await printer.printText(path, after)).stderr);
  return (
    broken && twin.sourceSpan(counterpart(after, new Lines(after).offset(broken.start), twin.code))
  );
}

/** The word in `other` that matches the last word of `text` at or before `offset`. */
export function counterpart(text: string, offset: number, other: string): Span {
  const [words, others] = [text, other].map((one) => [...one.matchAll(/\w+/g)]);
  let left = words.filter(({ index }) => index <= offset).length;
  let [passed, matched] = [0, 0];
  for (const { count, added, removed } of diffArrays(words.map(String), others.map(String))) {
    if (left <= 0) break;
    if (!added && !removed) matched = passed + Math.min(left, count) - 1;
    if (!added) left -= count;
    if (!removed) passed += count;
  }
  const { 0: word = "", index = 0 } = others.at(matched) ?? {};
  return { start: index, end: index + word.length };
}
