// `enable` and `disable`: ReScript's table of paths, and the scripts that redirect it after installs.
import fs from "node:fs";
import path from "node:path";
import { readCompilerRecord, voidCompilerRecord } from "../rescript/build-folder.ts";
import { allowUnsavedChecks } from "../rescript/locks.ts";
import { redirectTable, restoreTable, tableFile } from "../rescript/path-table.ts";
import { isProject } from "../rescript/project.ts";
import { findToolchain, type Toolchain } from "../rescript/toolchain.ts";
import { writeStandIns } from "../stand-in/folder.ts";
import { writeAtomically } from "../system/atomic-write.ts";
import { ExitStatus, Failure } from "../system/failure.ts";
import { print } from "../system/output.ts";
import { bundled, PACKAGE_FOLDER } from "../system/package.ts";
import { ancestors, isForeign, isInside } from "../system/walk.ts";
import { HOOKS, Manifest } from "./manifest.ts";

const say = (line: string): void => print(`${line}\n`);
const shown = (file: string): string => path.relative(".", file);
const has = (folder: string, name: string): boolean => fs.existsSync(path.join(folder, name));

interface Place {
  /** The top of the package manager's workspace, or the package itself. */
  workspace: string;
  /** The package whose scripts can run us. */
  owner: string;
}

function findPlace(): Place {
  const packages = [...ancestors(fs.realpathSync("."))].filter((at) => has(at, "package.json"));
  if (packages.length === 0) throw new Failure("There is no package.json here or above.");
  const isWorkspace = (folder: string): boolean =>
    has(folder, "pnpm-workspace.yaml") || Manifest.of(folder).hasWorkspaces;
  const workspace = packages.find(isWorkspace) ?? packages[0];
  const owner = packages.find(
    (at) => isInside(workspace, at) && has(at, "node_modules/rescript-infix"),
  );
  return { workspace, owner: owner ?? packages[0] };
}

export function enableCommand(): number {
  const isInstalling = HOOKS.includes(process.env.npm_lifecycle_event ?? "");
  // A published package's scripts may run where it is installed, and must leave that project alone.
  if (isInstalling && process.cwd().split(path.sep).includes("node_modules"))
    return ExitStatus.Success;

  const { workspace, owner } = findPlace();
  const toolchain = findToolchain(".", ...projectsBelow(workspace));
  if (toolchain.isLegacy) {
    throw new Failure(
      `\`enable\` needs ReScript 12, and this is ${toolchain.version}, whose editor support reads no ` +
        "table of paths. Use `rescript-infix build` and `rescript-infix format` instead.",
    );
  }
  if (!isInside(workspace, toolchain.binFolder)) {
    throw new Failure(
      `The compiler is in ${toolchain.binFolder}, outside ${workspace}, so other projects may ` +
        "share it. Install ReScript in this project, or use `rescript-infix build` instead.",
    );
  }
  const manifest = Manifest.of(owner);
  const hooked = isInstalling ? manifest : manifest.withHooks();

  // By its link, if it has one: pnpm puts the version in a package's real path.
  const link = path.join(owner, "node_modules", "rescript-infix");
  const isLinked = fs.existsSync(link) && fs.realpathSync(link) === PACKAGE_FOLDER;
  const module = bundled("table.cjs", isLinked ? link : PACKAGE_FOLDER);
  const isNew = redirectTable(toolchain, module);
  if (isNew) say(`Pointed ${shown(tableFile(toolchain.binFolder))} at rescript-infix.`);
  const { bsc, folder } = writeStandIns(toolchain);
  // Until its next build, the editor would go on running the compiler that a project has on record.
  for (const project of projectsBelow(workspace)) {
    const recorded = readCompilerRecord(project)?.bsc_path;
    const usesThis =
      recorded && recorded !== bsc && (recorded === toolchain.bsc || !fs.existsSync(recorded));
    allowUnsavedChecks(project);
    if (usesThis) voidCompilerRecord(project);
  }

  if (hooked.text !== manifest.text) {
    writeAtomically(path.join(folder, BEFORE), manifest.text);
    writeAtomically(manifest.file, hooked.text);
    say(
      `Added \`rescript-infix enable\` to the scripts in ${shown(manifest.file)}, to outlast installs.`,
    );
  }
  if (!isNew && hooked.text === manifest.text) say("Operators are already enabled.");
  else say("ReScript's tools now know operators. Restart any open editor or running watcher.");
  if (hooked.text !== manifest.text && has(workspace, "pnpm-lock.yaml"))
    say("pnpm runs no script after `pnpm add rescript`, so follow that with `pnpm install`.");
  return ExitStatus.Success;
}

/** package.json as it was. Its text alone cannot tell whether an empty `scripts` was there before. */
const BEFORE = "package.before.json";

export function disableCommand(): number {
  const { workspace, owner } = findPlace();
  const manifest = Manifest.of(owner);
  const toolchain = installedToolchain(workspace);
  const saved = toolchain && path.join(writeStandIns(toolchain).folder, BEFORE);
  const before =
    saved && fs.existsSync(saved) && new Manifest(manifest.file, fs.readFileSync(saved, "utf8"));
  const isUnchanged = before && before.withHooks().text === manifest.text;
  const { text } = isUnchanged && !before.hasHook ? before : manifest.withoutHooks();

  const isRestored = toolchain && restoreTable(toolchain.binFolder);
  if (isRestored) say(`Restored ${shown(tableFile(toolchain.binFolder))}.`);
  if (text !== manifest.text) {
    writeAtomically(manifest.file, text);
    say(`Removed \`rescript-infix enable\` from the scripts in ${shown(manifest.file)}.`);
  } else if (!isRestored) say("Operators were not enabled.");
  return ExitStatus.Success;
}

/** The scripts can be taken out even where ReScript is gone. */
function installedToolchain(workspace: string): Toolchain | undefined {
  try {
    const toolchain = findToolchain(".", ...projectsBelow(workspace));
    return isInside(workspace, toolchain.binFolder) ? toolchain : undefined;
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

function projectsBelow(folder: string, depth = 4): string[] {
  const canRead = (): boolean => {
    try {
      fs.accessSync(folder, fs.constants.R_OK);
      return true;
    } catch {
      return false;
    }
  };
  const entries = depth > 0 && canRead() ? fs.readdirSync(folder, { withFileTypes: true }) : [];
  const below = entries
    .filter((entry) => entry.isDirectory() && !isForeign(folder, entry.name))
    .flatMap(({ name }) => projectsBelow(path.join(folder, name), depth - 1));
  return isProject(folder) ? [folder, ...below] : below;
}
