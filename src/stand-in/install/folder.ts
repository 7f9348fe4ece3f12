// The folder of stand-ins: programs with the names of ReScript's own, which call us. The build runs
// its `bsc.exe`, and the language server, which learns the folder from the build, runs the rest.
import fs from "node:fs";
import path from "node:path";
import { isRedirected } from "../../rescript/installation/path-table.ts";
import { installerOf } from "../../rescript/installation/store.ts";
import { PROGRAMS, siblingRunner, STAND_IN_NOTE } from "../../rescript/installation/toolchain.ts";
import type { ProgramName, Toolchain } from "../../rescript/installation/toolchain.ts";
import { findPackage } from "../../rescript/project/config.ts";
import { makeFolder, replace, writeAtomically } from "../../system/atomic-write.ts";
import { attempt, Failure } from "../../system/failure.ts";
import { hashOf } from "../../system/hash.ts";
import { TEMPORARY_PREFIX } from "../../system/leftovers.ts";
import { bundled, PACKAGE_FOLDER, VERSION, WORK_FOLDER } from "../../system/package.ts";
import { workspaceOf } from "../../system/walk.ts";
import { helperPointer } from "../transport/helper.ts";
import { ENTRY, script } from "./scripts.ts";

const EXECUTABLE = 0o755;
const IS_WINDOWS = process.platform === "win32";

export interface StandIns {
  folder: string;
  /** The path that builds are to record as their compiler's. */
  bsc: string;
}

/** Writes the stand-ins in one folder per compiler, so that all its projects record one path. */
export function writeStandIns(toolchain: Toolchain, project?: string): StandIns {
  const root = installerOf(toolchain.packageFolder, project);
  const isDefault =
    root !== undefined &&
    findPackage("rescript", root) === toolchain.packageFolder &&
    path.dirname(toolchain.bsc) === toolchain.binFolder;
  const name = isDefault
    ? "default"
    : hashOf(path.relative(root ?? "/", toolchain.bsc)).slice(0, 8);
  try {
    const folder = path.join(root ?? toolchain.packageFolder, WORK_FOLDER, name);
    fill(folder, toolchain);
    // Without `enable`, an install deletes this folder. So builds get sh/forward.sh to restore it.
    const mustOutlastInstall =
      isDefault &&
      !IS_WINDOWS &&
      workspaceOf(PACKAGE_FOLDER) === root &&
      !isRedirected(toolchain.binFolder) &&
      // A tarball that was packed on Windows has no executable files.
      (fs.statSync(path.join(bundled("stand-ins"), PROGRAMS.bsc)).mode & 0o100) !== 0;
    const recorded = mustOutlastInstall ? bundled("stand-ins") : folder;
    return { folder, bsc: path.join(recorded, PROGRAMS.bsc) };
  } catch (error) {
    // node_modules may be read-only, as in a container.
    if (!(error instanceof Failure) || !project) throw error;
    const folder = path.join(project, "lib", "infix");
    fill(folder, toolchain);
    return { folder, bsc: path.join(folder, PROGRAMS.bsc) };
  }
}

/** Files that are already right are not touched. */
function fill(folder: string, toolchain: Toolchain): void {
  const at = (name: string): string => path.join(folder, name);
  makeFolder(folder);
  ensureFile(at(STAND_IN_NOTE), "rescript-infix writes this folder on each build.\n");
  ensureFile(at(".gitignore"), "*\n");
  // Link an editor's own Node only if there is no other: it starts slowly, and upgrades move it.
  if (!IS_WINDOWS && !(process.versions.electron && fs.existsSync(at("node"))))
    ensureLink(at("node"), process.execPath);
  writeEntry(folder);

  for (const file of fs.readdirSync(toolchain.binFolder).filter((name) => name.endsWith(".exe"))) {
    const real = file === PROGRAMS.bsc ? toolchain.bsc : path.join(toolchain.binFolder, file);
    const name = (Object.keys(PROGRAMS) as ProgramName[]).find((key) => PROGRAMS[key] === file);
    if (file === siblingRunner(toolchain) || (IS_WINDOWS && !name)) ensureCopy(at(file), real);
    else if (!name) ensureLink(at(file), real);
    else if (IS_WINDOWS) writeLauncher(at(file), name, real, toolchain, folder);
    else ensureFile(at(file), script(name, settingsOf(real, toolchain, folder)), EXECUTABLE);
  }
}

/** Written into our `bsc.exe`, so an upgrade changes that file and ReScript cleans the build. */
const versions = ({ version }: Toolchain): string =>
  `rescript-infix ${VERSION}, ReScript ${version}`;

