// V8's flags. Its optimiser pays off only in a long run, so short runs turn parts of it off.
import type * as V8 from "node:v8";
import { loadNow } from "./package.ts";

/** An unknown flag makes V8 print an error, so flags are set only up to Node 24. */
function setFlag(flag: string): void {
  if (process.versions.bun || parseInt(process.versions.node) > 24) return;
  loadNow<typeof V8>("node:v8").setFlagsFromString(flag);
}

/** When formatting many files, V8 spends more time on inlining than inlining saves. */
export const turnOffInlining = (): void => setFlag("--no-turbo-inlining");

const LARGE_TEXT = 200_000;

/**
 * V8 lets its heap grow to four times what was alive at the last collection. Each edit of a text
 * leaves the tables of the one before as garbage, so for a large text it must collect sooner.
 */
export function spareMemoryFor(text: string): void {
  if (text.length > LARGE_TEXT) setFlag("--heap-growing-percent=20");
}

const BRIEF_MILLISECONDS = 500;

/** Turns the optimiser off for half a second, for work that will probably be over by then. */
export function postponeOptimiser(): void {
  setFlag("--no-opt");
  setTimeout(setFlag, BRIEF_MILLISECONDS, "--opt").unref();
}

/** V8 otherwise compiles a function at its first call, which would leave it out of a code cache. */
export function compilingEagerly<Result>(compile: () => Result): Result {
  setFlag("--no-lazy");
  try {
    return compile();
  } finally {
    setFlag("--lazy");
  }
}
