// Runs a command that the user typed. On Windows that is often a `.cmd` file, whose arguments must
// be escaped, or cmd.exe would read them as code.
import crossSpawn from "cross-spawn";
import fs from "node:fs";
import path from "node:path";
import which from "which";
import { wrongCall } from "./failure.ts";
import { handOver } from "./run.ts";

/** Matches the `.cmd` file that npm writes for a plain Node script, and captures that script. */
const NPM_WRAPPER =
  /^@ECHO off\s[^]*\sCALL :find_dp0\s+IF EXIST "%dp0%\\node\.exe"[^]*"%_prog%" +"%dp0%\\([^"]+)" %\*\s*$/;

export function runUserCommand(
  program: string,
  args: string[],
  env: NodeJS.ProcessEnv,
): Promise<number> {
  const file = process.platform === "win32" ? which.sync(program, { nothrow: true }) : null;
  if (file && /\.(cmd|bat)$/i.test(file)) {
    // Running the script directly also avoids cmd.exe's limits: 8,191 characters, and one line.
    const script = NPM_WRAPPER.exec(fs.readFileSync(file, "utf8"))?.[1];
    if (script) return handOver(process.execPath, [path.resolve(file, "..", script), ...args], env);
    if (args.some((arg) => /[\r\n]/.test(arg)))
      throw wrongCall(`Cannot run ${file}: a batch file takes no argument with a line break.`);
  }
  return handOver(program, args, env, crossSpawn as Parameters<typeof handOver>[3]);
}
