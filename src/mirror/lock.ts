// Lets one build at a time use a mirror. Each that wants to leaves a file with its process id, and
// goes ahead if it sees no other's. So a killed build leaves nothing that must be cleared by hand.
import type { ChildProcess } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { makeFolder } from "../system/atomic-write.ts";
import { attempt, Failure, unlessFailing } from "../system/failure.ts";
import { discard, isRunning, ownerOf, sweep } from "../system/leftovers.ts";
import { printError } from "../system/output.ts";

/** Roughly two seconds. */
const TRIES_IN_SILENCE = 30;

const claimOf = (home: string, pid: number): string =>
  path.join(home, `.rescript-infix-${pid}-claim`);

/** The end of the name of a claim that lasts as long as its process. */
const LASTING = "-kept";

/** The process id of the watcher that holds the lock, if one does. */
export const watcherOf = (home: string): number | undefined =>
  (unlessFailing(() => fs.readdirSync(home)) ?? [])
    .flatMap((name) => ownerOf(name) ?? [])
    .find((pid) => fs.existsSync(claimOf(home, pid) + LASTING) && isRunning(pid));

export interface Lock {
  /** Lets a process that we started, and that may outlive us, hold the lock too, till it ends. */
  shareWith: (child: ChildProcess) => void;
  /** Tells other builds that there is no use in waiting. */
  keep: () => void;
}

export async function withLock<Result>(
  home: string,
  work: (lock: Lock) => Promise<Result>,
): Promise<Result> {
  const claims: string[] = [];
  const claim = (pid: number, end = ""): void => {
    claims.push(claimOf(home, pid) + end);
    attempt(`write in ${home}`, () => fs.writeFileSync(claims.at(-1)!, ""));
  };
  const shareWith = (child: ChildProcess): void => {
    if (!child.pid) return;
    claim(child.pid);
    child.on("close", () => discard(claimOf(home, child.pid!)));
  };
  const release = (): void => claims.splice(0).forEach(discard);

  for (let tries = 1; ; tries++) {
    // `clean` deletes the folder, perhaps while we wait.
    makeFolder(home);
    claim(process.pid);
    const owners = fs.readdirSync(home).flatMap((name) => ownerOf(name) ?? []);
    const others = owners.filter((pid) => pid !== process.pid && isRunning(pid));
    if (others.length === 0) break;
    release();
    const watcher = watcherOf(home);
    if (watcher)
      throw new Failure(`A watcher is already building this project, process ${watcher}.`);
    if (tries === TRIES_IN_SILENCE)
      printError(`Waiting for another build of this project, process ${others[0]}.\n`);
    await delay(20 + 100 * Math.random());
  }
  try {
    sweep(home);
    return await work({ shareWith, keep: () => claim(process.pid, LASTING) });
  } finally {
    release();
  }
}
