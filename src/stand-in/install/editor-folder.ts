// Connects the official language server to us on ReScript 11, where it reads no table of paths. It
// does obey a compiler record, which ReScript 11 never writes. So we write one, which names a second
// set of stand-ins, in the project's `lib/bs`. Only the server runs those.
import fs from "node:fs";
import path from "node:path";
import { editorFolder, editorSign } from "../../compile/editor-sign.ts";
import { findBorrowedAnalysis } from "../../rescript/installation/borrowed-analysis.ts";
import { isRedirected } from "../../rescript/installation/path-table.ts";
import { PROGRAMS, type Toolchain } from "../../rescript/installation/toolchain.ts";
import {
  readCompilerRecord,
  voidCompilerRecord,
  writeCompilerRecord,
} from "../../rescript/project/build-folder.ts";
import { findPackage, packagesOf } from "../../rescript/project/config.ts";
import { makeFolder } from "../../system/atomic-write.ts";
import { discard } from "../../system/leftovers.ts";
import { isInstalled } from "../../system/walk.ts";
import { writeEditorStandIn } from "./folder.ts";

/** Brings the project and the workspace members that it depends on in line with `enable`'s state. */
export function connectEditor(toolchain: Toolchain, standIns: string, project: string): void {
  if (toolchain.has.analysis) return;
  const isEnabled = isRedirected(toolchain.binFolder);
  const isServed = (): boolean =>
    isEnabled && findBorrowedAnalysis(toolchain, project) !== undefined;
  for (const member of packagesOf(project)) {
    if (fs.existsSync(editorSign(member)) && !isServed()) discard(editorSign(member));
    if (!isEnabled) disconnectEditor(member);
    else if (!isInstalled(member) && findPackage("rescript", member) === toolchain.packageFolder)
      writeEditorFolder(toolchain, standIns, member);
  }
}

function writeEditorFolder(toolchain: Toolchain, standIns: string, project: string): void {
  const folder = editorFolder(project);
  const analysis = findBorrowedAnalysis(toolchain, project);
  makeFolder(folder);
  writeEditorStandIn(folder, "bsc", toolchain, standIns, analysis);
  if (analysis) writeEditorStandIn(folder, "analysis", toolchain, standIns, analysis);
  writeCompilerRecord(project, {
    version: toolchain.version,
    bsc_path: path.join(folder, PROGRAMS.bsc),
  });
}

/** Leaves the server to find ReScript's programs by itself. The stand-ins stay for an open editor. */
export function disconnectEditor(project: string): void {
  const recorded = readCompilerRecord(project)?.bsc_path;
  if (recorded && path.basename(path.dirname(recorded)) === path.basename(editorFolder(project)))
    voidCompilerRecord(project);
}
