// What `enable` knows and says when a package manager runs it, from one of the hooks.
import fs from "node:fs";
import path from "node:path";
import { isProject } from "../rescript/project/config.ts";
import { printError } from "../system/output.ts";
import { hasHook, HOOKS } from "./hooks.ts";
import { Manifest } from "./manifest.ts";
import { filesWithOperators } from "./workspace.ts";

/** Set for the package manager that `pack` runs. */
export const PACKING_VARIABLE = "RESCRIPT_INFIX_PACKING";

const event = process.env.npm_lifecycle_event ?? "";

export const isHook: boolean = HOOKS.includes(event);

/** Standard output is the package manager's: `npm pack --json` prints its result there. */
export const tell = (line: string): void => printError(`rescript-infix: ${line}\n`);

/** npm hides what `dependencies` prints, and the new Yarn any install script's, unless it fails. */
export function warn(line: string): void {
  tell(line);
  const isHidden =
    event === "dependencies"
      ? process.env.npm_config_foreground_scripts !== "true"
      : event.endsWith("install") && /^yarn\/(?!1\.)/.test(process.env.npm_config_user_agent ?? "");
  if (!isHidden || process.stderr.isTTY) return;
  try {
    const terminal = process.platform === "win32" ? "\\\\.\\CONOUT$" : "/dev/tty";
    fs.writeFileSync(terminal, `\nrescript-infix: ${line}\n`, { flag: "r+" });
  } catch {
    // Nobody is at a terminal.
  }
}

export function warnOfPlainPacking(): void {
  if (!isPacking() || process.env[PACKING_VARIABLE] || !isProject(".")) return;
  const [first, ...others] = filesWithOperators(".").map((file) => path.relative(".", file));
  if (!first) return;
  const files = others.length === 0 ? `${first} has` : `${first} and ${others.length} more have`;
  tell(
    `${files} operators, which a project without rescript-infix cannot build. ` +
      "Run `rescript-infix pack`, and publish the tarball that it writes.",
  );
}

/** True in one script of each run. `prepare` also follows an install. */
function isPacking(): boolean {
  if (event !== "prepare") return event === "prepack";
  // Yarn 1 names its command only in a list of arguments.
  const { npm_command, npm_config_argv = "" } = process.env;
  const command = npm_command ?? /"cooked":\["(\w+)"/.exec(npm_config_argv)?.[1] ?? "";
  return ["pack", "publish", "stage"].includes(command) && !hasHook(Manifest.of("."), "prepack");
}
