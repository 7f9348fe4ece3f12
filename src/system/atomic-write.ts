import fs from "node:fs";
import path from "node:path";
import { attempt, errorCode } from "./failure.ts";
import { exitCleanlyOnSignals, sweep, TEMPORARY_PREFIX } from "./leftovers.ts";
import { pause } from "./output.ts";
import { realPath } from "./real-path.ts";

/** Replaces `file` whole or not at all, keeping its permissions and any symbolic link to it. */
export function writeAtomically(file: string, content: string | Uint8Array, mode?: number): void {
  attempt(`write ${file}`, () => {
    const existing = fs.statSync(file, { throwIfNoEntry: false });
    // Renaming onto a device or a pipe would replace it.
    if (existing && !existing.isFile()) return fs.writeFileSync(file, content);
    // Renaming ignores a file's own permissions, and a read-only file should stay as it is.
    if (existing) fs.accessSync(file, fs.constants.W_OK);
    const target = existing ? realPath(file) : file;
    replace(target, (temporary) => {
      fs.writeFileSync(temporary, content, { flag: "wx", flush: existing !== undefined });
      const wanted = mode ?? existing?.mode;
      if (wanted !== undefined) fs.chmodSync(temporary, wanted);
      if (existing && process.getuid?.() === 0) fs.chownSync(temporary, existing.uid, existing.gid);
    });
  });
}

/**
 * Like `writeAtomically`, but a file with hard links is written in place, since renaming would leave
 * its other names with the old text. The steps are ordered so that it always holds a whole source.
 */
export function writeKeepingLinks(file: string, content: string | Uint8Array): void {
  const existing = fs.statSync(file, { throwIfNoEntry: false });
  if (!existing?.isFile() || existing.nlink < 2) return writeAtomically(file, content);
  attempt(`write ${file}`, () => {
    exitCleanlyOnSignals();
    const bytes = Buffer.from(content);
    const padded = Buffer.alloc(Math.max(bytes.length, existing.size), "\n");
    padded.set(bytes);
    try {
      // Take the space first, so that a full disk stops this before any of the old text is gone.
      fs.appendFileSync(file, Buffer.alloc(padded.length - existing.size, "\n"));
    } catch (error) {
      fs.truncateSync(file, existing.size);
      throw error;
    }
    fs.writeFileSync(file, padded, { flag: "r+" });
    fs.truncateSync(file, bytes.length);
  });
}

/** Calls `create` with a temporary path beside `target`, then renames the result to `target`. */
export function replace(target: string, create: (temporary: string) => void): void {
  const folder = path.dirname(target);
  exitCleanlyOnSignals();
  sweep(folder);
  const temporary = path.join(folder, `${TEMPORARY_PREFIX}${Date.now()}`);
  try {
    create(temporary);
    renameWhenFree(temporary, target);
  } catch (error) {
    if (fs.existsSync(temporary)) fs.rmSync(temporary);
    throw error;
  }
}

/** Windows refuses to replace a file while an editor, an indexer or a virus scanner has it open. */
function renameWhenFree(from: string, to: string): void {
  for (let wait = 10; ; wait *= 2) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      const isBusy = ["EPERM", "EACCES", "EBUSY"].includes(errorCode(error) ?? "");
      if (process.platform !== "win32" || !isBusy || wait > 1500) throw error;
      pause(wait);
    }
  }
}

export function makeFolder(folder: string): void {
  attempt(`create ${folder}`, () => fs.mkdirSync(folder, { recursive: true }));
}
