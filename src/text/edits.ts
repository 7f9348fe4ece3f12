import MagicString from "magic-string";
import type { Span } from "./lines.ts";

/** Puts `text` in place of a span of the original, which may be empty. */
export interface Edit extends Span {
  text: string;
}

export const insertion = (at: number, text: string): Edit => ({ start: at, end: at, text });

export const replacement = ({ start, end }: Span, text: string): Edit => ({ start, end, text });

/** magic-string keeps several objects per edit, which are cheap only while they are short-lived. */
const BATCH = 256;

/** Edits may not overlap. Insertions at one offset come out in the order given. */
export function applyEdits(source: string, edits: Edit[]): string {
  const sorted = edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
  const parts: string[] = [];
  let done = 0;
  for (let index = 0; index < sorted.length; index += BATCH) {
    const batch = sorted.slice(index, index + BATCH);
    const end = batch[batch.length - 1].end;
    const text = new MagicString(source.slice(done, end));
    for (const edit of batch) {
      if (edit.start === edit.end) text.appendRight(edit.start - done, edit.text);
      else text.update(edit.start - done, edit.end - done, edit.text);
    }
    parts.push(text.toString());
    done = end;
  }
  return parts.join("") + source.slice(done);
}
