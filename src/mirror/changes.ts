// Notices changes in the user's folders.
import fs from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { attempt } from "../system/failure.ts";
import { isCopied } from "./fill.ts";

/** Long enough for an editor's save, which may take several steps, to finish. */
const SETTLING_MILLISECONDS = 4;

export class Changes {
  private watchers = new Map<string, fs.FSWatcher>();
  private changed = Promise.resolve();

  /** Has `next` return, as a change does. */
  wake = (): void => {};

  /** Runs `scan`, which names each folder to watch before it reads it. So no change is missed. */
  watchDuring<Result>(scan: (onFolder: (folder: string) => void) => Result): Result {
    this.changed = new Promise((resolve) => (this.wake = resolve));
    const onChange = (_: unknown, name?: string | null): void => {
      // Our own outputs are files too, and a name without a dot may be a folder.
      if (!name || isCopied(name) || !/\.([cm]?js|[jt]sx?|map)$|^\./.test(name)) this.wake();
    };
    // Each folder is watched anew, since switching branches may have replaced it by another.
    const [earlier, renewed] = [new Map(this.watchers), new Set<string>()];
    const result = scan((folder) => {
      if (renewed.has(folder)) return;
      const watcher = attempt(`watch ${folder}`, () => fs.watch(folder, onChange));
      earlier.get(folder)?.close();
      this.watchers.set(folder, watcher.on("error", onChange));
      renewed.add(folder);
    });
    // A scan that throws may not have come to every folder, so then the others stay watched.
    for (const [folder, watcher] of earlier)
      if (!renewed.has(folder) && this.watchers.delete(folder)) watcher.close();
    return result;
  }

  /** Waits for the first change since the last scan. */
  async next(): Promise<void> {
    await this.changed;
    await delay(SETTLING_MILLISECONDS);
  }
}
