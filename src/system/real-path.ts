import fs from "node:fs";

/**
 * One spelling for each file, the one that ReScript uses. Node's own `realpath` follows links too,
 * but keeps the case that it was given, which macOS and Windows ignore. A missing file stays as it is.
 */
export function realPath(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch {
    return file;
  }
}
