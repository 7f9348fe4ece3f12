// ReScript's lock files each hold the id of the process that took them, and count only while it
// runs. The language server takes their mere presence as news: that the new builder has built the
// project, so that files can be checked on opening, and that nobody need be offered a build.
//
// A check of an unbuilt file goes wrong, and its result outlives the build. So after `enable` the
// locks are ReScript's alone.
import fs from "node:fs";
import path from "node:path";
import { unlessFailing } from "../../system/failure.ts";
import { EARLIER_LOCK } from "../../upgrades/earlier-releases.ts";
import type { Toolchain } from "../installation/toolchain.ts";
import { workspaceRoot } from "./config.ts";

const BUILD_LOCK = "rescript.lock";

/** Above any real process's, so the lock stops no build, and is known for ours. */
const NO_PROCESS = String(2 ** 31 - 1);

/** The server also looks at the top of the workspace. */
const foldersOf = (project: string): string[] => [...new Set([project, workspaceRoot(project)])];

function removeIfOurs(folder: string, name: string): void {
  const lock = path.join(folder, "lib", name);
  // The lock may be missing, or the folder read-only.
  unlessFailing(() => fs.readFileSync(lock, "utf8") === NO_PROCESS && fs.unlinkSync(lock));
}

export function removeOurLocks(project: string): void {
  for (const folder of foldersOf(project))
    for (const name of [BUILD_LOCK, EARLIER_LOCK]) removeIfOurs(folder, name);
}

/** Without `enable`, the build that the server offers to start would not know operators. */
export function silenceBuildOffer(project: string, { has }: Toolchain): void {
  for (const folder of foldersOf(project)) {
    removeIfOurs(folder, EARLIER_LOCK);
    if (folder === project && has.lastingLock) continue;
    // There may be a lock already, or the folder may be read-only.
    unlessFailing(() => {
      fs.mkdirSync(path.join(folder, "lib"), { recursive: true });
      fs.writeFileSync(path.join(folder, "lib", BUILD_LOCK), NO_PROCESS, { flag: "wx" });
    });
  }
}
