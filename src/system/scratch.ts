import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { attempt, unlessFailing } from "./failure.ts";
import { exitCleanlyOnSignals, sweep, TEMPORARY_PREFIX } from "./leftovers.ts";
import { realPath } from "./real-path.ts";

const made = new Set<string>();

/** Deletes a folder that `privateFolder` made. If that fails, a later run sweeps it away. */
export function removeFolder(folder: string): void {
  made.delete(folder);
  // Other processes may be creating files in it, so it first gets a name that they do not know.
  const aside = `${folder}_`;
  unlessFailing(() => fs.renameSync(folder, aside));
  // Windows may refuse the new name. Elsewhere, a file that was just being created needs a second try.
  for (const name of [aside, folder, aside])
    if (fs.existsSync(name))
      unlessFailing(() => fs.rmSync(name, { recursive: true, force: true, maxRetries: 2 }));
}

process.on("exit", () => made.forEach(removeFolder));

/** Makes a folder that only this user can enter, and that is deleted when the process ends. */
export function privateFolder(parent: string = os.tmpdir()): string {
  return attempt(`create a temporary folder in ${parent}`, () => {
    exitCleanlyOnSignals();
    sweep(parent);
    const folder = fs.mkdtempSync(path.join(realPath(parent), TEMPORARY_PREFIX));
    made.add(folder);
    return folder;
  });
}

export function isDiskFull(entry: string): boolean {
  const { blocks, bavail, bfree } = fs.statfsSync(entry);
  // Some file systems report no blocks at all, and most keep a reserve that only root can use.
  return blocks > 0 && (process.getuid?.() === 0 ? bfree : bavail) === 0;
}

/** The temporary files of one job, in a folder that is made when it is first needed. */
export class Scratch {
  private folder: string | undefined;
  /** The names in use, normalised, since macOS and Windows ignore case and accents' encoding. */
  private readonly names = new Set<string>();
  private readonly folders: string[] = [];

  /** A path that ends in `name`, and that is not in use. */
  path(name: string): string {
    const file = path.join((this.folder ??= this.newFolder()), name);
    const spelling = name.normalize().toUpperCase();
    if (this.names.has(spelling)) return path.join(this.newFolder(this.folder), name);
    this.names.add(spelling);
    return file;
  }

  /** Writes `text` to a temporary file named like `original`, to keep the module's name. */
  copy(original: string, text: string, parent?: string): string {
    const name = path.basename(original);
    const file = parent ? path.join(this.newFolder(parent), name) : this.path(name);
    attempt(`write a temporary file in ${parent ?? os.tmpdir()}`, () =>
      fs.writeFileSync(file, text),
    );
    return file;
  }

  clear(): void {
    this.folders.splice(0).forEach(removeFolder);
    this.names.clear();
    this.folder = undefined;
  }

  private newFolder(parent?: string): string {
    this.folders.push(privateFolder(parent));
    return this.folders.at(-1)!;
  }
}

/** Writes files, by their paths below a temporary folder. */
export function writeTemporaryFiles(root: string, files: Record<string, string | Buffer>): void {
  attempt(`write a temporary file in ${root}`, () => {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
      fs.writeFileSync(path.join(root, name), content);
    }
  });
}
