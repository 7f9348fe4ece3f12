// Counts comments for the safety check. It also puts back those that the printer drops beside
// built-in operators in some nested expressions.
import type { Findings } from "../syntax/findings.ts";
import { insertion, type Edit } from "../text/edits.ts";
import { firstIndex, type Span } from "../text/lines.ts";
import type { Disguise } from "./disguise.ts";

interface Comment extends Span {
  text: string;
  /** Without what the printer may lay out anew. */
  wording: string;
}

/** The printer joins line comments, as in `// one // two`, so each such part counts as one. */
function commentsOf({ source, layout }: Findings, leftOut?: Set<Span>): Comment[] {
  const all = layout!.commentsIn({ start: 0, end: source.length });
  return all
    .filter((span) => !leftOut?.has(span))
    .flatMap(({ start, end }) => {
      const whole = source.slice(start, end);
      let next = start;
      return (whole.startsWith("//") ? whole.split(/(?<=\s)(?=\/\/)/) : [whole]).map((text) => ({
        start: next,
        end: (next += text.length),
        text: text.trimEnd(),
        wording: text.replace(/[\s*/]+/g, ""),
      }));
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

/** A comment of `before` that is not in `after` exactly as often. */
export function miscountedComment(
  before: Findings,
  after: Findings,
): (Span & { isLost: boolean }) | undefined {
  const comments = commentsOf(before);
  const missing = shortfall(comments, commentsOf(after));
  const found = comments.find(({ wording }) => missing.get(wording) !== 0);
  if (found) return { ...found, isLost: missing.get(found.wording)! > 0 };
  // One that the source never had is of our own making.
  return [...missing.values()].some(Boolean) ? { start: 0, end: 0, isLost: false } : undefined;
}

/** `shown` are the operators of the printed text, in order. */
export function rescueComments(
  source: Findings,
  { trees, gaps }: Disguise,
  printed: Findings,
  shown: { link: Span }[],
): Edit[] {
  const withheld = new Set([...gaps.values()].flatMap(({ comments }) => comments));
  const before = commentsOf(source, withheld);
  const after = commentsOf(printed);
  const missing = shortfall(before, after);
  if (![...missing.values()].some((count) => count > 0)) return [];
  return trees.inTextOrder.flatMap((node, index) => {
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
