// One build in the mirror: fill it, run ReScript's own command there, and publish the outputs.
import type { ChildProcess } from "node:child_process";
import fs from "node:fs";
import type { BuildArguments } from "../rescript/programs/arguments.ts";
import { rereadSourceFolders } from "../rescript/project/build-folder.ts";
import { ExitStatus } from "../system/failure.ts";
import { postponeOptimiser } from "../system/optimiser.ts";
import { printError } from "../system/output.ts";
import { retireEarlierMirror } from "../upgrades/earlier-mirror.ts";
import { carryBack } from "./by-products.ts";
import { Filling } from "./fill.ts";
import { holdsMirror, startAfresh } from "./home.ts";
import { MirrorLayout } from "./layout.ts";
import { withLock } from "./lock.ts";
import { publish, withdraw, writtenIn } from "./publish.ts";
import { emptyRecord, readRecord, writeRecord, type MirrorRecord } from "./record.ts";
import { runInMirror } from "./run.ts";
import type { Site } from "./site.ts";
import { warningsFor } from "./twins.ts";

export interface MirrorBuild extends BuildArguments, Site {
  /** The program and first arguments of ReScript's command. */
  command: string[];
  /** That command, if it has been started and is waiting; see head-start.ts. */
  waiting?: ChildProcess;
}

/** The mirror as it was last filled. */
export interface Filled {
  layout: MirrorLayout;
  record: MirrorRecord;
  filling: Filling;
}

/** Gives the exit status. */
export async function build(job: MirrorBuild): Promise<number> {
  postponeOptimiser();
  const outcome = await withLock(job.home, async (lock) => {
    const layout = new MirrorLayout(job);
    const record = openMirror(job, layout);
    const filled = { layout, record, filling: new Filling(layout, record) };
    fill(filled);
    const run = runInMirror(layout, job, lock);
    showWarnings(filled);
    const status = await run.status;
    // A build that a signal ended may have left a file half written.
    const isWhole = status > 128 || deliver(filled, status === 0 ? "success" : "failure");
    return status || (isWhole ? ExitStatus.Success : ExitStatus.Fault);
  });
  if (outcome === ExitStatus.Success) await afterBuild(job);
  return outcome;
}

/** Gives the record, and empties a mirror that cannot be trusted. The caller holds the lock. */
export function openMirror(job: MirrorBuild, layout: MirrorLayout, isQuiet = false): MirrorRecord {
  const { root, home, version, command } = job;
  const compiler = [version, ...command.slice(-1)].join(" ");
  const known = readRecord(root);
  // ReScript 12 does not write an output again that something has deleted, such as a cache cleaner.
  const isIntact = ({ outputs }: MirrorRecord): boolean =>
    Object.keys(outputs).every(
      (file) => !outputs[file].mirror || fs.existsSync(layout.inMirror(file)),
    );
  // Whoever has deleted all outputs wants everything compiled anew, as after a change of a PPX.
  const isCleaned = ({ outputs }: MirrorRecord): boolean =>
    Object.keys(outputs).length > 0 && !Object.keys(outputs).some(fs.existsSync);
  if (known && holdsMirror(home, root, compiler) && isIntact(known) && !isCleaned(known))
    return known;

  startAfresh(home, root, compiler);
  const record = known ?? emptyRecord(root);
  for (const [file, own] of retireEarlierMirror(root, layout.packages))
    record.outputs[file] ??= { own, mirror: "" };
  for (const stamps of Object.values(record.outputs)) stamps.mirror = "";
  writeRecord(record, home);
  if (!isQuiet)
    printError(
      `rescript-infix: Building with ReScript ${version} through a mirror of the project, in which operators are plain calls.\n`,
    );
  return record;
}

export function fill({ layout, filling }: Filled): void {
  filling.apply();
  if (filling.change === "other")
    for (const folder of layout.packages) rereadSourceFolders(layout.inMirror(folder));
}

export const showWarnings = ({ layout, record, filling }: Filled): void =>
  printError(warningsFor(record, filling.fresh, layout.sources));

/**
 * Publishes what the build wrote. Gives false if any of it could not be. Without an `end`, the build
 * may still be running, and what its programs have written so far is left to them.
 */
export function deliver({ layout, record, filling }: Filled, end?: "success" | "failure"): boolean {
  const written = writtenIn(layout, layout.runsPrograms ? filling.linked : undefined);
  if (end === "success")
    for (const copy of Object.values(record.copies)) copy.isUnbuilt = undefined;
  try {
    // This comes first, since `A.js` and `a.js` are one file on macOS and Windows.
    withdraw(layout, record, written, end === "success");
    const faults = publish(layout, record, written);
    if (end) faults.push(...carryBack(layout, written, filling.linked));
    for (const message of faults) printError(`rescript-infix: ${message}\n`);
    return faults.length === 0;
  } finally {
    writeRecord(record);
  }
}

/** ReScript would run this in the mirror, before the outputs are in place. It splits it as we do. */
export async function afterBuild({ afterBuild: line }: MirrorBuild): Promise<void> {
  if (!line) return;
  const [program, ...args] = line.trim().split(/\s+/);
  await (await import("../system/user-command.ts")).runUserCommand(program, args, {});
}
