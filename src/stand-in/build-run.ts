// Prepares one run of ReScript's build tool: the stand-ins, the helper, the locks and old output.
import { isUtf8 } from "node:buffer";
import path from "node:path";
import { discardForeignOutput } from "../compile/our-asts.ts";
import { compilerStyleReport } from "../report/for-compiler.ts";
import { buildsNatively } from "../rescript/installation/commands.ts";
import { isRedirected } from "../rescript/installation/path-table.ts";
import { PANIC_STATUS, PROGRAMS, VARIABLES } from "../rescript/installation/toolchain.ts";
import type { Toolchain } from "../rescript/installation/toolchain.ts";
import { asksToWatch, readCommandLine } from "../rescript/programs/arguments.ts";
import { lastBuildTime } from "../rescript/project/build-folder.ts";
import { findProject, isProject, packagesOf, workspaceRoot } from "../rescript/project/config.ts";
import { removeOurLocks, silenceBuildOffer } from "../rescript/project/locks.ts";
import { packageSources } from "../rescript/project/sources.ts";
import { asFailure, unlessFailing } from "../system/failure.ts";
import { printError, stderrHasColour } from "../system/output.ts";
import { handOver } from "../system/run.ts";
import { readSource } from "../system/source-file.ts";
import { problem } from "../text/problem.ts";
import { isEarlierMirror, retireEarlierMirror } from "../upgrades/earlier-mirror.ts";
import { connectEditor } from "./install/editor-folder.ts";
import { writeStandIns, type StandIns } from "./install/folder.ts";
import { HELPER_VARIABLE, startHelper } from "./transport/helper.ts";
import { prepareAnswers } from "./transport/load-answers.ts";

export interface BuildRun {
  standIns: StandIns;
  /** What to add to ReScript's environment. */
  env: NodeJS.ProcessEnv;
  close: (status: number) => void;
}

/** The project's folder, which `rescript` may take as an argument. */
export const folderNamedIn = (args: string[]): string =>
  path.resolve(readCommandLine(args).words.find(isProject) ?? ".");

/** `args` are those of `rescript`. */
export function prepareBuildRun(toolchain: Toolchain, args: string[]): BuildRun {
  const { command = "build" } = readCommandLine(args);
  const project = findProject(folderNamedIn(args));
  const standIns = writeStandIns(toolchain, project);
  const builds = command === "build" || command === "watch";
  const watches = asksToWatch(args);

  const env: NodeJS.ProcessEnv = { ...toolchain.env, [VARIABLES.compiler]: standIns.bsc };
  if (builds || command === "format")
    env[HELPER_VARIABLE] = startHelper(watches ? standIns.folder : undefined);
  if (!project) return { standIns, env, close: () => {} };

  // ReScript 11 deletes the editor's programs whenever it cleans, which a build may do too.
  const keepEditor = (): void =>
    unlessFailing(() => connectEditor(toolchain, standIns.folder, project));
  if (!builds) return { standIns, env, close: keepEditor };
  keepEditor();
  if (!toolchain.has.analysis) setInterval(keepEditor, 2000).unref();

  leavingFaultsToReScript(() => {
    const root = workspaceRoot(project);
    if (isEarlierMirror(path.join(root, "lib/infix/mirror")))
      retireEarlierMirror(root, packagesOf(root));
  });
  leavingFaultsToReScript(() => discardForeignOutput(project, toolchain, standIns.folder));
  if (env[HELPER_VARIABLE]) setImmediate(prepareAnswers, project, watches, lastBuildTime(project));
  if (!buildsNatively(toolchain) || isRedirected(toolchain.binFolder)) removeOurLocks(project);
  else silenceBuildOffer(project, toolchain);

  const close = (status: number): void => {
    keepEditor();
    if (status === PANIC_STATUS) leavingFaultsToReScript(() => nameUnreadableFiles(project));
  };
  return { standIns, env, close };
}

/** Runs the native build tool directly, without ReScript's Node script. */
export async function runBuildTool(toolchain: Toolchain, args: string[]): Promise<number> {
  const { env, close } = prepareBuildRun(toolchain, args);
  const status = await handOver(path.join(toolchain.binFolder, PROGRAMS.rescript), args, env);
  close(status);
  return status;
}

/** Ignores a broken rescript.json or an unreadable file, which ReScript will report itself. */
function leavingFaultsToReScript(work: () => void): void {
  try {
    work();
  } catch (error) {
    asFailure(error);
  }
}

/** The build tool panics on a source that is not UTF-8, and does not say which. */
function nameUnreadableFiles(project: string): void {
  for (const file of packagesOf(project).flatMap(packageSources)) {
    const { bytes, text, fault } = readSource(file);
    if (isUtf8(bytes)) continue;
    const message = "This file is UTF-16, and ReScript builds only UTF-8.";
    const found = fault ?? problem("encoding", { start: 0, end: 0 }, message, "Save it as UTF-8.");
    printError(compilerStyleReport(file, text, [found], stderrHasColour()));
  }
}
