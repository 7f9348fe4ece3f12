// `enable` and `disable`. Enabling points ReScript's table of paths at the stand-ins, and adds
// scripts to package.json that do so again after each install.
import fs from "node:fs";
import path from "node:path";
import { discardForeignOutput } from "../compile/our-asts.ts";
import {
  ANALYSIS_PACKAGE,
  findBorrowedAnalysis,
} from "../rescript/installation/borrowed-analysis.ts";
import {
  isRedirected,
  redirectTable,
  restoreTable,
  tableFile,
} from "../rescript/installation/path-table.ts";
import { findToolchain, type Toolchain } from "../rescript/installation/toolchain.ts";
import { readCompilerRecord, voidCompilerRecord } from "../rescript/project/build-folder.ts";
import { findPackage } from "../rescript/project/config.ts";
import { removeOurLocks } from "../rescript/project/locks.ts";
import { has } from "../rescript/project/workspace.ts";
import { connectEditor, disconnectEditor } from "../stand-in/install/editor-folder.ts";
import { writeStandIns } from "../stand-in/install/folder.ts";
import { makeFolder, writeAtomically } from "../system/atomic-write.ts";
import { asFailure, ExitStatus, Failure, unlessFailing } from "../system/failure.ts";
import { bundled, PACKAGE_FOLDER } from "../system/package.ts";
import { realPath } from "../system/real-path.ts";
import { isInside, isInstalled } from "../system/walk.ts";
import { bypassWarnings } from "./editor-settings.ts";
import { withInstallHooks, withoutHooks, withPackHook } from "./hooks.ts";
import { isHook, tell, warn, warnOfPlainPacking } from "./lifecycle.ts";
import { Manifest } from "./manifest.ts";
import { addNotices, operatorsLeft, productionWarnings } from "./notices.ts";
import { tryOperator } from "./trial.ts";
import { removeWorkFolders, savedManifestIn } from "./work-folder.ts";
import {
  addCommandFor,
  compilersIn,
  filesWithOperators,
  findWorkspace,
  managerOf,
  ourCommand,
  toolchainToEnable,
} from "./workspace.ts";
import type { Workspace } from "./workspace.ts";

type Say = (line: string) => void;

const shown = (file: string): string => path.relative(".", file) || ".";

const RESTART = "ReScript's tools now know operators. Restart any open editor or running watcher.";

export async function enable(say: Say): Promise<number> {
  if (isHook) return enableFromHook();
  const workspace = findWorkspace();
  const nearest = toolchainToEnable(workspace, ".", ...workspace.projects);
  if (nearest instanceof Failure) throw nearest;
  // Every package.json is read first, so that a broken one stops this before any change.
  const unhooked = manifestsIn(workspace)
    .map((manifest) => ({ manifest, hooked: withHooks(manifest, workspace).text }))
    .filter(({ manifest, hooked }) => hooked !== manifest.text);

  let changes = unhooked.length;
  for (const toolchain of compilersIn(workspace)) {
    if (!(await enableCompiler(toolchain, workspace))) continue;
    say(`Pointed ${shown(tableFile(toolchain.binFolder))} at rescript-infix.`);
    changes++;
  }
  workspace.projects.forEach(removeOurLocks);
  for (const { manifest, hooked } of unhooked) {
    if (hasEmptyScripts(manifest)) {
      const saved = savedManifestIn(manifest.folder);
      makeFolder(path.dirname(saved));
      writeAtomically(saved, manifest.text);
    }
    writeAtomically(manifest.file, hooked);
    const purpose = workspace.owners.includes(manifest.folder)
      ? "to outlast installs"
      : "to warn of publishing operators";
    say(`Added \`rescript-infix enable\` to the scripts in ${shown(manifest.file)}, ${purpose}.`);
  }
  // Only the first `enable` has something to commit. A later one leaves a notice deleted.
  for (const list of unhooked.length > 0 ? addNotices(workspace) : [])
    say(`Added a comment to ${shown(list)}, which tells anyone with operators off what to do.`);
  say(changes === 0 ? "Operators are already enabled." : RESTART);
  if (workspace.projects.some((project) => lacksAnalysis(workspace, project)))
    say(
      "Building and formatting are set up. For the editor, this ReScript needs one more package. " +
        `Run \`${addCommandFor(ANALYSIS_PACKAGE)}\`, and restart the editor.`,
    );
  if (unhooked.length > 0 && managerOf(workspace.root) === "pnpm")
    say("pnpm runs no script after `pnpm add` or `pnpm update`, so enable again after those.");
  [
    ...membersLeftOff(workspace),
    ...productionWarnings(manifestsIn({ ...workspace, owners: [workspace.root] })),
    ...bypassWarnings([workspace.root, ...workspace.projects]),
  ].forEach(tell);
  if (changes > 0)
    say(
      `To see which operators would pay in your code, run \`${ourCommand(workspace.root, "suggest")}\`.`,
    );
  return ExitStatus.Success;
}

/** `enable` as a package manager's hook. It edits no package.json, and is silent if all is well. */
async function enableFromHook(): Promise<number> {
  // A published package's scripts may run where it is installed, and must leave that project alone.
  if (isInstalled(process.cwd())) return ExitStatus.Success;
  warnOfPlainPacking();
  const workspace = findWorkspace();
  const compilers = compilersIn(workspace);
  const nearest = toolchainToEnable(workspace, ".", ...workspace.projects);
  const faults = compilers.length === 0 && nearest instanceof Failure ? [nearest] : [];
  if (faults.length === 0) membersLeftOff(workspace).forEach(warn);

  let hasChanged = false;
  for (const toolchain of compilers) {
    try {
      if (await enableCompiler(toolchain, workspace)) hasChanged = true;
    } catch (error) {
      faults.push(asFailure(error));
    }
  }
  workspace.projects.forEach(removeOurLocks);
  for (const { message } of faults) warn(`Operators are off. ${message}`);
  if (faults.length > 0) return ExitStatus.Fault;
  if (hasChanged) tell(RESTART);
  return ExitStatus.Success;
}

