// Starts ReScript, or a tool that starts it, with operators on: `build`, `watch` and `exec`.
import path from "node:path";
import { pathToFileURL } from "node:url";
import { buildScript } from "../rescript/installation/commands.ts";
import { findToolchain } from "../rescript/installation/toolchain.ts";
import { bundled } from "../system/package.ts";
import { handOver } from "../system/run.ts";
import { folderNamedIn, prepareBuildRun, runBuildTool } from "./build-run.ts";

/** The preload module as a URL, since a path may hold spaces or quotes that break NODE_OPTIONS. */
const preload = (): string => pathToFileURL(bundled("preload.mjs")).href;

/** How each runtime is told to load a module first. */
const PRELOADING = { NODE_OPTIONS: "--import", BUN_OPTIONS: "--preload" };

const editOptions = (
  env: NodeJS.ProcessEnv,
  edit: (options: string, ours: string) => string,
): NodeJS.ProcessEnv =>
  Object.fromEntries(
    Object.entries(PRELOADING).map(([name, option]) => [
      name,
      edit(env[name] ?? "", `${option}=${preload()}`).trim(),
    ]),
  );

export const withoutPreload = (env: NodeJS.ProcessEnv): NodeJS.ProcessEnv => ({
  ...env,
  ...editOptions(env, (options, ours) => options.replaceAll(ours, "")),
});

/** Runs `rescript` with `args`, and with operators on. */
export function rescriptCommand(args: string[]): Promise<number> {
  const toolchain = findToolchain(folderNamedIn(args));
  if (toolchain.has.nativeBuildTool) return runBuildTool(toolchain, args);
  return handOver(process.execPath, ["--import", preload(), ...buildScript(toolchain, args)]);
}

export async function execCommand(program: string, args: string[]): Promise<number> {
  const toolchain = findToolchain(".");
  // A tool that starts the native programs finds us by `env`, and one that runs ReScript's commands
  // by the preload. The tool may keep running while files change, so it counts as a watcher.
  const { env, standIns } = prepareBuildRun(toolchain, ["watch"]);
  const isNative = path.dirname(path.resolve(program)) === toolchain.binFolder;
  const { runUserCommand } = await import("../system/user-command.ts");
  return runUserCommand(
    isNative ? path.join(standIns.folder, path.basename(program)) : program,
    args,
    { ...env, ...editOptions(process.env, (options, ours) => `${options} ${ours}`) },
  );
}
