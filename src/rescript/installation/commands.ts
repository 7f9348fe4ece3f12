// The Node scripts behind ReScript's commands. This is loaded into every Node process under `exec`.
import path from "node:path";
import { loadNow } from "../../system/package.ts";
import { realPath } from "../../system/real-path.ts";
import { readText } from "../../system/source-file.ts";
import type { Toolchain } from "./toolchain.ts";

const SCRIPT = /^(.*[\\/]rescript)[\\/](?:cli[\\/]([\w-]+)\.js|(rescript|bsc))$/;

interface Command {
  packageFolder: string;
  name: string;
  /** Whether it starts a build tool, as opposed to `bsc` or `rescript-tools`. */
  builds: boolean;
}

/** The command that this process is running, if it is one of ReScript's. */
export function runningCommand(): Command | undefined {
  const [, packageFolder, script, name = script] =
    SCRIPT.exec(realPath(process.argv[1] ?? "")) ?? [];
  return name ? { packageFolder, name, builds: isBuildCommand(name) } : undefined;
}

/** Whether a build that this process starts is `rescript.exe`'s own, and not ninja's. */
export const buildsNatively = ({ has }: Toolchain): boolean =>
  has.nativeBuildTool && runningCommand()?.name !== "rescript-legacy";

/** Node's arguments to run ReScript 11's `rescript` script, which spells `watch` as `build -w`. */
export const buildScript = ({ packageFolder }: Toolchain, args: string[]): string[] => [
  `${packageFolder}/rescript`,
  ...(args[0] === "watch" ? ["build", "-w", ...args.slice(1)] : args),
];

/**
 * Lets `route` see the arguments of ReScript 11's `rescript format` first, which its script runs in this
 * process. `route` gives the compiler with which the script is then to go on.
 */
export function interceptFormat({ packageFolder }: Toolchain, route: () => Promise<string>): void {
  type Main = (args: string[], buildTool: string, compiler: string) => Promise<void>;
  const script = loadNow<{ main: Main }>(`${packageFolder}/scripts/rescript_format.js`);
  const { main } = script;
  script.main = async (args, buildTool) => main(args, buildTool, await route());
}

/** How `rescript format` exits if a file needs formatting, and if it cannot format one. */
export const formatStatuses = ({ has }: Toolchain): { unformatted: number; failed: number } =>
  has.nativeBuildTool ? { unformatted: 1, failed: 1 } : { unformatted: 3, failed: 2 };

/** The program and arguments that start one of the commands in ReScript's package.json. */
export function commandIn(packageFolder: string, name: string): string[] | undefined {
  const script: unknown = JSON.parse(readText(path.join(packageFolder, "package.json"))).bin?.[
    name
  ];
  if (typeof script !== "string") return undefined;
  const file = path.join(packageFolder, script);
  // Windows cannot start a script by itself.
  const isScript =
    /\.[cm]?js$/.test(file) || (!file.endsWith(".exe") && /^#!.*\bnode\b/.test(readText(file)));
  return isScript ? [process.execPath, file] : [file];
}

/** The names of ReScript's commands that build a project. */
export const isBuildCommand = (name: string): boolean => /^rescript(-legacy)?$/.test(name);
