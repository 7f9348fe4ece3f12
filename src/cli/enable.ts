// `enable` and `disable`: ReScript's table of paths, and the scripts that redirect it after installs.
import fs from "node:fs";
import path from "node:path";
import { readCompilerRecord, voidCompilerRecord } from "../rescript/build-folder.ts";
import { removeOurLocks } from "../rescript/locks.ts";
import { redirectTable, restoreTable, tableFile } from "../rescript/path-table.ts";
import { findToolchain, type Toolchain } from "../rescript/toolchain.ts";
import { writeStandIns } from "../stand-in/folder.ts";
import { makeFolder, writeAtomically } from "../system/atomic-write.ts";
import { ExitStatus, Failure } from "../system/failure.ts";
import { print } from "../system/output.ts";
import { bundled, PACKAGE_FOLDER } from "../system/package.ts";
import { isInside } from "../system/walk.ts";
import { HOOKS, Manifest } from "./manifest.ts";
import { compilersIn, findWorkspace, has, type Workspace } from "./workspace.ts";

const say = (line: string): void => print(`${line}\n`);
const shown = (file: string): string => path.relative(".", file);

/** package.json as it was. Its text alone cannot tell whether an empty `scripts` was there before. */
const savedCopy = ({ file }: Manifest): string =>
  path.join(file, "../node_modules/.rescript-infix/package.before.json");

export function enableCommand(): number {
  const isInstalling = HOOKS.includes(process.env.npm_lifecycle_event ?? "");
  // A published package's scripts may run where it is installed, and must leave that project alone.
  if (isInstalling && process.cwd().split(path.sep).includes("node_modules"))
    return ExitStatus.Success;

  const workspace = findWorkspace();
  refuseUnfit(findToolchain(".", ...workspace.projects), workspace);
  // All are read first, so that a broken one stops this before anything has changed.
  const unhooked = (isInstalling ? [] : workspace.owners.map(Manifest.of))
    .map((manifest) => ({ manifest, hooked: manifest.withHooks().text }))
    .filter(({ manifest, hooked }) => hooked !== manifest.text);

  const redirected = compilersIn(workspace).filter((toolchain) => redirect(toolchain, workspace));
  for (const { binFolder } of redirected)
    say(`Pointed ${shown(tableFile(binFolder))} at rescript-infix.`);
  workspace.projects.forEach(removeOurLocks);
  for (const { manifest, hooked } of unhooked) {
    makeFolder(path.dirname(savedCopy(manifest)));
    writeAtomically(savedCopy(manifest), manifest.text);
    writeAtomically(manifest.file, hooked);
    say(
      `Added \`rescript-infix enable\` to the scripts in ${shown(manifest.file)}, to outlast installs.`,
    );
  }
  if (redirected.length + unhooked.length === 0) say("Operators are already enabled.");
  else say("ReScript's tools now know operators. Restart any open editor or running watcher.");
  if (unhooked.length > 0 && has(workspace.root, "pnpm-lock.yaml"))
    say("pnpm runs no script after `pnpm add rescript`, so follow that with `pnpm install`.");
  return ExitStatus.Success;
}

function refuseUnfit({ isLegacy, version, binFolder }: Toolchain, { root }: Workspace): void {
  if (isLegacy) {
    throw new Failure(
      `\`enable\` needs ReScript 12, and this is ${version}, whose editor support reads no ` +
        "table of paths. Use `rescript-infix build` and `rescript-infix format` instead.",
    );
  }
  if (!isInside(root, binFolder)) {
    throw new Failure(
      `The compiler is in ${binFolder}, outside ${root}, so other projects may ` +
        "share it. Install ReScript in this project, or use `rescript-infix build` instead.",
    );
  }
}

/** Says whether the table changed. */
function redirect(toolchain: Toolchain, { owners, projects }: Workspace): boolean {
  // By a link, if there is one: pnpm puts the version in a package's real path. And by the same one
  // from every member.
  const link = owners
    .toSorted()
    .map((owner) => path.join(owner, "node_modules", "rescript-infix"))
    .find((folder) => fs.existsSync(folder) && fs.realpathSync(folder) === PACKAGE_FOLDER);
  const isNew = redirectTable(toolchain, bundled("table.cjs", link ?? PACKAGE_FOLDER));
  const { bsc } = writeStandIns(toolchain);
  // Until its next build, the editor would go on running the compiler that a project has on record.
  for (const project of projects) {
    const recorded = readCompilerRecord(project)?.bsc_path;
    if (recorded && recorded !== bsc && (recorded === toolchain.bsc || !fs.existsSync(recorded)))
      voidCompilerRecord(project);
  }
  return isNew;
}

export function disableCommand(): number {
  const workspace = findWorkspace();
  const hooked = [...new Set([...workspace.owners, ...workspace.projects])]
    .filter((folder) => has(folder, "package.json"))
    .map(Manifest.of)
    .map((manifest) => ({ manifest, original: originalText(manifest) }))
    .filter(({ manifest, original }) => original !== manifest.text);

  const restored = compilersIn(workspace).filter(({ binFolder }) => restoreTable(binFolder));
  for (const { binFolder } of restored) say(`Restored ${shown(tableFile(binFolder))}.`);
  workspace.projects.forEach(removeOurLocks);
  for (const { manifest, original } of hooked) {
    writeAtomically(manifest.file, original);
    say(`Removed \`rescript-infix enable\` from the scripts in ${shown(manifest.file)}.`);
  }
  if (restored.length + hooked.length === 0) say("Operators were not enabled.");
  return ExitStatus.Success;
}

function originalText(manifest: Manifest): string {
  const saved = savedCopy(manifest);
  const before =
    fs.existsSync(saved) && new Manifest(manifest.file, fs.readFileSync(saved, "utf8"));
  const isUnchanged = before && !before.hasHook && before.withHooks().text === manifest.text;
  return (isUnchanged ? before : manifest.withoutHooks()).text;
}
