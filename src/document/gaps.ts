// Sorts the comments between an operator and its operands by where they stand on their lines.
import type { Span } from "../text/lines.ts";
import type { Document } from "./document.ts";

export interface Gap extends Span {
  comments: Span[];
  /** Comments with code after them on their line, before and after the operator. */
  before: string[];
  after: string[];
  /** Comments that follow code and end its line, as in `a // note`. Only one line's are here. */
  trailing: string[];
  /** All other comments that end a line. Each is printed on a line of its own. */
  ownLines: string[];
}

export const breaksLine = ({ trailing, ownLines }: Gap): boolean =>
  trailing.length + ownLines.length > 0;

/** Sorts the comments in `span`, which holds no code but `operator` and parentheses. */
export function readGap({ source, layout }: Document, span: Span, operator: Span): Gap {
  const comments = layout.commentsIn(span);
  const gap: Gap = { ...span, comments, before: [], after: [], trailing: [], ownLines: [] };
  // With the comments blanked, the text beside each tells whether it shares its line with code.
  let code = source.slice(span.start, span.end);
  for (const { start, end } of comments)
    code =
      code.slice(0, start - span.start) + " ".repeat(end - start) + code.slice(end - span.start);

  let trailingLineEnd = -1;
  for (const { start, end } of comments) {
    const text = source.slice(start, end).trimEnd();
    const [head, tail] = [code.slice(0, start - span.start), code.slice(end - span.start)];
    const rest = /^[ \t\r]*\n/.exec(tail);
    if (!rest) {
      gap[start < operator.start ? "before" : "after"].push(text);
      continue;
    }
    const lineEnd = end + rest[0].length;
    const followsCode = !/\n[ \t]*$/.test(head);
    const isFirst =
      gap.ownLines.length === 0 && (trailingLineEnd < 0 || trailingLineEnd === lineEnd);
    if (followsCode && isFirst) trailingLineEnd = lineEnd;
    gap[followsCode && isFirst ? "trailing" : "ownLines"].push(text);
  }
  return gap;
}

/** Prints the comments that end a line or have their own. `lineBreak` includes the indent. */
export const commentLines = ({ trailing, ownLines }: Gap, lineBreak: string): string =>
  [...trailing.map((text) => ` ${text}`), ...ownLines.map((text) => lineBreak + text)].join("");

/** The symbol between the gap's `before` and `after` comments. */
export const withInline = ({ before, after }: Gap, symbol: string): string =>
  [...before, symbol, ...after].join(" ");
