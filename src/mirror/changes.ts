// Notices changes in the user's folders.
import fs from "node:fs";
import path from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { attempt } from "../system/failure.ts";
import { mayBeCopied } from "./fill.ts";

/** Long enough for an editor's save, which may take several steps, to finish. */
const SETTLING_MILLISECONDS = 4;

interface Watch {
  watcher: fs.FSWatcher;
  /** Tells the folder from another that takes its place, as when Git switches branches. */
  identity: string | undefined;
}

export class Changes {
  private readonly watches = new Map<string, Watch>();
  private changed = Promise.resolve();

  /** Has `next` return, as a change does. */
  wake = (): void => {};

  /** Runs `scan`, which names each folder to watch before it reads it. So no change is missed. */
  watchDuring<Result>(scan: (onFolder: (folder: string) => void) => Result): Result {
    this.changed = new Promise((resolve) => (this.wake = resolve));
    const unwanted = new Set(this.watches.keys());
    const result = scan((folder) => {
      unwanted.delete(folder);
      attempt(`watch ${folder}`, () => this.watch(folder));
    });
    // A scan that throws may not have come to every folder, so then the others stay watched.
    for (const folder of unwanted) {
      this.watches.get(folder)!.watcher.close();
      this.watches.delete(folder);
    }
    return result;
  }

  /** Waits for the first change since the last scan. */
  async next(): Promise<void> {
    await this.changed;
    await delay(SETTLING_MILLISECONDS);
  }

  /** A watcher is kept while its folder is, since on macOS a new one misses the saves of its first moments. */
  private watch(folder: string): void {
    const { ino, birthtimeMs } = fs.statSync(folder);
    const [identity, earlier] = [`${ino} ${birthtimeMs}`, this.watches.get(folder)];
    if (earlier?.identity === identity) return;
    const watcher = fs.watch(folder, (_, name) => {
      // This reports the folder's own end. Its successor may get its number, and have no time of birth.
      if (name === path.basename(folder)) watch.identity = undefined;
      // Our own outputs are files too, and a name without a dot may be a folder.
      if (
        !name ||
        !watch.identity ||
        mayBeCopied(name) ||
        !/\.([cm]?js|[jt]sx?|map)$|^\./.test(name)
      )
        this.wake();
    });
    const watch: Watch = { watcher, identity };
    watcher.on("error", () => {
      watch.identity = undefined;
      this.wake();
    });
    this.watches.set(folder, watch);
    earlier?.watcher.close();
  }
}
