// Starting Node for ReScript's script takes about as long as filling the mirror. So we start it first,
// and entries/gate.mts has it wait for one line of input, which says where to run.
import { spawn, type ChildProcess } from "node:child_process";
import { pathToFileURL } from "node:url";
import { bundled } from "../system/package.ts";

/** Undefined if the command is not a script for Node. Closing the result's input calls it off. */
export function startEarly([program, ...args]: string[]): ChildProcess | undefined {
  if (program !== process.execPath || process.versions.bun) return undefined;
  const child = spawn(program, ["--import", pathToFileURL(bundled("gate.mjs")).href, ...args]);
  // If it has died, its exit status says so.
  child.stdin.on("error", () => {});
  return child.on("error", () => {});
}

/** Lets it run, with `env` added to its environment. Undefined if it has ended meanwhile. */
export function release(
  child: ChildProcess | undefined,
  cwd: string,
  env: NodeJS.ProcessEnv,
): ChildProcess | undefined {
  if (!child?.pid || child.exitCode !== null || child.signalCode) return undefined;
  child.stdin!.write(`${JSON.stringify({ cwd, env })}\n`);
  return child;
}
