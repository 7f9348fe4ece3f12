// Chooses how ReScript is to build: through our stand-ins, or else through a mirror of the project.
import path from "node:path";
import { needsMirror, usesMirror } from "../mirror/site.ts";
import { isBuildCommand } from "../rescript/installation/commands.ts";
import { readCommandLine } from "../rescript/programs/arguments.ts";
import { findProject, isProject } from "../rescript/project/config.ts";
import { unlessFailing } from "../system/failure.ts";

/** `clean` follows the last build, since the variable that forced a mirror may have been set for that alone. */
function goesToMirror(args: string[], folder: string): boolean {
  if (needsMirror(folder)) return true;
  const project = readCommandLine(args).command === "clean" && findProject(folder);
  return Boolean(project && unlessFailing(() => usesMirror(project)));
}

/** Runs `rescript` with `args`, and with operators on. */
export async function runReScript(args: string[]): Promise<number> {
  return goesToMirror(args, readCommandLine(args).words.find(isProject) ?? ".")
    ? (await import("../mirror/command.ts")).mirrorCommand(args)
    : (await import("../stand-in/launch.ts")).rescriptCommand(args);
}

/** A mirror serves only ReScript's own build commands, since it cannot catch what a tool starts. */
export async function runTool(program: string, args: string[]): Promise<number> {
  const name = path.parse(program).name;
  return isBuildCommand(name) && goesToMirror(args, ".")
    ? (await import("../mirror/command.ts")).mirrorCommand(args, name)
    : (await import("../stand-in/launch.ts")).execCommand(program, args);
}
