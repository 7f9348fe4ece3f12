import type * as Library from "string-width";
import { loadBundle } from "./package.ts";

let library: typeof Library | undefined;

/** ASCII, Latin-1, Greek letters and mathematical operators. */
const NARROW = /^[ -~\u00ae-\u00ff\u0391-\u03c9\u2200-\u22ff\u2a00-\u2aff]*$/;
const widths = new Map<string, number>();

const isOneEmoji = (text: string): boolean =>
  /^(?:(?!\p{RI})\p{Emoji_Presentation}|\p{Emoji_Modifier_Base}\p{Emoji_Modifier})$/u.test(text);

/** The width in terminal columns. `string-width` is slow to load, so common characters skip it. */
export function stringWidth(text: string): number {
  if (NARROW.test(text)) return text.length;
  if (isOneEmoji(text)) return 2;
  library ??= loadBundle<typeof Library>("string-width.cjs");
  if (!widths.has(text)) widths.set(text, library.default(text));
  return widths.get(text)!;
}
