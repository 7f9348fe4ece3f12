import type * as Library from "string-width";
import { loadBundle } from "./package.ts";

let library: typeof Library | undefined;

/** ASCII, Greek letters and mathematical operators. */
const NARROW = /^[ -~\u0391-\u03c9\u2200-\u22ff]*$/;
const widths = new Map<string, number>();

/** In columns. The library takes longer to load than all our own code, so only other text loads it. */
export function stringWidth(text: string): number {
  if (NARROW.test(text)) return text.length;
  library ??= loadBundle<typeof Library>("string-width.cjs");
  if (!widths.has(text)) widths.set(text, library.default(text));
  return widths.get(text)!;
}
