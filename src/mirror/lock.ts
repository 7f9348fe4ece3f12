// Lets one build at a time use a mirror. Each that wants to leaves a file with its process id, and
// goes ahead if it sees no other's. So a killed build leaves nothing that must be cleared by hand.
import fs from "node:fs";
import path from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { makeFolder } from "../system/atomic-write.ts";
import { attempt } from "../system/failure.ts";
import { discard, isRunning, ownerOf, sweep } from "../system/leftovers.ts";
import { printError } from "../system/output.ts";

/** Roughly two seconds. */
const TRIES_IN_SILENCE = 30;

const claimOf = (home: string, pid: number): string =>
  path.join(home, `.rescript-infix-${pid}-claim`);

/** `work` calls `share` with each process that it starts, which may outlive this one. */
export async function withLock<Result>(
  home: string,
  work: (share: (pid: number) => void) => Promise<Result>,
): Promise<Result> {
  makeFolder(home);
  const claims: string[] = [];
  const claim = (pid: number): void => {
    claims.push(claimOf(home, pid));
    attempt(`write in ${home}`, () => fs.writeFileSync(claims.at(-1)!, ""));
  };
  const release = (): void => claims.splice(0).forEach(discard);

  for (let tries = 1; ; tries++) {
    claim(process.pid);
    const owners = fs.readdirSync(home).flatMap((name) => ownerOf(name) ?? []);
    const other = owners.find((pid) => pid !== process.pid && isRunning(pid));
    if (other === undefined) break;
    release();
    if (tries === TRIES_IN_SILENCE)
      printError(`Waiting for another build of this project, process ${other}.\n`);
    await delay(20 + 100 * Math.random());
  }
  try {
    sweep(home);
    return await work(claim);
  } finally {
    release();
  }
}
