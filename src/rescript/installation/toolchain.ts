// Finds the ReScript that a project has installed.
import fs from "node:fs";
import path from "node:path";
import { Failure, unlessFailing } from "../../system/failure.ts";
import { capture } from "../../system/run.ts";
import { isSourcePath, readText } from "../../system/source-file.ts";
import { FORMAT_FAILURE } from "../messages/phrases.ts";
import { experimentalFeatures, findPackage, findProject, readConfig } from "../project/config.ts";
import { capabilitiesOf, RECOMMENDED, type Capabilities } from "./versions.ts";

export interface Toolchain {
  version: string;
  has: Capabilities;
  packageFolder: string;
  binFolder: string;
  bsc: string;
  /** Environment variables that the programs need, on top of this process's. */
  env: NodeJS.ProcessEnv;
}

/** The programs that read sources. They end in `.exe` on every platform. */
export const PROGRAMS = {
  bsc: "bsc.exe",
  analysis: "rescript-editor-analysis.exe",
  tools: "rescript-tools.exe",
  rescript: "rescript.exe",
} as const;

export type ProgramName = keyof typeof PROGRAMS;

export const VARIABLES = {
  compiler: "RESCRIPT_BSC_EXE",
  runtime: "RESCRIPT_RUNTIME",
  version: "RESCRIPT_VERSION",
  /** "true" where the language server compiles unsaved text. */
  checksUnsaved: "RESCRIPT_INCREMENTAL_TYPECHECKING",
} as const;

/** How ReScript 12's build tool exits when it panics. */
export const PANIC_STATUS = 101;

/** A file with this name marks a folder of stand-ins. */
export const STAND_IN_NOTE = "rescript-infix.txt";

/** Finds the ReScript in or above the first of `folders` that has one. It must be supported. */
export const findToolchain = (...folders: string[]): Toolchain =>
  toolchainAt(findReScript(...folders));

/** Like `findToolchain`, but of a version that we do not support it finds only what `bsc` needs. */
export function findCompiler(...folders: string[]): Toolchain {
  const packageFolder = findReScript(...folders);
  const { version, has } = releaseAt(packageFolder);
  if (has.standIns) return toolchainAt(packageFolder);
  const platformPackage = findPackage(
    `@rescript/${process.platform}-${process.arch}`,
    packageFolder,
  );
  const bsc = [path.join(platformPackage ?? packageFolder, "bin"), ownBinFolder(packageFolder)]
    .map((folder) => path.join(folder, PROGRAMS.bsc))
    .findLast((file) => fs.existsSync(file));
  if (!bsc)
    throw new Failure(
      `ReScript ${version} has no ${PROGRAMS.bsc} where we expect it, so files cannot be checked or formatted.`,
    );
  const runtime = findPackage("@rescript/runtime", packageFolder);
  const env = runtime ? { [VARIABLES.runtime]: runtime } : {};
  return {
    version,
    has,
    packageFolder,
    binFolder: path.dirname(bsc),
    bsc: chosenCompiler() ?? bsc,
    env,
  };
}

const ownBinFolder = (packageFolder: string): string =>
  path.join(
    packageFolder,
    process.platform + (process.arch === "x64" || process.platform === "win32" ? "" : process.arch),
  );

/** The folder of the `rescript` package in or above the first of `folders` that has one. */
export function findReScript(...folders: string[]): string {
  const packageFolder = folders.map((folder) => findPackage("rescript", folder)).find(Boolean);
  if (packageFolder) return packageFolder;
  throw new Failure(
    `The ReScript compiler is not installed in ${path.resolve(folders[0])} or a folder above it. ` +
      "Install the project's packages, with `rescript` among them.",
  );
}

/** The folder with the sources of the standard library, if ReScript is installed. */
export function findLibrary(...folders: string[]): string | undefined {
  const packageFolder = unlessFailing(() => findReScript(...folders));
  if (!packageFolder) return undefined;
  return [packageFolder, findPackage("@rescript/runtime", packageFolder) ?? packageFolder]
    .map((folder) => path.join(folder, "lib", "ocaml"))
    .find((folder) => fs.existsSync(folder));
}

