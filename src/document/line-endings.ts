import { firstIndex } from "../text/lines.ts";
import { Document } from "./document.ts";

/**
 * Ends every line with `ending`, except inside a "string", where that would change its value.
 * Templates are safe to change, since JavaScript reads any line break in them as LF.
 */
export function withLineEnding(text: string, ending: string): string {
  if (ending === "\n" && !text.includes("\r\n")) return text;
  const strings = [...new Document(text).layout.strings.values()].sort((a, b) => a.start - b.start);
  return text.replace(/\r?\n/g, (found, at: number) => {
    const next = strings[firstIndex(strings.length, (index) => strings[index].end > at)];
    return next && next.start < at ? found : ending;
  });
}

/** The ending for lines that are added to a text. */
export const lineEndingOf = (text: string): string => (text.includes("\r\n") ? "\r\n" : "\n");
