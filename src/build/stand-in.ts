// The folder of programs that stands in for the compiler's own. The build runs its `bsc.exe`, and
// the official language server, which learns the folder from the build, looks there for the rest.
import fs from "node:fs";
import path from "node:path";
import { ANALYSIS_PROGRAM, STAND_IN_MARK, type Toolchain } from "../compiler/toolchain.ts";
import { makeFolder, replace, writeAtomically } from "../system/atomic-write.ts";
import { attempt } from "../system/failure.ts";
import { bundled, VERSION } from "../system/package.ts";
import analysisScript from "./sh/analysis.sh";
import bscScript from "./sh/bsc.sh";
import commonScript from "./sh/common.sh";

const EXECUTABLE = 0o755;

const shellQuote = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

/** Gives the path of the stand-in `bsc.exe`. Files that are already right are not touched. */
export function writeStandIns(folder: string, toolchain: Toolchain): string {
  const { version, binFolder, bsc, isLegacy, env } = toolchain;
  const at = (name: string): string => path.join(folder, name);
  // ReScript cleans the build when this text changes, which is right for a new version of either.
  const script = (real: string, ...parts: string[]): string =>
    [
      "#!/bin/sh",
      `versions=${shellQuote(`rescript-infix ${VERSION}, ReScript ${version}`)}`,
      `real=${shellQuote(real)}`,
      ...parts,
    ].join("\n");
  const entry = `entry=${shellQuote(bundled("stand-in"))}`;

  makeFolder(folder);
  ensureFile(at(STAND_IN_MARK), "rescript-infix writes this folder on each build.\n");
  ensureFile(at(".gitignore"), "*\n");
  ensureFile(at("bsc.exe"), script(bsc, entry, commonScript, bscScript), EXECUTABLE);
  ensureLink(at("node"), process.execPath);

  for (const name of fs.readdirSync(binFolder)) {
    const real = path.join(binFolder, name);
    if (!name.endsWith(".exe") || name === "bsc.exe") continue;
    if (name === ANALYSIS_PROGRAM) {
      ensureFile(at(name), script(real, entry, commonScript, analysisScript), EXECUTABLE);
    } else if (name !== "rescript.exe") {
      ensureLink(at(name), real);
    } else if (isLegacy) {
      // It runs the `bsc.exe` beside its own real path, so a link would not do.
      ensureFile(at(name), fs.readFileSync(real), EXECUTABLE);
    } else {
      const settings = `RESCRIPT_BSC_EXE=${shellQuote(at("bsc.exe"))} RESCRIPT_RUNTIME=${shellQuote(env.RESCRIPT_RUNTIME!)}`;
      ensureFile(at(name), script(real, `export ${settings}`, 'exec "$real" "$@"\n'), EXECUTABLE);
    }
  }
  return at("bsc.exe");
}

function ensureFile(file: string, content: string | Buffer, mode?: number): void {
  const existing = fs.lstatSync(file, { throwIfNoEntry: false });
  const isRunnable = mode === undefined || ((existing?.mode ?? 0) & 0o100) !== 0;
  if (existing?.isFile() && isRunnable && fs.readFileSync(file).equals(Buffer.from(content)))
    return;
  // Writing through a link would change the installed compiler.
  if (existing?.isSymbolicLink()) fs.rmSync(file, { force: true });
  writeAtomically(file, content, mode);
}

function ensureLink(link: string, target: string): void {
  const isLink = fs.lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink();
  if (isLink && fs.readlinkSync(link) === target) return;
  attempt(`write ${link}`, () => replace(link, (temporary) => fs.symlinkSync(target, temporary)));
}
