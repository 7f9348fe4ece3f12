/**
 * For a run of a second or so. V8 spends longer on inlining the grammar's recursive functions than
 * that wins back. A V8 without this flag would print an error, so only measured versions get it.
 */
export async function tuneForShortRun(): Promise<void> {
  if (process.versions.bun || parseInt(process.versions.node) > 24) return;
  (await import("node:v8")).setFlagsFromString("--no-turbo-inlining");
}
