// `clean` runs in the mirror too. In the project, ReScript's would delete any file with an output's name.
import fs from "node:fs";
import path from "node:path";
import { findProject, packagesOf } from "../rescript/project/config.ts";
import { isStateFolder } from "../rescript/project/outputs.ts";
import { unlessFailing } from "../system/failure.ts";
import { fill, openMirror, type MirrorBuild } from "./build.ts";
import { Filling } from "./fill.ts";
import { removeMirror } from "./home.ts";
import { MirrorLayout } from "./layout.ts";
import { withLock } from "./lock.ts";
import { withdraw, writtenIn } from "./publish.ts";
import { removeRecord, writeRecord } from "./record.ts";
import { runInMirror } from "./run.ts";

export async function clean(job: MirrorBuild): Promise<number> {
  const outcome = await withLock(job.home, async (lock) => {
    const layout = new MirrorLayout(job);
    const record = openMirror(job, layout, true);
    fill({ layout, record, filling: new Filling(layout, record) });
    const status = await runInMirror(layout, job, lock).status;
    if (status !== 0) return status;

    // Some versions leave genType's files and `lib/js`. The workspace's other projects keep theirs.
    const [packages, written] = [packagesOf(job.project), writtenIn(layout)];
    for (const file of written.outputs.keys())
      if (packages.includes(findProject(path.dirname(file)) ?? "")) written.outputs.delete(file);
    withdraw(layout, record, written, true);
    if (Object.keys(record.outputs).length > 0) writeRecord(record);
    else removeRecord(job.root);
    removeMirror(job.home);
    // If a plain build has left its state in the project, the next would not write the outputs again.
    for (const folder of layout.packages.filter((one) => packages.includes(one)))
      for (const name of job.stateFolders) {
        const state = path.join(folder, "lib", name);
        if (isStateFolder(state) && !layout.folders.has(state))
          fs.rmSync(state, { recursive: true });
      }
    return status;
  });
  unlessFailing(() => fs.rmdirSync(job.home));
  return outcome;
}
