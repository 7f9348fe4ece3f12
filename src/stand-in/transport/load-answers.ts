// Loads the code that answers requests. That is a bundle of its own, entries/helper.ts, because it is
// most of our code and a build with nothing to do needs none of it.
import fs from "node:fs";
import { formattedSources } from "../../rescript/project/sources.ts";
import { mayHaveAnnotation } from "../../scope/quick-check.ts";
import { loadCached } from "../../system/code-cache.ts";
import type { prepare } from "../answer.ts";
import type { Conversation } from "../conversation.ts";

export interface Answers {
  Conversation: typeof Conversation;
  prepare: typeof prepare;
}

let loaded: Answers | undefined;

export const loadAnswers = (): Answers => (loaded ??= loadCached<Answers>("helper.cjs"));

/** A build of fewer bytes than this, about 1,500 lines, ends before V8's optimiser pays off. */
const BRIEF_BYTES = 60_000;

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
    const built = watches ? 0 : lastBuilt;
    const edited = formattedSources(project).filter((file) => fs.statSync(file).mtimeMs > built);
    const file =
      edited.find((each) => mayHaveAnnotation(fs.readFileSync(each, "latin1"))) ?? edited[0];
    const size = edited.reduce((sum, each) => sum + fs.statSync(each).size, 0);
    if (file) await loadAnswers().prepare(file, !watches && size < BRIEF_BYTES);
  } catch {
    // The request itself will meet the same fault, and report it.
  }
}
