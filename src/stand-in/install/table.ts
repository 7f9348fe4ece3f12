// Points ReScript's table of paths at the stand-ins, inside a process that is about to read it.
import path from "node:path";
import {
  buildsNatively,
  interceptFormat,
  runningCommand,
} from "../../rescript/installation/commands.ts";
import { isRedirected, loadTable, type PathTable } from "../../rescript/installation/path-table.ts";
import { PROGRAMS, toolchainAt, type Toolchain } from "../../rescript/installation/toolchain.ts";
import { readCommandLine } from "../../rescript/programs/arguments.ts";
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
 * The table that `enable` writes calls this, so its signature must never change. Only ReScript 12's
 * `rescript format` gets a promise, since other callers can load the table with `require`.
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
    const args = process.argv.slice(2);
    const formats = command?.builds && readCommandLine(args).command === "format";
    if (formats && buildsNatively(toolchain))
      return tableForFormat(toolchain, original, args).catch(fail);
    if (formats && !toolchain.has.nativeBuildTool) {
      // ReScript 11's script cannot wait for its table, so it is given its compiler later.
      const paths = { ...original };
      interceptFormat(
        toolchain,
        async () => (await tableForFormat(toolchain, paths, args).catch(fail)).binPaths.bsc_exe,
      );
    } else if (command?.builds) return tableForBuild(toolchain, original, args);
    const project = findProject(".");
    const { folder } = writeStandIns(toolchain, project);
    // If no command of ReScript's is reading the table, the language server is.
    if (!command && project) removeOurLocks(project);
    return tableAt(folder, original);
  } catch (error) {
    return fail(error);
  }
}

const tableForFormat = async (
  toolchain: Toolchain,
  original: PathTable,
  args: string[],
): Promise<Table> =>
  (await routeFormat(toolchain, args))
    ? { binDir: toolchain.binFolder, binPaths: original }
    : tableForBuild(toolchain, original, args);

/** Prepares a build. ReScript's command then only waits, so its process serves as the helper. */
function tableForBuild(toolchain: Toolchain, original: PathTable, args: string[]): Table {
  const run = prepareBuildRun(toolchain, args);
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
