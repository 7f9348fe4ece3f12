import type * as Library from "string-width";
import { loadBundle } from "./package.ts";

let library: typeof Library | undefined;

/** In columns. The library takes longer to load than all our own code, so only non-ASCII loads it. */
export function stringWidth(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return (library ??= loadBundle<typeof Library>("string-width.cjs")).default(text);
}
