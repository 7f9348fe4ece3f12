// The Node scripts behind ReScript's commands. This is loaded into every Node process under `exec`.
import { realPath } from "../../system/real-path.ts";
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
  return name ? { packageFolder, name, builds: /^rescript(-legacy)?$/.test(name) } : undefined;
}

/** Whether a build that this process starts is `rescript.exe`'s own, and not ninja's. */
export const buildsNatively = ({ has }: Toolchain): boolean =>
  has.nativeBuildTool && runningCommand()?.name !== "rescript-legacy";

/** Node's arguments to run ReScript 11's `rescript` script, which spells `watch` as `build -w`. */
export const buildScript = ({ packageFolder }: Toolchain, args: string[]): string[] => [
  `${packageFolder}/rescript`,
  ...(args[0] === "watch" ? ["build", "-w", ...args.slice(1)] : args),
];
