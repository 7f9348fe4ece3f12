// Finds the ReScript that a project has installed.
import fs from "node:fs";
import path from "node:path";
import { attempt, Failure } from "../system/failure.ts";
import { capture } from "../system/run.ts";
import { isSourcePath } from "../system/source-file.ts";
import { findPackage } from "./project.ts";

export interface Toolchain {
  version: string;
  /** ReScript 11, which builds with ninja and has no `RESCRIPT_BSC_EXE`. */
  isLegacy: boolean;
  packageFolder: string;
  binFolder: string;
  bsc: string;
  /** What the programs need in their environment, beside ours. */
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
  /** "true" where the language server compiles unsaved text. */
  checksUnsaved: "RESCRIPT_INCREMENTAL_TYPECHECKING",
} as const;

/** How ReScript 12's build tool exits when it panics. */
export const PANIC_STATUS = 101;

/** The file by which a folder of stand-ins is known. */
export const STAND_IN_MARK = "rescript-infix.txt";

const SUPPORTED = /^(11\.1|12\.\d+)\.\d+$|^12\.[1-9]\d*\.\d+-/;

/** Looks above each of `folders` in turn. */
export function findToolchain(...folders: string[]): Toolchain {
  const packageFolder = folders.map((folder) => findPackage("rescript", folder)).find(Boolean);
  if (packageFolder) return toolchainAt(packageFolder);
  throw new Failure(
    `The ReScript compiler is not installed in ${path.resolve(folders[0])} or a folder above it. ` +
      "Install it with `npm install rescript`.",
  );
}

/** ReScript 11 keeps its programs in its own package, in a folder named for the platform. */
export const isLegacyProgram = (program: string): boolean =>
  /[\\/]rescript[\\/](linux|darwin|win32)(arm64)?[\\/][^\\/]+$/.test(program);

/** It finds `bsc.exe` beside its own real path, and takes no other. */
export const ninjaBuilder = ({ isLegacy }: Toolchain): string =>
  isLegacy ? PROGRAMS.rescript : "rescript-legacy.exe";

/** ReScript 11 has more ways to pick sources, such as `exclude`, and can list the result. */
export async function listLegacySources(binFolder: string, project: string): Promise<string[]> {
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

export function toolchainAt(packageFolder: string): Toolchain {
  const version = versionOf(packageFolder);
  if (!SUPPORTED.test(version)) {
    throw new Failure(`ReScript ${version} is not supported. Install ReScript 12, or 11.1.`);
  }

  const isLegacy = version.startsWith("11.");
  const { platform, arch } = process;
  const binFolder = isLegacy
    ? path.join(packageFolder, arch === "x64" || platform === "win32" ? platform : platform + arch)
    : path.join(companion(`@rescript/${platform}-${arch}`, packageFolder), "bin");
  const bsc = chosenCompiler() ?? path.join(binFolder, PROGRAMS.bsc);
  if (!fs.existsSync(bsc)) throw new Failure(`The compiler ${bsc} is missing. Reinstall ReScript.`);
  const env = isLegacy
    ? {}
    : { [VARIABLES.runtime]: companion("@rescript/runtime", packageFolder) };
  return { version, isLegacy, packageFolder, binFolder, bsc, env };
}

function versionOf(packageFolder: string): string {
  const file = path.join(packageFolder, "package.json");
  const manifest = attempt(`read ${file}`, () => fs.readFileSync(file, "utf8"));
  return /"version"\s*:\s*"([^"]*)"/.exec(manifest)?.[1] ?? "of unknown version";
}

function companion(name: string, packageFolder: string): string {
  const folder = findPackage(name, packageFolder);
  if (folder) return folder;
  throw new Failure(
    `ReScript's package ${name} is missing. Reinstall, with optional dependencies.`,
  );
}

/** A compiler that the user chose, as opposed to the stand-in of an enclosing `exec`. */
function chosenCompiler(): string | undefined {
  const chosen = process.env[VARIABLES.compiler];
  if (!chosen || fs.existsSync(path.join(path.dirname(chosen), STAND_IN_MARK))) return undefined;
  return path.resolve(chosen);
}
