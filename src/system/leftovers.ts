// The names of temporary files and folders hold their process's id, so that a later run can delete
// those that a killed process left behind.
import fs from "node:fs";
import path from "node:path";
import { errorCode } from "./failure.ts";

export const TEMPORARY_PREFIX = `.rescript-infix-${process.pid}-`;

const swept = new Set<string>();

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) !== "ESRCH";
  }
}

export function ownerOf(name: string): number | undefined {
  const pid = /^\.rescript-infix-(\d+)-\w+$/.exec(name)?.[1];
  return pid === undefined ? undefined : Number(pid);
}

/** Deletes a file that may be missing. `rmSync` would look first, which is slow on Windows. */
export function discard(file: string): void {
  try {
    fs.unlinkSync(file);
  } catch (error) {
    if (errorCode(error) !== "ENOENT") throw error;
  }
}

/** Deletes a file before writing it, since some file systems are very slow to empty and rewrite one. */
export function writeAnew(file: string, content: string | Buffer): void {
  discard(file);
  fs.writeFileSync(file, content);
}

export function sweep(folder: string): void {
  if (swept.has(folder)) return;
  swept.add(folder);
  try {
    for (const name of fs.readdirSync(folder)) {
      const pid = ownerOf(name);
      if (pid === undefined || isRunning(pid)) continue;
      const leftover = path.join(folder, name);
      const isOurs = fs.lstatSync(leftover).uid === (process.getuid?.() ?? 0);
      if (isOurs) fs.rmSync(leftover, { recursive: true, force: true });
    }
  } catch {
    // Tidying is never a reason to fail.
  }
}

export const SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGQUIT: 3, SIGTERM: 15 } as const;

/** Kept on `process`, since two bundles in one process each have their own copy of this module. */
const IS_GUARDED = Symbol.for("rescript-infix.isGuarded");

/**
 * Makes a signal end the process through its `exit` listeners, and never in the middle of
 * synchronous work. If other code listens for the signal too, that code decides.
 */
export function exitCleanlyOnSignals(): void {
  if (IS_GUARDED in process) return;
  Object.assign(process, { [IS_GUARDED]: true });
  for (const [signal, number] of Object.entries(SIGNALS)) {
    process.on(signal, () => {
      if (process.listenerCount(signal) === 1) process.exit(128 + number);
    });
  }
}
