import { firstIndex } from "../text/lines.ts";
import { Document } from "./document.ts";

/**
 * Ends every line with `ending`, but for those inside a "string", whose line breaks are its value.
 * A template's are not: JavaScript reads any of them as LF.
 */
export function withLineEnding(text: string, ending: string): string {
  if (ending === "\n" && !text.includes("\r\n")) return text;
  const strings = [...new Document(text).layout.strings.values()].sort((a, b) => a.start - b.start);
  return text.replace(/\r?\n/g, (found, at: number) => {
    const next = strings[firstIndex(strings.length, (index) => strings[index].end > at)];
    return next && next.start < at ? found : ending;
  });
}
