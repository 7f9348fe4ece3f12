// One build in the mirror: fill it, run ReScript's own command there, and publish the outputs.
import fs from "node:fs";
import path from "node:path";
import type { BuildArguments } from "../rescript/programs/arguments.ts";
import { ExitStatus, unlessFailing } from "../system/failure.ts";
import { printError } from "../system/output.ts";
import { handOver } from "../system/run.ts";
import { fill, type Filling } from "./fill.ts";
import { homeOf, MirrorLayout } from "./layout.ts";
import { withLock } from "./lock.ts";
import { publish, publishForEditor, stateFoldersOf, withdraw } from "./publish.ts";
import { readRecord, removeMirror, writeRecord, type MirrorRecord } from "./record.ts";
import { runInMirror } from "./run.ts";

export interface MirrorBuild extends BuildArguments {
  project: string;
  /** The program and first arguments of ReScript's command. */
  command: string[];
  version: string;
}

/** The mirror as it was last filled. */
export interface Filled extends Filling {
  layout: MirrorLayout;
  record: MirrorRecord;
}

/** Gives the exit status. */
export async function build(job: MirrorBuild): Promise<number> {
  const outcome = await withLock(homeOf(job.project), async (lock) => {
    const filled = refresh(job);
    printError(filled.report);
    const status = filled.hasErrors
      ? ExitStatus.Fault
      : await runInMirror(filled.layout, [...job.command, ...job.args], lock).status;
    // A build that a signal ended may have left a file half written.
    const isWhole = status > 128 || deliver(filled);
    return status || (isWhole ? ExitStatus.Success : ExitStatus.Fault);
  });
  if (outcome === ExitStatus.Success) await afterBuild(job);
  return outcome;
}

/** `clean` must find the record by the same key as the build that wrote it. */
const recordFor = (
  layout: MirrorLayout,
  { version, command }: MirrorBuild,
): ReturnType<typeof readRecord> => readRecord(layout, `${version} ${command.at(-1)}`);

export function refresh(job: MirrorBuild, onFolder: (folder: string) => void = () => {}): Filled {
  const layout = new MirrorLayout(job.project, onFolder);
  const record = recordFor(layout, job);
  if (record.isNew) introduce(layout, job);
  const filling = fill(layout, record);
  if (record.isNew) writeRecord(layout, record);
  return { ...filling, layout, record };
}

/** Publishes what the build wrote. Gives false if a file of the user's is in the way of any of it. */
export function deliver({ layout, record, report, hasErrors }: Filled): boolean {
  const obstacles = hasErrors ? [] : publish(layout, record);
  writeRecord(layout, record);
  for (const message of obstacles) printError(`rescript-infix: ${message}\n`);
  unlessFailing(() => publishForEditor(layout, report));
  return obstacles.length === 0;
}

/** ReScript would run this in the mirror, before the outputs are in place. It splits it as we do. */
export async function afterBuild({ afterBuild: line }: MirrorBuild): Promise<void> {
  if (!line) return;
  const [program, ...args] = line.trim().split(/\s+/);
  await (await import("../system/user-command.ts")).runUserCommand(program, args, {});
}

function introduce(layout: MirrorLayout, { version }: MirrorBuild): void {
  fs.writeFileSync(path.join(homeOf(layout.project), ".gitignore"), "*\n");
  printError(
    `rescript-infix: Building with ReScript ${version} through a mirror of the project, in which operators are plain calls. The editor is limited on this route.\n`,
  );
}

/** Removes the mirror and what only it knew of, and leaves the rest to ReScript, in the project. */
export function clean(job: MirrorBuild): Promise<number> {
  const { project, command, args } = job;
  return withLock(homeOf(project), async () => {
    const layout = new MirrorLayout(project, () => {});
    const record = recordFor(layout, job);
    // ReScript finds outputs by its own state, which is in the mirror.
    for (const [file, stamps] of Object.entries(record.outputs)) withdraw(file, stamps);
    removeMirror(layout);
    for (const folder of layout.packages.flatMap(stateFoldersOf))
      fs.rmSync(folder, { recursive: true, force: true });
    return handOver(command[0], [...command.slice(1), ...args]);
  });
}
