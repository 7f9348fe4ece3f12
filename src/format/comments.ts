// The printer drops a comment beside an operator in some nested expressions, such as
// `(a + /* c */ b) * d`. This notices what is lost, and puts those back.
import type { Outline } from "../syntax/outline.ts";
import { insertion, type Edit } from "../text/edits.ts";
import { firstIndex, type Span } from "../text/lines.ts";
import type { OperatorNode } from "./trees.ts";

interface Comment extends Span {
  text: string;
  /** Without what the printer may lay out anew. */
  wording: string;
}

function commentsOf({ source, layout }: Outline): Comment[] {
  return [...layout!.comments.values()]
    .toSorted((a, b) => a.start - b.start)
    .map(({ start, end }) => {
      const text = source.slice(start, end);
      return { start, end, text, wording: text.replace(/[\s*/]+/g, "") };
    });
}

/** By wording, how many more there are in `before`. */
function shortfall(before: Comment[], after: Comment[]): Map<string, number> {
  const missing = new Map<string, number>();
  for (const { wording } of before) missing.set(wording, (missing.get(wording) ?? 0) + 1);
  for (const { wording } of after) missing.set(wording, (missing.get(wording) ?? 0) - 1);
  return missing;
}

function takeOne(missing: Map<string, number>, { wording }: Comment): boolean {
  const count = missing.get(wording) ?? 0;
  missing.set(wording, count - 1);
  return count > 0;
}

export function lostComment(before: Outline, after: Outline): Span | undefined {
  const comments = commentsOf(before);
  const missing = shortfall(comments, commentsOf(after));
  return comments.find((comment) => takeOne(missing, comment));
}

/** `nodes` and `shown` are the operators of the source and of the printed text, in order. */
export function rescueComments(
  source: Outline,
  nodes: OperatorNode[],
  printed: Outline,
  shown: OperatorNode[],
): Edit[] {
  const [before, after] = [source, printed].map(commentsOf);
  const missing = shortfall(before, after);
  return nodes.flatMap((node, index) => {
    const own = beside(source.source, before, node.link);
    const missingHere = shortfall(own, beside(printed.source, after, shown[index].link));
    const lost = own.filter(
      (comment) => takeOne(missingHere, comment) && takeOne(missing, comment),
    );
    return lost.length > 0 ? [afterOperator(printed.source, shown[index].link.end, lost)] : [];
  });
}

/** Parentheses do not part a comment from the operator, as the printer moves it across them. */
function beside(text: string, comments: Comment[], link: Span): Comment[] {
  const isBlank = (start: number, end: number): boolean => !/[^\s()]/.test(text.slice(start, end));
  const next = firstIndex(comments.length, (index) => comments[index].start >= link.end);
  let [from, to] = [next, next];
  for (let edge = link.start; from > 0 && isBlank(comments[from - 1].end, edge);)
    edge = comments[--from].start;
  for (let edge = link.end; to < comments.length && isBlank(edge, comments[to].start);)
    edge = comments[to++].end;
  return comments.slice(from, to);
}

function afterOperator(printed: string, offset: number, comments: Comment[]): Edit {
  const line = printed.slice(printed.lastIndexOf("\n", offset - 1) + 1, offset);
  const lineBreak = `\n${/^ */.exec(line)![0]} `;
  const text = comments
    .map(({ text: own }) => ` ${own}${own.startsWith("//") ? lineBreak : ""}`)
    .join("");
  const isAtLineEnd = printed[offset] === "\n";
  return insertion(offset, isAtLineEnd ? text.trimEnd() : text);
}
