// ReScript's lock files each hold the id of the process that took them, and count only while it
// runs. The language server takes their mere presence as news about the project.
import fs from "node:fs";
import path from "node:path";
import { isRunning } from "../system/leftovers.ts";

/** ReScript 12.2 uses the first, and 12.3 the others. */
const LOCKS = ["rescript.lock", "watch.lock", "build.lock"];

/** Above any real process's, so the lock stops no build. */
const NO_PROCESS = String(2 ** 31 - 1);

function leave(project: string, name: string): void {
  try {
    fs.mkdirSync(path.join(project, "lib"), { recursive: true });
    fs.writeFileSync(path.join(project, "lib", name), NO_PROCESS, { flag: "wx" });
  } catch {
    // It is there already, or the folder is not ours to write in.
  }
}

/** Without this file, the server offers to start a plain `rescript watch`. */
export const silenceBuildOffer = (project: string): void => leave(project, LOCKS[0]);

/** These versions write `rescript.lock` themselves, and list every process if they find one. */
export const leavesOwnLock = (version: string): boolean => /^12\.[012]\./.test(version);

/**
 * The server checks a file's unsaved text only if it finds a lock when the file is opened. It also
 * takes this older name, which no build uses and which leaves its offer to build standing.
 */
export const allowUnsavedChecks = (project: string): void => leave(project, "rewatch.lock");

export function removeEndedLocks(project: string): void {
  for (const lock of LOCKS.map((name) => path.join(project, "lib", name))) {
    const pid = fs.existsSync(lock) ? Number(fs.readFileSync(lock, "utf8")) : 0;
    if (pid > 0 && !isRunning(pid)) fs.rmSync(lock, { force: true });
  }
}
