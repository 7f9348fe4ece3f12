import { createRequire } from "node:module";
import type * as Library from "string-width";
import { bundled } from "./package.ts";

let library: typeof Library | undefined;

/** In columns. The library takes longer to load than all our own code, so only non-ASCII loads it. */
export function stringWidth(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  const file = bundled("string-width.cjs");
  return (library ??= createRequire(file)(file) as typeof Library).default(text);
}
