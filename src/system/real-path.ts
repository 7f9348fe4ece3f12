import fs from "node:fs";
import path from "node:path";

/**
 * A file's canonical path, as ReScript spells it. Node's non-native `realpath` would keep the case
 * that it was given, which macOS and Windows ignore. A missing file's path is returned unchanged.
 */
export function realPath(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch {
    return file;
  }
}

/** A key that is the same for every path to one file, even through links. */
export function identityOf(file: string): string {
  const { dev, ino } = fs.existsSync(file) ? fs.statSync(file, { bigint: true }) : {};
  // Some network drives number no files.
  return ino ? `${dev}:${ino}` : realPath(path.resolve(file));
}
