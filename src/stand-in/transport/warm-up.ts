// The helper's answers are most of our code, and a build with nothing to do needs none. So they are a
// bundle of their own (entries/helper.ts), with their own copy of any module that both use.
import fs from "node:fs";
import { lastBuildTime } from "../../rescript/project/build-folder.ts";
import { projectSources } from "../../rescript/project/config.ts";
import { mayHaveAnnotation } from "../../scope/quick-check.ts";
import { loadBundle } from "../../system/package.ts";
import type { prepare } from "../answer.ts";
import type { Conversation } from "../conversation.ts";

export interface Answering {
  Conversation: typeof Conversation;
  prepare: typeof prepare;
}

let loaded: Answering | undefined;

export const answering = (): Answering => (loaded ??= loadBundle<Answering>("helper.cjs"));

/** About 1,500 lines. */
const BRIEF_BYTES = 60_000;

/**
 * The build tool looks over the project before its first call, which is time enough to get ready.
 * A watcher gets ready even with nothing to build, while the package is still the one that it knows.
 */
export async function prepareAnswers(project: string, watches: boolean): Promise<void> {
  try {
    const built = watches ? 0 : lastBuildTime(project);
    const edited = projectSources(project).filter((file) => fs.statSync(file).mtimeMs > built);
    const file =
      edited.find((each) => mayHaveAnnotation(fs.readFileSync(each, "latin1"))) ?? edited[0];
    const size = edited.reduce((sum, each) => sum + fs.statSync(each).size, 0);
    if (file) await answering().prepare(file, !watches && size < BRIEF_BYTES);
  } catch {
    // The call itself will meet the same fault, and report it.
  }
}
