// Finds the ReScript that a project has installed.
import fs from "node:fs";
import path from "node:path";
import { attempt, Failure } from "../system/failure.ts";
import { findPackage } from "./project.ts";

export interface Toolchain {
  version: string;
  /** ReScript 11, which builds with ninja and has no `RESCRIPT_BSC_EXE`. */
  isLegacy: boolean;
  packageFolder: string;
  binFolder: string;
  bsc: string;
  /** What the programs need in their environment. */
  env: NodeJS.ProcessEnv;
}

export const ANALYSIS_PROGRAM = "rescript-editor-analysis.exe";

/** The file by which a folder of stand-ins is known. */
export const STAND_IN_MARK = "rescript-infix.txt";

const SUPPORTED = /^(11\.1|12\.\d+)\.\d+$|^12\.[1-9]\d*\.\d+-/;

/** Looks above each of `folders` in turn. */
export function findToolchain(...folders: string[]): Toolchain {
  const packageFolder = folders.map((folder) => findPackage("rescript", folder)).find(Boolean);
  if (!packageFolder) {
    throw new Failure(
      `The ReScript compiler is not installed in ${path.resolve(folders[0])} or a folder above it. ` +
        "Install it with `npm install rescript`.",
    );
  }
  const version = versionOf(packageFolder);
  if (!SUPPORTED.test(version)) {
    throw new Failure(`ReScript ${version} is not supported. Install ReScript 12, or 11.1.`);
  }

  const isLegacy = version.startsWith("11.");
  const { platform, arch } = process;
  const binFolder = isLegacy
    ? path.join(packageFolder, arch === "x64" || platform === "win32" ? platform : platform + arch)
    : path.join(companion(`@rescript/${platform}-${arch}`, packageFolder), "bin");
  const bsc = chosenCompiler() ?? path.join(binFolder, "bsc.exe");
  if (!fs.existsSync(bsc)) throw new Failure(`The compiler ${bsc} is missing. Reinstall ReScript.`);
  const runtime = isLegacy
    ? {}
    : { RESCRIPT_RUNTIME: companion("@rescript/runtime", packageFolder) };
  return { version, isLegacy, packageFolder, binFolder, bsc, env: { ...process.env, ...runtime } };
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
  const chosen = process.env.RESCRIPT_BSC_EXE;
  if (!chosen || fs.existsSync(path.join(path.dirname(chosen), STAND_IN_MARK))) return undefined;
  return path.resolve(chosen);
}
