// V8's flags. Its optimiser pays off only in a long run, so short runs turn parts of it off.
import type * as V8 from "node:v8";
import { loadNow } from "./package.ts";

/** An unknown flag makes V8 print an error, so flags are set only up to Node 24. */
function setFlag(flag: string): void {
  if (process.versions.bun || parseInt(process.versions.node) > 24) return;
  loadNow<typeof V8>("node:v8").setFlagsFromString(flag);
}

/** In a build, or when formatting many files, V8 spends more time on inlining than inlining saves. */
export const turnOffInlining = (): void => setFlag("--no-turbo-inlining");

const BRIEF_MILLISECONDS = 500;

/** Turns the optimiser off for half a second, for work that will probably be over by then. */
export function postponeOptimiser(): void {
  setFlag("--no-opt");
  setTimeout(setFlag, BRIEF_MILLISECONDS, "--opt").unref();
}

export const resetFlags = (): void => ["--opt", "--turbo-inlining"].forEach(setFlag);
