// The printer drops `;` and parentheses that only a declared symbol makes necessary: before a
// statement that begins like an operator, or around a `to` in a `for` header. This puts them back.
import type { Document } from "../document/document.ts";
import { Context } from "../parser/records.ts";
import { inParentheses, insertion, offsetsAfter, type Edit } from "../text/edits.ts";
import { firstIndex, type Span } from "../text/lines.ts";

/** Where the parser should find one of the source's operators. `tree` is its whole expression. */
export interface Expected {
  /** The text between its operands. */
  gap: Span;
  tree: Span;
}

export function mendMisreadings(restored: Document, expected: Expected[], edits: Edit[]): Document {
  let wrappedUpTo = -1;
  for (let [document, applied] = [restored, edits]; ; document = document.edited(applied)) {
    const at = offsetsAfter(applied);
    const moved = ({ start, end }: Span): Span => ({ start: at(start), end: at(end) });
    expected = expected.map(({ gap, tree }) => ({ gap: moved(gap), tree: moved(tree) }));
    const unexpected: { start: number; after: number }[] = [];
    const read = new Set<number>();
    for (const { links, operands, context } of document.chains) {
      if (context & Context.Pattern) continue;
      links.forEach(({ start, startsLine }, index) => {
        const at = firstIndex(expected.length, (other) => expected[other].gap.end > start);
        if (expected[at]?.gap.start <= start) read.add(at);
        else if (startsLine) unexpected.push({ start, after: operands[index].end });
      });
    }
    const missed = expected.findIndex((_, index) => !read.has(index));
    const reliableUpTo = missed < 0 ? Infinity : expected[missed].gap.start;
    applied = unexpected
      .filter(({ start }) => start < reliableUpTo)
      .map(({ after }) => insertion(after, ";"));
    if (applied.length > 0) continue;
    // What parentheses cannot mend is left for the safety check to refuse.
    if (missed <= wrappedUpTo) return document;
    wrappedUpTo = missed;
    applied = inParentheses(expected[missed].tree);
  }
}
