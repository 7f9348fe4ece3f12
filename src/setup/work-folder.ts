// Deletes node_modules/.rescript-infix for `disable`, and takes the editor off the programs in it.
import fs from "node:fs";
import path from "node:path";
import { unsharedPackages } from "../rescript/installation/store.ts";
import { STAND_IN_NOTE } from "../rescript/installation/toolchain.ts";
import {
  checkedTree,
  compiledCopy,
  readCompilerRecord,
  treeBeside,
  voidCompilerRecord,
} from "../rescript/project/build-folder.ts";
import { namespaceOf, readConfig } from "../rescript/project/config.ts";
import { has } from "../rescript/project/workspace.ts";
import { unlessFailing } from "../system/failure.ts";
import { discard, sweep } from "../system/leftovers.ts";
import { WORK_FOLDER } from "../system/package.ts";
import { realPath } from "../system/real-path.ts";
import { isInside } from "../system/walk.ts";
import { filesWithOperators, type Workspace } from "./workspace.ts";

const SAVED_MANIFEST = "package.before.json";

/** Where a package.json with an empty `scripts` is saved, so that `disable` can restore that. */
export const savedManifestIn = (folder: string): string =>
  path.join(folder, WORK_FOLDER, SAVED_MANIFEST);

/** Gives each folder that there was, and whether it has gone. Whatever we did not write stays. */
export function removeWorkFolders({
  root,
  owners,
  projects,
}: Workspace): { folder: string; isGone: boolean }[] {
  // A node_modules that is a link may serve other projects too.
  const folders = [...new Set([root, ...owners, ...projects])]
    .map((folder) => path.join(folder, WORK_FOLDER))
    .filter((folder) => fs.existsSync(folder) && isInside(root, realPath(folder)));
  for (const project of projects)
    for (const member of unlessFailing(() => unsharedPackages(project)) ?? [project])
      unlessFailing(() => forgetPrograms(member, folders));
  return folders.map((folder) => {
    // Windows refuses to delete a program that is running.
    unlessFailing(() => removeOurEntries(folder));
    return { folder, isGone: !fs.existsSync(folder) };
  });
}

/** The editor runs the programs that the last build recorded, so it must fall back on ReScript's. */
function forgetPrograms(project: string, folders: string[]): void {
  const recorded = readCompilerRecord(project)?.bsc_path;
  if (!recorded || !folders.some((folder) => isInside(folder, recorded))) return;
  voidCompilerRecord(project);
  // Given our typed trees, ReScript's own analysis would rename a function by overwriting its symbol.
  const namespace = namespaceOf(readConfig(project));
  for (const file of filesWithOperators(project))
    [treeBeside(compiledCopy(project, file), namespace), checkedTree(project, file)].forEach(
      discard,
    );
}

function removeOurEntries(folder: string): void {
  sweep(folder);
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const at = path.join(folder, entry.name);
    if (entry.name === SAVED_MANIFEST || /\.cjs\.\d+\.bytecode$/.test(entry.name)) discard(at);
    if (!entry.isDirectory() || !has(at, STAND_IN_NOTE)) continue;
    // The note goes last, so that after a failure it still shows the folder to be ours.
    for (const name of fs.readdirSync(at).filter((one) => one !== STAND_IN_NOTE))
      fs.rmSync(path.join(at, name), { recursive: true, force: true });
    fs.rmSync(at, { recursive: true });
  }
  fs.rmdirSync(folder);
}
