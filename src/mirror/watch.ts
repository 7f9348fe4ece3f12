// Keeps the mirror filled while ReScript's own watcher runs in it. That watcher is trusted with an
// edit to a source. After any other change, or if it does not react, it is started again.
import { endOfRebuild } from "../rescript/messages/reading.ts";
import { errorCode, ExitStatus, Failure } from "../system/failure.ts";
import { SIGNALS } from "../system/leftovers.ts";
import { printError } from "../system/output.ts";
import { afterBuild, deliver, fill, openMirror, showWarnings } from "./build.ts";
import type { Filled, MirrorBuild } from "./build.ts";
import { Changes } from "./changes.ts";
import { Filling } from "./fill.ts";
import { MirrorLayout } from "./layout.ts";
import { withLock, type Lock } from "./lock.ts";
import { runInMirror, type Run } from "./run.ts";

/** After this long without output, a watcher may have finished, or may have missed an edit. */
const SILENT_MILLISECONDS = 500;

/** Runs until a signal ends the process, which is the usual way to end a watcher. */
export async function watch(job: MirrorBuild): Promise<never> {
  await withLock(job.home, async (lock) => {
    lock.keep();
    const watcher = new Watcher(job, lock);
    let isEnding = process.connected === false;
    // The editor's proxy starts us with a channel, which closes however that process ends.
    for (const event of [...Object.keys(SIGNALS), "disconnect"])
      process.on(event, () => {
        isEnding = true;
        watcher.changes.wake();
      });
    for (;;) {
      await watcher.update().catch(reportFailure);
      if (!isEnding) await watcher.changes.next();
      if (isEnding) return watcher.stop();
    }
  });
  process.exit(ExitStatus.Success);
}

class Watcher {
  readonly changes = new Changes();
  private filled?: Filled;
  private run?: Run;
  /** Only a watcher that has said that it is done is `idle`, and so is sure to be listening. */
  private state: "building" | "idle" | "missed" = "building";
  private silence?: NodeJS.Timeout;

  constructor(
    private readonly job: MirrorBuild,
    private readonly lock: Lock,
  ) {}

  async update(): Promise<void> {
    const layout = this.changes.watchDuring((onFolder) => new MirrorLayout(this.job, onFolder));
    const record = this.filled?.record ?? openMirror(this.job, layout);
    const filling = new Filling(layout, record, this.filled?.filling.linked);
    const isUpToDate = this.run && !filling.change && this.state !== "missed";
    const isEnough = this.run && filling.change === "edit" && this.state === "idle";
    // A build that is under way could read the old text or the old folders, and write its result after
    // we wrote the new ones. That result would then look up to date, to later builds too.
    if (!isUpToDate && !isEnough) await this.stop();
    const filled = (this.filled = { layout, record, filling });
    fill(filled);
    if (isUpToDate) return;
    this.state = "building";
    showWarnings(filled);
    if (isEnough)
      return this.afterSilence(() => {
        this.state = "missed";
        this.changes.wake();
      });

    const run = (this.run = runInMirror(layout, this.job, this.lock, (text) => this.hear(text)));
    // If it ends by itself, as on a configuration that it refuses, the next change starts it again.
    void run.status.catch(reportFailure).then(() => this.run === run && delete this.run);
  }

  async stop(): Promise<void> {
    clearTimeout(this.silence);
    await this.run?.stop();
    this.run = undefined;
  }

  private hear(text: string): void {
    const end = endOfRebuild(text);
    if (!end) return this.afterSilence(() => this.publish());
    clearTimeout(this.silence);
    this.state = "idle";
    this.publish(end);
  }

  private publish(end?: "success" | "failure"): void {
    try {
      if (deliver(this.filled!, end) && end === "success")
        afterBuild(this.job).catch(reportFailure);
    } catch (error) {
      reportFailure(error as Error);
    }
  }

  private afterSilence(act: () => void): void {
    clearTimeout(this.silence);
    this.silence = setTimeout(act, SILENT_MILLISECONDS);
  }
}

/** A watcher outlives a broken configuration, or a file that goes while it is being read. */
function reportFailure(error: Error): void {
  if (!(error instanceof Failure) && errorCode(error) === undefined) throw error;
  printError(`rescript-infix: ${error.message}\n`);
}
