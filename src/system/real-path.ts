import fs from "node:fs";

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
