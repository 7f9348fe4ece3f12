// V8's optimiser pays only in a long run. Node's own modules load more slowly once a flag has changed.
import type * as V8 from "node:v8";
import { loadNow } from "./package.ts";

/** A V8 without the flag would print an error, so no Node later than the last one tried gets it. */
function setFlag(flag: string): void {
  if (process.versions.bun || parseInt(process.versions.node) > 24) return;
  loadNow<typeof V8>("node:v8").setFlagsFromString(flag);
}

/** Formatting many files, V8 spends longer on inlining than that wins back. */
export const turnOffInlining = (): void => setFlag("--no-turbo-inlining");

const BRIEF_MILLISECONDS = 500;

/** For work that is likely to be over before any optimised code is ready. */
export function postponeOptimiser(): void {
  setFlag("--no-opt");
  setTimeout(setFlag, BRIEF_MILLISECONDS, "--opt").unref();
}
