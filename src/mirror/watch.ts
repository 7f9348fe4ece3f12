// Builds again after each change. ReScript's own watcher would have to tell us when it is done, so
// that outputs could be copied, and each version says that differently. A single build just exits.
import fs from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { attempt, ExitStatus } from "../system/failure.ts";
import type { Watcher } from "./build.ts";
import { isCopied } from "./fill.ts";

/** Long enough for an editor's save, which may take several steps, to finish. */
const SETTLING_MILLISECONDS = 8;

/** Runs until a signal ends the process. `buildOnce` reports its own failures. */
export async function watch(
  buildOnce: (watcher: Watcher) => Promise<number | undefined>,
): Promise<never> {
  let watchers = new Map<string, fs.FSWatcher>();
  let changed = (): void => {};
  const onChange = (_: string, name: string | null): void => {
    // Our own outputs are files too, and a name without a dot may be a folder.
    if (!name || isCopied(name) || !/\.([cm]?js|[jt]sx?|map)$|^\./.test(name)) changed();
  };

  for (let isDue = true; ;) {
    const nextChange = new Promise<void>((resolve) => (changed = resolve));
    // Each folder is watched anew, since switching branches may have replaced it by another.
    const earlier = watchers;
    watchers = new Map();
    const onFolder = (folder: string): void => {
      if (watchers.has(folder)) return;
      watchers.set(
        folder,
        attempt(`watch ${folder}`, () => fs.watch(folder, onChange).on("error", changed)),
      );
    };

    const status = await buildOnce({ onFolder, isDue });
    if (status !== undefined) isDue = status !== ExitStatus.Success;
    for (const [folder, watcher] of earlier) {
      // After a failure, we may not have come to every folder.
      if (status && !watchers.has(folder)) watchers.set(folder, watcher);
      else watcher.close();
    }
    await nextChange;
    await delay(SETTLING_MILLISECONDS);
  }
}
