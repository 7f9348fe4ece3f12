// Counts comments for the safety check.
import type { Document } from "../document/document.ts";
import type { Span } from "../text/lines.ts";

interface Comment extends Span {
  /** The text without white space, `*` and `/`, which the printer may change. */
  wording: string;
}

/** The printer joins line comments, as in `// one // two`, so each such part counts as one. */
function commentsOf({ source, layout }: Document): Comment[] {
  const all = layout.commentsIn({ start: 0, end: source.length });
  return all.flatMap(({ start, end }) => {
    const whole = source.slice(start, end);
    let next = start;
    return (whole.startsWith("//") ? whole.split(/(?<=\s)(?=\/[/*])/) : [whole]).map((text) => ({
      start: next,
      end: (next += text.length),
      wording: text.replace(/[\s*/]+/g, ""),
    }));
  });
}

/** A comment that occurs more or less often in `after` than in `before`. */
export function miscountedComment(
  before: Document,
  after: Document,
): (Span & { isLost: boolean }) | undefined {
  const comments = commentsOf(before);
  const missing = new Map<string, number>();
  for (const { wording } of comments) missing.set(wording, (missing.get(wording) ?? 0) + 1);
  for (const { wording } of commentsOf(after))
    missing.set(wording, (missing.get(wording) ?? 0) - 1);
  const found = comments.find(({ wording }) => missing.get(wording) !== 0);
  if (found) return { ...found, isLost: missing.get(found.wording)! > 0 };
  // A comment that only `after` has is an alias that was not restored.
  return [...missing.values()].some(Boolean) ? { start: 0, end: 0, isLost: false } : undefined;
}
