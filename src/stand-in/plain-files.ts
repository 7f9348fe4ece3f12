// A clean build parses every file, and asking the helper about each adds up to a tenth to its time.
// So the sources without annotations are noted beforehand, where sh/bsc.sh can look them up.
import fs from "node:fs";
import path from "node:path";
import { lacksAnnotations } from "../compile/plain-call.ts";
import { buildFolder } from "../rescript/build-folder.ts";
import { packageSources, packagesOf } from "../rescript/project.ts";

/** Only for a single build: under a watcher, an older file may be moved into a noted one's place. */
export function notePlainFiles(project: string, helper: string | undefined): void {
  if (!helper || process.platform === "win32") return;
  try {
    // A note holds for a file that is older than this.
    fs.writeFileSync(path.join(helper, "scanned"), "");
    const unbuilt = packagesOf(project).filter((folder) => !fs.existsSync(buildFolder(folder)));
    const plain = unbuilt.flatMap(packageSources).filter(lacksAnnotations);
    // Two packages may share a file name. The link tells the shell which one is meant.
    for (const [name, file] of new Map(plain.map((each) => [path.basename(each), each])))
      fs.symlinkSync(file, path.join(helper, name));
  } catch {
    // The helper is asked about any file that has no note.
  }
}
