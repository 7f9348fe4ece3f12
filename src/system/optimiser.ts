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

/** Measured: the most that converting a text keeps alive, for each of its words. */
const BYTES_PER_WORD = 1250;
/** With the rest of the process, this comes to about 400 MB. */
const WANTED_HEAP = 220e6;
/** Below this, collecting takes most of the time. */
const LEAST_GROWTH = 20;
/** By how many percent the heap may grow between collections. V8 starts with this. */
let growth = 300;

/** Each edit of a text leaves its tables behind as garbage, so a long one makes V8 collect sooner. */
export function spareMemoryFor(text: string): void {
  if (text.length < 100_000) return;
  const alive = BYTES_PER_WORD * (text.match(/\w+/g)?.length ?? 0);
  const wanted = Math.max(LEAST_GROWTH, Math.round(100 * (WANTED_HEAP / alive - 1)));
  if (wanted < growth) setFlag(`--heap-growing-percent=${(growth = wanted)}`);
}

const BRIEF_MILLISECONDS = 500;

/** Turns the optimiser off for half a second, for work that will probably be over by then. */
export function postponeOptimiser(): void {
  setFlag("--no-opt");
  setTimeout(setFlag, BRIEF_MILLISECONDS, "--opt").unref();
}

/** V8 takes bytecode only from a run with the same flags. */
export const resetFlags = (): void =>
  ["--opt", "--turbo-inlining", "--heap-growing-percent=0"].forEach(setFlag);
