// Loads the code that answers requests. That is a bundle of its own, entries/helper.ts, because it is
// most of our code and a build with nothing to do needs none of it.
import fs from "node:fs";
import { formattedSources } from "../../rescript/project/sources.ts";
import { loadCached } from "../../system/code-cache.ts";
import { postponeOptimiser } from "../../system/optimiser.ts";
import { loadBundle } from "../../system/package.ts";
import type { prepare } from "../answer.ts";
import type { Conversation } from "../conversation.ts";

export interface Answers {
  Conversation: typeof Conversation;
  prepare: typeof prepare;
}

let loaded: Answers | undefined;

/** A helper that `isLasting` serves the editor too, and would fill the cache with code that no build needs. */
export function loadAnswers(isLasting = false): Answers {
  if (loaded || isLasting) return (loaded ??= loadBundle<Answers>("helper.cjs"));
  loaded = loadCached<Answers>("helper.cjs");
  postponeOptimiser();
  return loaded;
}

/**
 * Loads the code early if a source has changed, while the build tool scans the project. A watcher
 * loads it even with nothing to build, since a later install could put another version there.
 * `lastBuilt` is from before the build tool started, since that may renew it at once.
 */
export async function prepareAnswers(
  project: string,
  watches: boolean,
  lastBuilt: number,
): Promise<void> {
  try {
    const isEdited = (file: string): boolean => fs.statSync(file).mtimeMs > lastBuilt;
    if (watches || formattedSources(project).some(isEdited)) await loadAnswers(watches).prepare();
  } catch {
    // The request itself will meet the same fault, and report it.
  }
}
