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
  return applyInOrder(source, sorted.length, (index) => sorted[index]);
}

export function applyInOrder(
  source: string,
  count: number,
  editAt: (index: number) => Edit,
): string {
  const parts: string[] = [];
  let done = 0;
  for (let first = 0; first < count; first += BATCH) {
    const last = Math.min(first + BATCH, count) - 1;
    const batchEnd = editAt(last).end;
    const batch = new MagicString(source.slice(done, batchEnd));
    for (let index = first; index <= last; index++) {
      const { start, end, text } = editAt(index);
      if (start === end) batch.appendRight(start - done, text);
      else batch.update(start - done, end - done, text);
    }
    // Reading a character makes V8 join the pieces of the string now, and let them go.
    const part = batch.toString();
    part.charCodeAt(0);
    parts.push(part);
    done = batchEnd;
  }
  return parts.join("") + source.slice(done);
}
