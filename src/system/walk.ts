import fs from "node:fs";
import path from "node:path";
import { attempt } from "./failure.ts";
import { realPath } from "./real-path.ts";
import { isSourcePath } from "./source-file.ts";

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

/** The folders in `lib` where the compiler and the mirror keep copies of sources. */
export const isBuildFolder = (folder: string, name: string): boolean =>
  /[\\/]lib[\\/](bs|ocaml|infix[\\/]mirror)$/.test(folder + path.sep + name);

/** Dependencies, hidden folders and a build's copies are not the user's sources. */
export const isForeign = (folder: string, name: string): boolean =>
  name === "node_modules" || name.startsWith(".") || isBuildFolder(folder, name);

/** The sources below `root`, sorted. No subfolder is entered twice, and `skip` not at all. */
export function sourcesBelow(
  root: string,
  { depth = Infinity, skip = "", takesAll = false } = {},
): string[] {
  const files: string[] = [];
  const entered = new Set(fs.existsSync(skip) ? [realPath(skip)] : []);
  const enter = (folder: string, levelsLeft: number): void => {
    const real = realPath(folder);
    if (entered.has(real) && folder !== root) return;
    entered.add(real);
    const entries = attempt(`read ${folder}`, () =>
      fs.readdirSync(folder, { withFileTypes: true }),
    );
    for (const entry of entries.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
      if (!takesAll && isForeign(real, entry.name)) continue;
      const file = path.join(folder, entry.name);
      if (entry.isDirectory() || (entry.isSymbolicLink() && isFolder(file))) {
        if (levelsLeft > 0) enter(file, levelsLeft - 1);
      } else if (isSourcePath(file)) files.push(file);
    }
  };
  enter(root, depth);
  return files;
}
