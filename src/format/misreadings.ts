// The printer drops `;` and parentheses that only a declared symbol makes necessary: before a
// statement that begins like an operator, or around a `to` in a `for` header. This puts them back.
import { recognise } from "../syntax/recognise.ts";
import { applyEdits, insertion, type Edit } from "../text/edits.ts";
import { firstIndex, type Span } from "../text/lines.ts";

/** Where an operator should be read, and the whole expression that it belongs to. */
export interface Expected {
  start: number;
  tree: Span;
}

/** `expected` has the offsets from before `edits` made `text`. */
export function keepReading(text: string, expected: Expected[], edits: Edit[]): string {
  let wrappedUpTo = -1;
  for (let applied = edits; ; text = applyEdits(text, applied)) {
    expected = shift(expected, applied);
    const starts = new Set(expected.map(({ start }) => start));
    const chains = recognise(text, { layout: true }).chains;
    const read = new Set(chains.flatMap(({ links }) => links.map(({ start }) => start)));
    const missed = expected.findIndex(({ start }) => !read.has(start));
    const reliableUpTo = missed < 0 ? Infinity : expected[missed].start;

    applied = chains.flatMap(({ links, operands }) =>
      links.flatMap(({ start, startsLine }, index) =>
        startsLine && start < reliableUpTo && !starts.has(start)
          ? [insertion(operands[index].end, ";")]
          : [],
      ),
    );
    if (applied.length > 0) continue;
    // What parentheses cannot mend is left for the safety check to refuse.
    if (missed <= wrappedUpTo) return text;
    wrappedUpTo = missed;
    applied = [
      insertion(expected[missed].tree.start, "("),
      insertion(expected[missed].tree.end, ")"),
    ];
  }
}

function shift(expected: Expected[], edits: Edit[]): Expected[] {
  const sorted = edits.toSorted((a, b) => a.end - b.end);
  const growth = [0];
  for (const { start, end, text } of sorted)
    growth.push(growth.at(-1)! + text.length - (end - start));
  const moved = (offset: number): number =>
    offset + growth[firstIndex(sorted.length, (index) => sorted[index].end > offset)];
  return expected.map(({ start, tree }) => ({
    start: moved(start),
    tree: { start: moved(tree.start), end: moved(tree.end) },
  }));
}
