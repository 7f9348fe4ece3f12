// Runs ReScript's own command in the mirror, and shows what it prints as messages about the user's files.
import { spawn, spawnSync, type ChildProcess, type SpawnOptions } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { FORCED_COLOUR, isLock } from "../rescript/project/outputs.ts";
import { has } from "../rescript/project/workspace.ts";
import { discard, SIGNALS } from "../system/leftovers.ts";
import { print, printError, stderrHasColour } from "../system/output.ts";
import { handOver } from "../system/run.ts";
import { ancestors } from "../system/walk.ts";
import { release } from "./head-start.ts";
import type { MirrorLayout } from "./layout.ts";
import type { Lock } from "./lock.ts";
import { relay } from "./messages.ts";

/** A command that prints nothing, as with `--quiet`, is taken to have started after this long. */
const START_MILLISECONDS = 3000;

export interface Run {
  /** The exit status, once the command and all that it started have ended. */
  status: Promise<number>;
  /** Ends the command, and shows nothing more of it. */
  stop: () => Promise<unknown>;
}

/** `onOutput` hears of each piece of output just before it is shown. */
export function runInMirror(
  layout: MirrorLayout,
  { command, args, waiting }: { command: string[]; args: string[]; waiting?: ChildProcess },
  lock: Lock,
  onOutput?: (text: string) => void,
): Run {
  // We hold the only lock that counts here, so any of ReScript's is left from a killed build.
  for (const folder of layout.packages.map((one) => layout.inMirror(one)))
    for (const name of fs.readdirSync(folder).filter(isLock)) discard(path.join(folder, name));

  const cwd = layout.inMirror(layout.project);
  const env = { ...(stderrHasColour() && FORCED_COLOUR), ...gitSettings(layout) };
  let child: ChildProcess | undefined;
  let closed: Promise<unknown> | undefined;
  let hasSpoken: Promise<unknown> | undefined;
  let isStopped = false;
  const showing = (show: (text: string) => void) => (text: string) => {
    if (isStopped || !text) return;
    onOutput?.(text);
    show(text);
  };
  const start = (file: string, words: string[], options: SpawnOptions): ChildProcess => {
    // Some watchers end when their input does, which a pipe makes the moment that we end.
    child = release(waiting, cwd, env) ?? spawn(file, words, { ...options, cwd, stdio: "pipe" });
    lock.shareWith(child);
    relay(layout, child.stdout!, showing(print));
    relay(layout, child.stderr!, showing(printError));
    closed = once(child, "close").catch(() => {});
    hasSpoken = Promise.race([
      closed,
      ...[child.stdout!, child.stderr!].map((stream) => once(stream, "data")),
      delay(START_MILLISECONDS, undefined, { ref: false }),
    ]);
    return child;
  };
  // Some versions exit with 0 on a signal, so we note it ourselves.
  let interrupted: number | undefined;
  const note = (signal: keyof typeof SIGNALS): void => void (interrupted = 128 + SIGNALS[signal]);
  for (const signal of Object.keys(SIGNALS)) process.on(signal, note);
  const [program, ...words] = [...command, ...args];
  const status = handOver(program, words, env, start as typeof spawn).then(async (own) => {
    await closed;
    for (const signal of Object.keys(SIGNALS)) process.off(signal, note);
    return interrupted ?? own;
  });
  const stop = async (): Promise<unknown> => {
    isStopped = true;
    // ReScript's script starts the build tool before it listens for signals. One that came in between
    // would end the script alone, and leave the tool running out of our reach.
    await hasSpoken;
    // On Windows, a signal would end only ReScript's script and its child, and not what that has started.
    // It still serves where `taskkill` is missing or, as in Wine, cannot end a tree.
    const isEnded =
      process.platform === "win32" &&
      spawnSync("taskkill", ["/t", "/f", "/pid", `${child?.pid}`]).status === 0;
    if (!isEnded) child?.kill("SIGINT");
    return status;
  };
  return { status, stop };
}

/** A script that asks Git, as for the commit's name, would find no repository around the mirror. */
function gitSettings({ project, runsPrograms }: MirrorLayout): NodeJS.ProcessEnv {
  const top =
    runsPrograms && !process.env.GIT_DIR && [...ancestors(project)].find((at) => has(at, ".git"));
  return top ? { GIT_DIR: path.join(top, ".git"), GIT_WORK_TREE: top } : {};
}
