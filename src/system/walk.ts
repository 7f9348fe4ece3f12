import fs from "node:fs";
import path from "node:path";

/** The folder itself, then each one above it. */
export function* ancestors(folder: string): Generator<string> {
  for (let at = path.resolve(folder); ; at = path.dirname(at)) {
    yield at;
    if (at === path.dirname(at)) return;
  }
}

export const isFolder = (entry: string): boolean =>
  fs.existsSync(entry) && fs.statSync(entry).isDirectory();

export function isInside(folder: string, entry: string): boolean {
  const relative = path.relative(folder, entry);
  return relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative);
}

export const isInstalled = (entry: string): boolean =>
  entry.split(/[\\/]/).includes("node_modules");

/** The language server's idea of a workspace: the path up to the first `node_modules`. */
export const workspaceOf = (entry: string): string | undefined =>
  /^(.*?)[\\/]node_modules[\\/]/.exec(entry)?.[1];
