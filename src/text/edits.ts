import MagicString from "magic-string";
import { firstIndex, type Lines, type Range, type Span } from "./lines.ts";

/** Puts `text` in place of a span of the original, which may be empty. */
export interface Edit extends Span {
  text: string;
  /** The source span that `text` stands for. If that lies elsewhere, another edit removes it. */
  origin?: Span;
  /** The symbol for which `text` is written, where that is a part of a `switch` and names no function. */
  cause?: Span;
}

const growthOf = ({ start, end, text }: Edit): number => text.length - (end - start);

export const insertion = (at: number, text: string): Edit => ({ start: at, end: at, text });

export const replacement = ({ start, end }: Span, text: string): Edit => ({ start, end, text });

export const removal = (span: Span): Edit => replacement(span, "");

export const inParentheses = ({ start, end }: Span): Edit[] => [
  insertion(start, "("),
  insertion(end, ")"),
];

export const inBraces = ({ start, end }: Span): Edit[] => [
  insertion(start, "{"),
  insertion(end, "}"),
];

/** The first and the last character of a span that is in brackets. */
export const bracketsOf = ({ start, end }: Span): Span[] => [
  { start, end: start + 1 },
  { start: end - 1, end },
];

/** Sorts edits by offset. At one offset, insertions come first, in the order given. */
export const inOrder = (edits: Edit[]): Edit[] =>
  edits.toSorted((a, b) => a.start - b.start || a.end - b.end);

/** Edits may not overlap. */
export function applyEdits(source: string, edits: Edit[]): string {
  const sorted = inOrder(edits);
  const parts: string[] = [];
  let copied = 0;
  for (const { start, end, text, origin } of sorted) {
    // magic-string takes hundreds of bytes for each edit, so it gets only what is not a plain splice.
    if (origin || start < copied || end < start) return edited(source, sorted).toString();
    parts.push(source.slice(copied, start), text);
    copied = end;
  }
  return parts.join("") + source.slice(copied);
}

/** Applies sorted edits. Text with an `origin` is moved from there, for the source map's sake. */
export function edited(source: string, edits: Edit[]): MagicString {
  const result = new MagicString(source);
  const moved = new Set<number>();
  // magic-string attaches an insertion to the text before it, which must not be text that moved.
  let gap = { start: 0, end: 0 };
  let lastOrigin: Span | undefined;
  let lastOffset = -1;
  for (const { start, end, text, origin } of edits) {
    if (start !== lastOffset) lastOrigin = undefined;
    lastOffset = start;
    if (origin && origin.start > start) {
      result.update(origin.start, origin.end, text).move(origin.start, origin.end, start);
      moved.add(origin.start);
      lastOrigin = origin;
    } else if (start === end) {
      result.appendLeft(lastOrigin?.end ?? (start === gap.end ? gap.start : start), text);
    } else if (moved.delete(start)) {
      gap = { start: start === gap.end ? gap.start : start, end };
    } else result.update(start, end, text);
  }
  return result;
}

/** Maps offsets of the original to the edited text. An offset moves past what is inserted at it. */
export function offsetsAfter(edits: Edit[]): (offset: number) => number {
  const sorted = edits.toSorted((a, b) => a.end - b.end);
  const growth = [0];
  for (const edit of sorted) growth.push(growth.at(-1)! + growthOf(edit));
  return (offset) =>
    offset + growth[firstIndex(sorted.length, (index) => sorted[index].end > offset)];
}

/** The reverse of `offsetsAfter`. An offset inside new text gives the start of its edit. */
export function offsetsBefore(edits: Edit[]): (offset: number) => number {
  let growth = 0;
  const undone = inOrder(edits).map((edit) => {
    const start = edit.start + growth;
    growth += growthOf(edit);
    return { edit, start, end: start + edit.text.length };
  });
  return (offset) => {
    const last = undone[firstIndex(undone.length, (index) => undone[index].start >= offset) - 1];
    if (!last) return offset;
    return offset < last.end ? last.edit.start : last.edit.end + offset - last.end;
  };
}

/** The text of `lines` after edits in LSP's terms. */
export const applyTextEdits = (lines: Lines, edits: { range: Range; newText: string }[]): string =>
  applyEdits(
    lines.text,
    edits.map(({ range, newText }) => replacement(lines.span(range), newText)),
  );

/** Edits as LSP takes them. Those that touch are joined, since editors might reorder them. */
export function toTextEdits(lines: Lines, edits: Edit[]): { range: Range; newText: string }[] {
  const joined: Edit[] = [];
  for (const edit of inOrder(edits)) {
    const last = joined.at(-1);
    if (last?.end === edit.start)
      Object.assign(last, { end: edit.end, text: last.text + edit.text });
    else joined.push({ ...edit });
  }
  return joined.map((edit) => ({ range: lines.range(edit), newText: edit.text }));
}
