// Repeats disguise, print and restore until the text no longer changes. A pass hands nothing to the
// next but its text.
import { Document } from "../document/document.ts";
import { LIMITS } from "../parser/limits.ts";
import type { Printer } from "../rescript/programs/printer.ts";
import { applyEdits } from "../text/edits.ts";
import { groupingBraces } from "./braces.ts";
import { disguise } from "./disguise.ts";
import { mendMisreadings } from "./misreadings.ts";
import { restore, type Restored } from "./restore.ts";
import { guardingBraces, misleadingBlocks, withRunOnsSettled } from "./run-ons.ts";
import { runsOf } from "./runs.ts";
import { asStatements, asSteps, type Block } from "./steps.ts";
import { WarningGuard } from "./warnings.ts";

/** A comment or a function may move with each layout, and never settle. Stop after this many. */
const MAX_LAYOUTS = 6;
/** A limit on all passes, with those that only add line breaks. Each nested chain may need one. */
const MAX_PASSES = 60;

/**
 * Formats `first`, which is `original` or a conversion of it, until the text is stable. Undefined if a
 * pass fails. See `runsOf` for `takesAll`.
 */
export async function settle(
  printer: Printer,
  first: Document,
  original: Document,
  takesAll = false,
): Promise<Document | undefined> {
  const guard = new WarningGuard(first, original);
  let document = guard.start;
  for (let passes = 0, layouts = 0; passes < MAX_PASSES; passes++) {
    const pass = await once(printer, document, takesAll);
    if (!pass) break;
    const isStable = pass.document.source === document.source;
    if (!isStable) document = pass.document;
    if (document.problems.length > 0) break;
    if (!isStable && !(pass.isLaidOut && ++layouts >= MAX_LAYOUTS)) continue;
    const result = withRunOnsSettled(document);
    document = guard.mended(result);
    if (document === result) return result.source === first.source ? first : result;
  }
  return undefined;
}

async function once(
  printer: Printer,
  before: Document,
  takesAll: boolean,
): Promise<{ document: Document; isLaidOut: boolean } | undefined> {
  // The result is parsed only here, when the tables of the printer's text are no longer in memory.
  const restored = await printAndRestore(printer, before, takesAll);
  if (!restored) return undefined;
  const { text, isLaidOut, toMend, blocks = [] } = restored;
  const read = (source: string): Document =>
    source === before.source ? before : before.withSource(source);
  const document = toMend ? mendMisreadings(read(text), toMend.expected, toMend.edits) : read(text);
  if (blocks.length === 0) return { document, isLaidOut };
  const withSteps = asSteps(document, blocks);
  return withSteps === undefined ? undefined : { document: read(withSteps), isLaidOut };
}

async function printAndRestore(
  printer: Printer,
  before: Document,
  takesAll: boolean,
): Promise<(Restored & { blocks?: Block[] }) | undefined> {
  const braces = groupingBraces(before);
  if (braces.length > 0) return { text: applyEdits(before.source, braces), isLaidOut: false };
  const sourceRuns = runsOf(before, takesAll);
  const guards = guardingBraces(before, sourceRuns.runs);
  if (guards.length > 0) return { text: applyEdits(before.source, guards), isLaidOut: false };
  const { document, blocks, moved } = asStatements(before, sourceRuns.runs);
  if (document.problems.length > 0) return undefined;
  const runs = document === before ? sourceRuns : runsOf(document, takesAll);
  const disguised = disguise(document, runs.runs, [...misleadingBlocks(before)].map(moved));
  // Each prefix is a nested call in the disguise, and the printer would indent a long run of them
  // into gigabytes. So a file with that many has its disguise held to the limits first.
  const calls = document.uses.filter(({ operator }) => operator.annotation.form === "prefix");
  if (calls.length > LIMITS["levels of nesting"]) new Document(disguised.text).withinLimits();
  const printed = await printer.printText(before.path, disguised.text);
  const pass =
    printed.status === 0 ? restore(printed.stdout, document, runs, disguised) : undefined;
  return pass && { ...pass, blocks };
}
