// ReScript's lock files each hold the id of the process that took them, and count only while it runs.
import fs from "node:fs";
import path from "node:path";
import { isRunning } from "../system/leftovers.ts";

/** ReScript 12.2 uses the first, and 12.3 the others. */
const LOCKS = ["rescript.lock", "watch.lock", "build.lock"];

/**
 * The official language server checks unsaved text only where it finds `lib/rescript.lock`, and
 * otherwise offers to start a build without operators. ReScript 12.2 leaves that file; 12.3 does not.
 */
export function leaveSignForEditor(project: string, version: string): void {
  const lock = path.join(project, "lib", LOCKS[0]);
  if (/^(11|12\.[012])\./.test(version) || fs.existsSync(lock)) return;
  fs.mkdirSync(path.dirname(lock), { recursive: true });
  fs.writeFileSync(lock, String(process.pid));
}

export function removeEndedLocks(project: string): void {
  for (const lock of LOCKS.map((name) => path.join(project, "lib", name))) {
    const pid = fs.existsSync(lock) ? Number(fs.readFileSync(lock, "utf8")) : 0;
    if (pid > 0 && (pid === process.pid || !isRunning(pid))) fs.rmSync(lock, { force: true });
  }
}
