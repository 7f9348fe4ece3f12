// Points ReScript's table of paths at the stand-ins, inside a process that is about to read it.
import path from "node:path";
import { buildsNatively, runningCommand } from "../../rescript/installation/commands.ts";
import { isRedirected, loadTable, type PathTable } from "../../rescript/installation/path-table.ts";
import { PROGRAMS, toolchainAt, type Toolchain } from "../../rescript/installation/toolchain.ts";
import { findProject } from "../../rescript/project/config.ts";
import { removeOurLocks } from "../../rescript/project/locks.ts";
import { Failure } from "../../system/failure.ts";
import { prepareBuildRun } from "../build-run.ts";
import { routeFormat } from "../format-route.ts";
import { writeStandIns } from "./folder.ts";

interface Table {
  binDir: string;
  binPaths: PathTable;
}

/**
 * The table that `enable` writes calls this, so its signature must never change. Only ReScript's
 * build commands may get a promise, since other callers can load the table with `require`.
 */
export function redirect(packageFolder: string, original: PathTable): Table | Promise<Table> {
  const command = runningCommand();
  const fail = (error: unknown): never => {
    // Exit here. ReScript would report a thrown error as a missing package.
    if (!command || !(error instanceof Failure)) throw error;
    console.error(`rescript-infix: ${error.message}`);
    return process.exit(error.status);
  };
  try {
    const toolchain = toolchainAt(packageFolder);
    if (command?.builds) return tableForBuild(toolchain, original).catch(fail);
    const project = findProject(".");
    const { folder } = writeStandIns(toolchain, project);
    // If no command of ReScript's is reading the table, the language server is.
    if (!command && project) removeOurLocks(project);
    return tableAt(folder, original);
  } catch (error) {
    return fail(error);
  }
}

/** Prepares a build. ReScript's command then only waits, so its process serves as the helper. */
async function tableForBuild(toolchain: Toolchain, original: PathTable): Promise<Table> {
  const args = process.argv.slice(2);
  if (buildsNatively(toolchain) && (await routeFormat(toolchain, args)))
    return { binDir: toolchain.binFolder, binPaths: original };
  const run = await prepareBuildRun(toolchain, args);
  Object.assign(process.env, run.env);
  process.on("exit", run.close);
  const ready = toolchain.has.nativeBuildTool ? PROGRAMS.rescript : undefined;
  return tableAt(run.standIns.folder, original, ready);
}

/** A table of the stand-ins in `folder`. The program named `ready` keeps its real path. */
function tableAt(folder: string, original: PathTable, ready?: string): Table {
  const entries = Object.entries(original).map(([name, real]) => {
    const file = path.basename(real);
    return [name, file === ready || !file.endsWith(".exe") ? real : path.join(folder, file)];
  });
  return { binDir: folder, binPaths: Object.fromEntries(entries) };
}

/** Redirects the table for this process alone, and changes no installed file. */
export async function redirectInMemory(packageFolder: string): Promise<void> {
  const toolchain = toolchainAt(packageFolder);
  if (isRedirected(toolchain.binFolder)) return;
  const table = await loadTable(toolchain);
  Object.assign(table, (await redirect(packageFolder, table)).binPaths);
}
