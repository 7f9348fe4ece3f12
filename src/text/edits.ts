import MagicString from "magic-string";
import type { Span } from "./lines.ts";

/** Puts `text` in place of a span of the original, which may be empty. */
export interface Edit extends Span {
  text: string;
}

export const insertion = (at: number, text: string): Edit => ({ start: at, end: at, text });

export const replacement = ({ start, end }: Span, text: string): Edit => ({ start, end, text });

/** Edits may not overlap. Insertions at one offset come out in the order given. */
export function applyEdits(source: string, edits: Edit[]): string {
  const text = new MagicString(source);
  // magic-string finds a split point fastest right after the last one.
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    if (edit.start === edit.end) text.appendRight(edit.start, edit.text);
    else text.update(edit.start, edit.end, edit.text);
  }
  return text.toString();
}