function lacksAnalysis(workspace: Workspace, project: string): boolean {
  const toolchain = toolchainToEnable(workspace, project);
  return (
    !(toolchain instanceof Failure) &&
    !toolchain.has.analysis &&
    !findBorrowedAnalysis(toolchain, project)
  );
}

/** A notice for each project that has operators but whose compiler cannot be enabled. */
const membersLeftOff = (workspace: Workspace): string[] =>
  workspace.projects.flatMap((project) => {
    const compiler = findPackage("rescript", project) && toolchainToEnable(workspace, project);
    const isOff = compiler instanceof Failure && filesWithOperators(project).length > 0;
    return isOff ? [`Operators are off in ${shown(project)}. ${compiler.message}`] : [];
  });

const manifestsIn = ({ owners, projects }: Workspace): Manifest[] =>
  [...new Set([...owners, ...projects])]
    .filter((folder) => has(folder, "package.json"))
    .map(Manifest.of);

function withHooks(manifest: Manifest, workspace: Workspace): Manifest {
  const installing = workspace.owners.includes(manifest.folder)
    ? withInstallHooks(manifest)
    : manifest;
  return workspace.projects.includes(manifest.folder)
    ? withPackHook(installing, workspace)
    : installing;
}

/** Redirects one compiler, or undoes that if the trial fails. True if the table changed. */
async function enableCompiler(
  toolchain: Toolchain,
  { owners, projects }: Workspace,
): Promise<boolean> {
  // The table refers to this package by its link in node_modules, since pnpm's real path changes
  // with our version. The owners are sorted, so that every workspace member picks the same link.
  const link = owners
    .toSorted()
    .map((owner) => path.join(owner, "node_modules", "rescript-infix"))
    .find((folder) => fs.existsSync(folder) && realPath(folder) === PACKAGE_FOLDER);
  const wasRedirected = isRedirected(toolchain.binFolder);
  const isNew = redirectTable(toolchain, bundled("table.cjs", link ?? PACKAGE_FOLDER));
  try {
    if (isNew || !isHook) await tryOperator(toolchain);
  } catch (error) {
    if (!wasRedirected) restoreTable(toolchain.binFolder);
    throw error;
  }
  updateEditor(toolchain, projects);
  return isNew;
}

/** The editor runs the compiler that a project's record names, so that must follow the table. */
function updateEditor(toolchain: Toolchain, projects: string[]): void {
  const { bsc, folder } = writeStandIns(toolchain);
  for (const project of projects) {
    const recorded = readCompilerRecord(project)?.bsc_path;
    if (recorded && recorded !== bsc && (recorded === toolchain.bsc || !fs.existsSync(recorded)))
      voidCompilerRecord(project);
    if (findPackage("rescript", project) !== toolchain.packageFolder) continue;
    // The project may have had another ReScript before. A broken configuration is for the build.
    if (toolchain.has.analysis) disconnectEditor(project);
    else
      unlessFailing(() => {
        connectEditor(toolchain, folder, project);
        discardForeignOutput(project, toolchain, folder);
      });
  }
}

export function disable(say: Say): void {
  const workspace = findWorkspace();
  const hooked = manifestsIn(workspace)
    .map((manifest) => ({ manifest, original: originalText(manifest) }))
    .filter(({ manifest, original }) => original !== manifest.text);

  // An earlier release may have enabled one that this does not: in a store inside the workspace.
  const restored = [".", ...workspace.projects]
    .flatMap((folder) => unlessFailing(() => findToolchain(folder)) ?? [])
    .filter(({ binFolder }) => isInside(workspace.root, binFolder) && restoreTable(binFolder));
  for (const toolchain of restored) {
    if (!toolchain.has.analysis) updateEditor(toolchain, workspace.projects);
    say(`Restored ${shown(tableFile(toolchain.binFolder))}.`);
  }
  workspace.projects.forEach(removeOurLocks);
  for (const { manifest, original } of hooked) {
    writeAtomically(manifest.file, original);
    say(`Removed \`rescript-infix enable\` from the scripts in ${shown(manifest.file)}.`);
  }
  if (restored.length + hooked.length === 0) say("Operators were not enabled.");
  operatorsLeft(workspace).forEach((line) => say(line));
  const removed = removeWorkFolders(workspace);
  for (const { folder, isGone } of removed)
    say(
      isGone
        ? `Deleted ${shown(folder)}.`
        : `Left ${shown(folder)}, which has files that are in use or are not ours.`,
    );
  if (removed.length > 0) say("Restart any open editor or running watcher.");
}

function originalText(manifest: Manifest): string {
  const unhooked = withoutHooks(manifest);
  const saved = savedManifestIn(manifest.folder);
  if (unhooked === manifest || !fs.existsSync(saved)) return unhooked.text;
  const before = new Manifest(manifest.file, fs.readFileSync(saved, "utf8"));
  const isUnchanged = hasEmptyScripts(before) && before.without("scripts").text === unhooked.text;
  return (isUnchanged ? before : unhooked).text;
}

const hasEmptyScripts = (manifest: Manifest): boolean =>
  manifest.value("scripts") !== undefined && manifest.keys("scripts").length === 0;