const settingsOf = (real: string, toolchain: Toolchain, here: string): Record<string, string> => ({
  versions: versions(toolchain),
  real,
  here,
  pointer: helperPointer(here),
  is_enabled: isRedirected(toolchain.binFolder) ? "yes" : "",
  lacks_analysis: toolchain.has.analysis ? "" : "yes",
});

/**
 * Writes a stand-in into `folder` that only the language server runs. It works through the usual
 * ones, in `standIns`. Given an `analysis` for it to use, its compiler tells the server to do so.
 */
export function writeEditorStandIn(
  folder: string,
  name: "bsc" | "analysis",
  toolchain: Toolchain,
  standIns: string,
  analysis = "",
): void {
  const [file, real] = [
    path.join(folder, PROGRAMS[name]),
    name === "bsc" ? toolchain.bsc : analysis,
  ];
  const job = name === "bsc" && analysis ? "editor-bsc" : name;
  const settings = {
    ...settingsOf(real, toolchain, standIns),
    analysis,
    version: toolchain.version,
  };
  if (IS_WINDOWS) writeLauncher(file, job, real, toolchain, standIns);
  else ensureFile(file, script(name, settings, true), EXECUTABLE);
}

/** Writes the script that stand-ins give Node. It has a fallback for when this package is gone. */
function writeEntry(folder: string): void {
  const fallback = bundled("without-package.cjs");
  ensureCopy(path.join(folder, path.basename(fallback)), fallback);
  const text = `const entry = ${JSON.stringify(bundled("stand-in.cjs"))};
require(require("node:fs").existsSync(entry) ? entry : "./${path.basename(fallback)}");
`;
  ensureFile(path.join(folder, ENTRY), text);
}

/** Writes a Windows stand-in: the launcher, and a `.txt` of settings for launcher/launcher.c. */
function writeLauncher(
  file: string,
  name: string,
  real: string,
  toolchain: Toolchain,
  here: string,
): void {
  const launcher = fs.readFileSync(path.join(PACKAGE_FOLDER, "launcher", "launcher.exe"));
  ensureFile(file, Buffer.concat([launcher, Buffer.from(versions(toolchain))]));
  const entry = path.join(here, ENTRY);
  const command = `"${process.execPath}" "${entry}" ${name} "${real}"`;
  const settings = [name, real, helperPointer(here), command, ""];
  // Inside an editor, keep existing settings, which name a real Node and not the editor.
  const kept = process.versions.electron && fs.existsSync(`${file}.txt`);
  if (kept && fs.readFileSync(`${file}.txt`, "utf16le").includes(settings[2])) return;
  ensureFile(`${file}.txt`, Buffer.from(settings.join("\0"), "utf16le"));
}

function ensureCopy(file: string, original: string): void {
  const [copy, real] = [fs.lstatSync(file, { throwIfNoEntry: false }), fs.statSync(original)];
  // Comparing the bytes of a few megabytes would slow every command.
  if (copy?.isFile() && copy.size === real.size && copy.mtimeMs >= real.ctimeMs) return;
  put(file, fs.readFileSync(original), EXECUTABLE);
}

function ensureFile(file: string, content: string | Buffer, mode?: number): void {
  const existing = fs.lstatSync(file, { throwIfNoEntry: false });
  const isRunnable = mode === undefined || ((existing?.mode ?? 0) & 0o100) !== 0;
  if (existing?.isFile() && isRunnable && fs.readFileSync(file).equals(Buffer.from(content)))
    return;
  put(file, content, mode);
}

function put(file: string, content: string | Buffer, mode?: number): void {
  attempt(`write ${file}`, () => {
    const existing = fs.lstatSync(file, { throwIfNoEntry: false });
    // Writing through a link would change the installed compiler.
    if (existing?.isSymbolicLink()) fs.rmSync(file, { force: true });
    // Windows lets a running program be renamed, but not replaced. A later run sweeps it away.
    else if (existing && IS_WINDOWS && file.endsWith(".exe"))
      fs.renameSync(file, path.join(file, "..", TEMPORARY_PREFIX + process.hrtime.bigint()));
    writeAtomically(file, content, mode);
  });
}

function ensureLink(link: string, target: string): void {
  const isLink = fs.lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink();
  if (isLink && fs.readlinkSync(link) === target) return;
  attempt(`write ${link}`, () => replace(link, (temporary) => fs.symlinkSync(target, temporary)));
}
