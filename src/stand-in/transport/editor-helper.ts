// Without a watcher, each of an editor's requests would start Node. So the first leaves a helper
// behind for those that follow. It ends with the editor, after a pause, or when what it was started
// from is replaced. Whenever it ends, the stand-ins go on alone, and the next one leaves another.
import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { PROGRAMS } from "../../rescript/installation/toolchain.ts";
import { mayHaveAnnotation } from "../../scope/quick-check.ts";
import { unlessFailing } from "../../system/failure.ts";
import { isRunning } from "../../system/leftovers.ts";
import { bundled } from "../../system/package.ts";
import { isSourcePath, readText } from "../../system/source-file.ts";
import { stampOf } from "../../system/stamp.ts";
import { hasHelper, HELPER_VARIABLE, startHelper } from "./helper.ts";
import { loadAnswers } from "./load-answers.ts";
import { isListening } from "./posix-pipes.ts";

export const HELPER_JOB = "helper";

const IDLE_MILLISECONDS = 5 * 60 * 1000;
const CHECK_MILLISECONDS = 1000;

/** Called by a stand-in's own Node, which runs the script `entry` and is the editor's child. */
export function leaveHelper(entry: string, real: string, args: string[]): void {
  const standIns = path.dirname(entry);
  // On Windows the parent is the launcher, so a helper could not tell when its editor has gone.
  if (process.platform === "win32" || HELPER_VARIABLE in process.env || hasHelper(standIns)) return;
  unlessFailing(() => {
    // A project without operators has nothing to gain from a helper.
    const hasOperators = (arg: string): boolean =>
      isSourcePath(arg) && fs.existsSync(arg) && mayHaveAnnotation(readText(arg));
    if (!args.some(hasOperators)) return;
    fs.accessSync(standIns, fs.constants.W_OK);
    const words = [entry, HELPER_JOB, real, String(process.ppid)];
    spawn(process.execPath, words, { detached: true, stdio: "ignore", cwd: "/" })
      .on("error", () => {})
      .unref();
  });
}

/** The helper's own process. */
export function serveEditor(entry: string, real: string, editor: number): void {
  const standIns = path.dirname(entry);
  if (hasHelper(standIns)) return;
  const origins = [bundled("helper.cjs"), real, path.join(standIns, PROGRAMS.bsc)];
  const stamps = (): string => origins.map((origin) => unlessFailing(() => stampOf(origin))).join();
  const started = stamps();
  let lastCall = Date.now();
  const endIfOutdated = (): void => {
    if (stamps() !== started) process.exit();
  };

  const folder = startHelper(standIns, () => {
    endIfOutdated();
    lastCall = Date.now();
  });
  if (!folder) return;
  setInterval(() => {
    const isIdle = Date.now() - lastCall > IDLE_MILLISECONDS;
    if (isIdle || !isRunning(editor) || !isListening(folder)) process.exit();
    endIfOutdated();
  }, CHECK_MILLISECONDS);
  // The request itself will meet any fault, and report it.
  void loadAnswers(true)
    .prepare()
    .catch(() => {});
}
