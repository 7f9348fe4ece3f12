// A layout must not hide a misreading. The formatter may end a warning about one only by writing
// brackets that show the grouping, and it never brings a new one.
import path from "node:path";
import { misreadingsOf } from "../diagnostics/warnings.ts";
import type { Document } from "../document/document.ts";
import { looserOperatorsOf, runOnsOf, type RunOn } from "../document/run-ons.ts";
import { strayStepsOf } from "../document/stray-steps.ts";
import { inTextOrder } from "../document/targets.ts";
import { terminalReport } from "../report/for-terminal.ts";
import { groupBy, uniqueBy } from "../text/collections.ts";
import { inBraces, inParentheses } from "../text/edits.ts";
import { firstIndex, type Span } from "../text/lines.ts";
import type { Problem } from "../text/problem.ts";

/** Numbers each place by the symbols before it, which is the same in any layout. */
function numbering({ uses }: Document): (place: Span) => number {
  const sorted = inTextOrder(uses);
  return ({ start }) => firstIndex(sorted.length, (index) => sorted[index].link.start >= start);
}

const withBraces = (document: Document, runOns: RunOn[]): Document =>
  document.edited(uniqueBy(runOns, ({ body }) => body.start).flatMap(({ body }) => inBraces(body)));

const withStepsEnclosed = (document: Document): Document =>
  document.edited(strayStepsOf(document).flatMap(({ operand }) => inParentheses(operand)));

/** The warning about a brace outlasts any layout, and so does one about a function with a `looser` operator. */
function endedByIndent(document: Document, looser: RunOn[]): RunOn[] {
  const lasting = new Set(looser.flatMap(({ literal, body }) => [literal.start, body.start]));
  return runOnsOf(document).filter(
    ({ block, literal, body }) => !block && !lasting.has(literal.start) && !lasting.has(body.start),
  );
}

export class WarningGuard {
  /** The text to lay out. It has brackets where the printer would only indent a misleading line. */
  readonly start: Document;
  /** The numbers of the looser operators that the author has been warned of. Those stay as they are. */
  private readonly warned: Set<number>;

  /** `first` is the user's `original`, or a conversion of that, whose layout nobody has seen. */
  constructor(first: Document, original: Document) {
    const isWarned = runOnsOf(original).length + looserOperatorsOf(original).length > 0;
    const looser = isWarned ? looserOperatorsOf(first) : [];
    const numberOf = looser.length > 0 ? numbering(first) : undefined;
    this.warned = new Set(looser.map(({ link }) => numberOf!(link)));
    const braced = isWarned ? withBraces(first, endedByIndent(first, looser)) : first;
    this.start = strayStepsOf(original).length > 0 ? withStepsEnclosed(braced) : braced;
  }

  /** Adds brackets where the layout would bring a warning. Without any, it is the same Document. */
  mended(laidOut: Document): Document {
    const looser = looserOperatorsOf(laidOut);
    const numberOf = looser.length > 0 ? numbering(laidOut) : undefined;
    const fresh = looser.filter(({ link }) => !this.warned.has(numberOf!(link)));
    // Inside a template, no line has been indented to show where it belongs.
    const unindented = endedByIndent(laidOut, looser);
    return withStepsEnclosed(withBraces(laidOut, [...fresh, ...unindented]));
  }
}

/** Shows the warnings that the formatted `text` no longer has, since nothing else will. */
export function lastWarnings(before: Document, text: string, hasColour: boolean): string {
  const hint =
    "Formatting has written brackets that show this grouping. Check that it is what you meant.";
  const ended = endedWarnings(before, text)
    .sort((a, b) => a.start - b.start)
    .map((one) => ({ ...one, hints: [...one.hints, hint] }));
  const file = { path: path.relative(".", before.path), text: before.source };
  return ended.length > 0 ? terminalReport(file, ended, hasColour) : "";
}

function endedWarnings(before: Document, text: string): Problem[] {
  const warnings = text === before.source ? [] : misreadingsOf(before);
  if (warnings.length === 0) return [];
  const after = before.withSource(text);
  // Taking operators out ends their warnings too, and leaves nothing to misread.
  if (after.uses.length < before.uses.length) return [];
  const [was, is] = [before, after].map(numbering);
  const left = groupBy(misreadingsOf(after), ({ code }) => code);
  return [...groupBy(warnings, ({ code }) => code)].flatMap(([code, all]) => {
    const remaining = left.get(code) ?? [];
    const numbers = new Set(remaining.map(is));
    return remaining.length < all.length ? all.filter((one) => !numbers.has(was(one))) : [];
  });
}