/** The flags that make the compiler parse a copy of a file from `folder` as it would the original. */
export function syntaxFlagsFor(has: Capabilities, folder: string): string[] {
  const project = findProject(folder);
  if (has.curriedMode)
    return project && readConfig(project).uncurried === false ? [] : ["-uncurried"];
  // Formatting a named file must work even with a broken configuration, as ReScript's does.
  const features = (project && unlessFailing(() => experimentalFeatures(project))) || [];
  return features.flatMap((feature) => ["-enable-experimental", feature]);
}

/** The program that drives ninja. It only ever runs the `bsc.exe` beside its own real path. */
export const siblingRunner = ({ has }: Toolchain): string =>
  has.nativeBuildTool ? "rescript-legacy.exe" : PROGRAMS.rescript;

/** Has the build tool list a project's sources. This needs the capability `sourceListing`. */
export async function listSources(binFolder: string, project: string): Promise<string[]> {
  const builder = path.join(binFolder, PROGRAMS.rescript);
  const { status, stdout, stderr } = await capture(builder, ["info", "-list-files"], {
    cwd: project,
  });
  if (status !== 0) throw new Failure(stderr.trim() || stdout.trim());
  return stdout
    .split(/\r?\n/)
    .filter(isSourcePath)
    .map((file) => path.resolve(project, file));
}

/**
 * Whether `rescript format` gets as far as formatting, here. It first reads every configuration and
 * dependency. It is given another program as its compiler, so it then stops at the first file.
 */
export async function acceptsProject({ binFolder, env }: Toolchain): Promise<boolean> {
  const noCompiler = { [VARIABLES.compiler]: path.join(binFolder, PROGRAMS.tools) };
  const { stderr } = await capture(path.join(binFolder, PROGRAMS.rescript), ["format", "--check"], {
    env: { ...process.env, ...env, ...noCompiler },
  });
  return stderr.includes(FORMAT_FAILURE);
}

export function toolchainAt(packageFolder: string): Toolchain {
  const { version, has } = releaseAt(packageFolder);
  if (!has.standIns)
    throw new Failure(
      `ReScript ${version} is not supported here. Build it with \`rescript-infix build\` or \`rescript-infix watch\`, or install ${RECOMMENDED.supported}.`,
    );
  const { platform, arch } = process;
  const binFolder = has.platformPackage
    ? path.join(companion(`@rescript/${platform}-${arch}`, packageFolder), "bin")
    : ownBinFolder(packageFolder);
  const bsc = chosenCompiler() ?? path.join(binFolder, PROGRAMS.bsc);
  if (!fs.existsSync(bsc)) throw new Failure(`The compiler ${bsc} is missing. Reinstall ReScript.`);
  const env = has.platformPackage
    ? { [VARIABLES.runtime]: companion("@rescript/runtime", packageFolder) }
    : {};
  return { version, has, packageFolder, binFolder, bsc, env };
}

/** The version and capabilities of the ReScript in a package's folder, supported or not. */
export function releaseAt(packageFolder: string): Pick<Toolchain, "version" | "has"> {
  const version = versionOf(packageFolder);
  return { version, has: capabilitiesOf(version) };
}

function versionOf(packageFolder: string): string {
  const manifest = readText(path.join(packageFolder, "package.json"));
  return /"version"\s*:\s*"([^"]*)"/.exec(manifest)?.[1] ?? "of unknown version";
}

function companion(name: string, packageFolder: string): string {
  const folder = findPackage(name, packageFolder);
  if (folder) return folder;
  throw new Failure(
    `ReScript's package ${name} is missing. Reinstall, with optional dependencies.`,
  );
}

/** The compiler in RESCRIPT_BSC_EXE, unless that is a stand-in set by an enclosing `exec`. */
function chosenCompiler(): string | undefined {
  const chosen = process.env[VARIABLES.compiler];
  if (!chosen || fs.existsSync(path.join(path.dirname(chosen), STAND_IN_NOTE))) return undefined;
  return path.resolve(chosen);
}
