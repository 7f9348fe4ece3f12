// One build in the mirror: fill it, run ReScript's own command there, and publish the outputs.
import { spawn, type ChildProcess, type SpawnOptions } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import type { BuildCall } from "../rescript/programs/arguments.ts";
import { FORCED_COLOUR, isLock } from "../rescript/project/outputs.ts";
import { ExitStatus, unlessFailing } from "../system/failure.ts";
import { discard, SIGNALS } from "../system/leftovers.ts";
import { print, printError, stderrHasColour } from "../system/output.ts";
import { handOver } from "../system/run.ts";
import { fill } from "./fill.ts";
import { homeOf, MirrorLayout } from "./layout.ts";
import { withLock } from "./lock.ts";
import { relay } from "./messages.ts";
import { publish, publishForEditor, stateFoldersOf, withdraw } from "./publish.ts";
import { readRecord, removeMirror, writeRecord } from "./record.ts";

export interface MirrorBuild extends BuildCall {
  project: string;
  /** The program and first arguments of ReScript's command. */
  command: string[];
  version: string;
}

export interface Watcher {
  onFolder: (folder: string) => void;
  /** Whether the build is worth running even though no file has changed. */
  isDue: boolean;
}

/** Gives the exit status, or undefined if a `watcher` found nothing to do. */
export function build(call: MirrorBuild, watcher?: Watcher): Promise<number | undefined> {
  return withLock(homeOf(call.project), async (share) => {
    const layout = new MirrorLayout(call.project, watcher?.onFolder ?? (() => {}));
    const record = readRecord(layout, `${call.version} ${call.command.at(-1)}`);
    if (record.isNew) introduce(layout, call);
    const { hasChanged, hasErrors, report } = fill(layout, record);
    if (record.isNew) writeRecord(layout, record);
    if (watcher && !watcher.isDue && !hasChanged && !hasErrors) return undefined;
    printError(report);

    let status = hasErrors ? ExitStatus.Fault : await runInMirror(layout, call, share);
    // A build that a signal ended may have left a file half written.
    const obstacles = hasErrors || status > 128 ? [] : publish(layout, record);
    writeRecord(layout, record);
    for (const message of obstacles) printError(`rescript-infix: ${message}\n`);
    if (obstacles.length > 0) status ||= ExitStatus.Fault;
    unlessFailing(() => publishForEditor(layout, report));
    return status;
  });
}

function introduce(layout: MirrorLayout, { version }: MirrorBuild): void {
  fs.writeFileSync(path.join(homeOf(layout.project), ".gitignore"), "*\n");
  printError(
    `rescript-infix: Building with ReScript ${version} through a mirror of the project, in which operators are plain calls. The editor is limited on this route.\n`,
  );
}

async function runInMirror(
  layout: MirrorLayout,
  { command, args }: MirrorBuild,
  share: (pid: number) => void,
): Promise<number> {
  // We hold the only lock that counts here, so any of ReScript's is left from a killed build.
  for (const folder of layout.packages.map((one) => layout.inMirror(one)))
    for (const name of fs.readdirSync(folder).filter(isLock)) discard(path.join(folder, name));

  let closed: Promise<unknown> | undefined;
  const start = (program: string, words: string[], options: SpawnOptions): ChildProcess => {
    const cwd = layout.inMirror(layout.project);
    const child = spawn(program, words, { ...options, cwd, stdio: ["inherit", "pipe", "pipe"] });
    if (child.pid) share(child.pid);
    relay(layout, child.stdout, print);
    relay(layout, child.stderr, printError);
    closed = once(child, "close").catch(() => {});
    return child;
  };
  // Some versions exit with 0 on a signal, so we note it ourselves.
  let interrupted: number | undefined;
  const note = (signal: keyof typeof SIGNALS): void => void (interrupted = 128 + SIGNALS[signal]);
  for (const signal of Object.keys(SIGNALS)) process.on(signal, note);
  const env = stderrHasColour() ? FORCED_COLOUR : {};
  const status = await handOver(
    command[0],
    [...command.slice(1), ...args],
    env,
    start as typeof spawn,
  );
  await closed;
  for (const signal of Object.keys(SIGNALS)) process.off(signal, note);
  return interrupted ?? status;
}

/** Removes the mirror and what only it knew of, and leaves the rest to ReScript, in the project. */
export function clean({ project, command, args, version }: MirrorBuild): Promise<number> {
  return withLock(homeOf(project), async () => {
    const layout = new MirrorLayout(project, () => {});
    const record = readRecord(layout, `${version} ${command.at(-1)}`);
    // ReScript finds outputs by its own state, which is in the mirror.
    for (const [file, stamps] of Object.entries(record.outputs)) withdraw(file, stamps);
    removeMirror(layout);
    for (const folder of layout.packages.flatMap(stateFoldersOf))
      fs.rmSync(folder, { recursive: true, force: true });
    return handOver(command[0], [...command.slice(1), ...args]);
  });
}
