// Each of ReScript's lock files holds a process id, and blocks builds only while that process runs.
// The language server only checks that one exists. If so, it assumes that the project is built: it
// type-checks a file on opening, and does not offer to start a build.
//
// Checking an unbuilt file gives wrong results that outlive the next build. So we write a lock only
// where `enable` has not been run, and otherwise remove ours.
import fs from "node:fs";
import path from "node:path";
import { unlessFailing } from "../../system/failure.ts";
import { EARLIER_LOCK } from "../../upgrades/earlier-releases.ts";
import type { Toolchain } from "../installation/toolchain.ts";
import { workspaceRoot } from "./config.ts";

const BUILD_LOCK = "rescript.lock";

/** No process has this id, so our lock stops no build, and we can tell it from ReScript's. */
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

/** Writes a lock, so that the server does not offer its own build, which fails without `enable`. */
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
