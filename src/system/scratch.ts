import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { attempt } from "./failure.ts";
import { exitCleanlyOnSignals, sweep, TEMPORARY_PREFIX } from "./leftovers.ts";

const roots = new Map<string, string>();
let foldersMade = 0;

/** A new folder that only this user can enter, and that goes when the process ends. */
export function scratchFolder(parent: string = os.tmpdir()): string {
  return attempt(`create a temporary folder in ${parent}`, () => {
    const folder = path.join(roots.get(parent) ?? makeRoot(parent), String(foldersMade++));
    fs.mkdirSync(folder);
    return folder;
  });
}

/** The compiler takes a module's name from its file's, so the copy keeps that. */
export function scratchCopy(original: string, text: string, parent?: string): string {
  const file = path.join(scratchFolder(parent), path.basename(original));
  attempt("write a temporary file", () => fs.writeFileSync(file, text));
  return file;
}

function makeRoot(parent: string): string {
  exitCleanlyOnSignals();
  sweep(parent);
  const root = fs.mkdtempSync(path.join(fs.realpathSync(parent), TEMPORARY_PREFIX));
  process.on("exit", () => fs.rmSync(root, { recursive: true, force: true, maxRetries: 2 }));
  roots.set(parent, root);
  return root;
}
