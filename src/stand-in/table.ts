// Points ReScript's table of paths at the stand-ins, inside a process that is about to read it.
import path from "node:path";
import { runningCommand } from "../rescript/commands.ts";
import { allowUnsavedChecks } from "../rescript/locks.ts";
import { isRedirected, loadTable, type PathTable } from "../rescript/path-table.ts";
import { findProject } from "../rescript/project.ts";
import { ninjaBuilder, PROGRAMS, toolchainAt } from "../rescript/toolchain.ts";
import { Failure } from "../system/failure.ts";
import { writeStandIns } from "./folder.ts";
import { openSession } from "./session.ts";

/** The table that `enable` writes calls this, in releases after the one that wrote it too. */
export async function redirect(
  packageFolder: string,
  original: PathTable,
): Promise<{ binDir: string; binPaths: PathTable }> {
  const command = runningCommand()?.name;
  try {
    const toolchain = toolchainAt(packageFolder);
    const isBuildTool = command === "rescript" || command === "rescript-legacy";
    // The command waits for its build tool anyway, so it is the helper too, with no further process.
    const session = isBuildTool ? await openSession(toolchain, process.argv.slice(2)) : undefined;
    const project = findProject(".");
    const { folder } = session?.standIns ?? writeStandIns(toolchain, project);
    // Apart from the commands, it is the language server that reads the table.
    if (!command && project) allowUnsavedChecks(project);
    if (session) {
      Object.assign(process.env, session.env);
      process.on("exit", session.close);
    }
    const pathOf = (real: string): string => {
      const file = path.basename(real);
      const isReady = session && file === PROGRAMS.rescript && file !== ninjaBuilder(toolchain);
      return isReady || !file.endsWith(".exe") ? real : path.join(folder, file);
    };
    const entries = Object.entries(original).map(([name, real]) => [name, pathOf(real)]);
    return { binDir: folder, binPaths: Object.fromEntries(entries) };
  } catch (error) {
    // ReScript would take any error here for a missing package, and going on could miscompile.
    if (!command || !(error instanceof Failure)) throw error;
    console.error(`rescript-infix: ${error.message}`);
    return process.exit(error.status);
  }
}

/** For this process alone, leaving what is installed as it is. */
export async function redirectInMemory(packageFolder: string): Promise<void> {
  const toolchain = toolchainAt(packageFolder);
  if (isRedirected(toolchain.binFolder)) return;
  const table = await loadTable(toolchain);
  Object.assign(table, (await redirect(packageFolder, table)).binPaths);
}
