/**
 * Formatting many files, V8 spends longer on inlining than that wins back. A V8 without this flag
 * would print an error, so no Node later than the last one measured gets it.
 */
export async function turnOffInlining(): Promise<void> {
  if (process.versions.bun || parseInt(process.versions.node) > 24) return;
  (await import("node:v8")).setFlagsFromString("--no-turbo-inlining");
}
