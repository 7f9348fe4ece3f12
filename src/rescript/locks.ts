// ReScript's lock files each hold the id of the process that took them, and count only while it
// runs. The language server takes their mere presence as news: that the new builder has built the
// project, so that files can be checked on opening, and that nobody need be offered a build.
//
// A check of an unbuilt file goes wrong, and its result outlives the build. So after `enable` the
// locks are ReScript's alone.
import fs from "node:fs";
import path from "node:path";
import { workspaceRoot } from "./project.ts";

const BUILD_LOCK = "rescript.lock";

/** No build uses this older name, but the server still does, and earlier releases left it. */
const OLD_LOCK = "rewatch.lock";

/** Above any real process's, so the lock stops no build, and is known for ours. */
const NO_PROCESS = String(2 ** 31 - 1);

/** The server also looks at the top of the workspace. */
const foldersOf = (project: string): string[] => [...new Set([project, workspaceRoot(project)])];

function removeIfOurs(folder: string, name: string): void {
  const lock = path.join(folder, "lib", name);
  try {
    if (fs.readFileSync(lock, "utf8") === NO_PROCESS) fs.unlinkSync(lock);
  } catch {
    // It is not there, or the folder is not ours to write in.
  }
}

export function removeOurLocks(project: string): void {
  for (const folder of foldersOf(project))
    for (const name of [BUILD_LOCK, OLD_LOCK]) removeIfOurs(folder, name);
}

/** These versions write the lock themselves, and list every process if they find one. */
const leavesOwnLock = (version: string): boolean => /^12\.[012]\./.test(version);

/** Without `enable`, the build that the server offers to start would not know operators. */
export function silenceBuildOffer(project: string, version: string): void {
  for (const folder of foldersOf(project)) {
    removeIfOurs(folder, OLD_LOCK);
    if (folder === project && leavesOwnLock(version)) continue;
    try {
      fs.mkdirSync(path.join(folder, "lib"), { recursive: true });
      fs.writeFileSync(path.join(folder, "lib", BUILD_LOCK), NO_PROCESS, { flag: "wx" });
    } catch {
      // It is there already, or the folder is not ours to write in.
    }
  }
}
