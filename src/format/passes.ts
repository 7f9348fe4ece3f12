// Disguise, print and restore, until the text stays as it is. All that one pass tells the next is in
// the text: where its lines break.
import type { Print } from "../rescript/printer.ts";
import { layOut, type Outline } from "../rewrite/outline.ts";
import { applyEdits } from "../text/edits.ts";
import { groupingBraces } from "./braces.ts";
import { disguise } from "./disguise.ts";
import { restore, type Pass } from "./restore.ts";
import { runsOf } from "./runs.ts";
import { asStatements, asSteps } from "./steps.ts";

/** A pass can bring a comment or a function to where the next lays it out differently. */
const MAX_LAYOUTS = 6;
/** Each of the others opens chains that lie inside those opened before. */
const MAX_PASSES = 60;

/** Undefined where the printer's result cannot be taken back. */
export async function settle(
  print: Print,
  first: Outline,
  takesAll = false,
): Promise<Outline | undefined> {
  let outline = first;
  for (let passes = 0, layouts = 0; passes < MAX_PASSES; passes++) {
    const pass = await once(print, outline, takesAll);
    if (!pass) break;
    if (pass.text === outline.source) return outline;
    outline = layOut(pass.text);
    if (outline.problems.length > 0) break;
    if (pass.isLaidOut && ++layouts === MAX_LAYOUTS) return outline;
  }
  return undefined;
}

async function once(print: Print, source: Outline, takesAll: boolean): Promise<Pass | undefined> {
  const braces = groupingBraces(source);
  if (braces.length > 0) return { text: applyEdits(source.source, braces), isLaidOut: false };
  const sourceRuns = runsOf(source, takesAll);
  const { outline, blocks } = asStatements(source, sourceRuns.runs);
  if (outline.problems.length > 0) return undefined;
  const runs = outline === source ? sourceRuns : runsOf(outline, takesAll);
  const disguised = disguise(outline, runs.runs);
  const printed = await print(disguised.text);
  const pass = printed.status === 0 ? restore(printed.stdout, outline, runs, disguised) : undefined;
  const text = pass && asSteps(pass.text, blocks);
  return text === undefined ? undefined : { ...pass!, text };
}
