// Detects whether a package manager's hook is running `enable`, and prints the notices for that.
import fs from "node:fs";
import path from "node:path";
import { isProject } from "../rescript/project/config.ts";
import { printError } from "../system/output.ts";
import { hasHook, HOOKS } from "./hooks.ts";
import { Manifest } from "./manifest.ts";
import { filesWithOperators } from "./workspace.ts";

/** `pack` sets this for the package manager that it runs, so that our hook gives no warning. */
export const PACKING_VARIABLE = "RESCRIPT_INFIX_PACKING";

const event = process.env.npm_lifecycle_event ?? "";

export const isHook: boolean = HOOKS.includes(event);

/** Prints on standard error, since `npm pack --json` needs standard output for its result. */
export const tell = (line: string): void => printError(`rescript-infix: ${line}\n`);

/** Like `tell`, but also writes to the terminal where npm or Yarn hides a script's output. */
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

/** Whether this script is the one that should warn during a `pack` or `publish`. */
function isPacking(): boolean {
  if (event !== "prepare") return event === "prepack";
  // Yarn 1 names its command only in a list of arguments.
  const { npm_command, npm_config_argv = "" } = process.env;
  const command = npm_command ?? /"cooked":\["(\w+)"/.exec(npm_config_argv)?.[1] ?? "";
  return ["pack", "publish", "stage"].includes(command) && !hasHook(Manifest.of("."), "prepack");
}
