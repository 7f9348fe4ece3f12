// `build`, `watch` and `clean` through a mirror: a copy of the project in which each source with
// operators is its twin. This needs only what every ReScript has: sources, a configuration and the
// `rescript` command. It is the route for any version that we do not support more closely.
import { commandIn } from "../rescript/installation/commands.ts";
import { findReScript, releaseAt } from "../rescript/installation/toolchain.ts";
import { readBuildCall, readCommandLine } from "../rescript/programs/arguments.ts";
import { findProject, isProject } from "../rescript/project/config.ts";
import { errorCode, ExitStatus, Failure } from "../system/failure.ts";
import { SIGNALS } from "../system/leftovers.ts";
import { print, printError } from "../system/output.ts";
import { realPath } from "../system/real-path.ts";
import { handOver } from "../system/run.ts";
import { build, clean, type MirrorBuild, type Watcher } from "./build.ts";
import { watch } from "./watch.ts";

/** Runs the command of ReScript's that has this `name`, with `given` as its arguments. */
export async function mirrorCommand(given: string[], name = "rescript"): Promise<number> {
  const { command: verb = "build", words } = readCommandLine(given);
  const folder = words.find(isProject);
  const packageFolder = findReScript(folder ?? ".");
  const { version } = releaseAt(packageFolder);
  const command = commandIn(packageFolder, name);
  if (!command) throw new Failure(`ReScript ${version} has no command \`${name}\`.`);

  const project = findProject(folder ?? ".");
  const isQuestion = given.some((arg) => /^(-h|--?help|-V|--?version)$/.test(arg));
  if (!project || isQuestion || !["build", "watch", "clean"].includes(verb))
    return handOver(command[0], [...command.slice(1), ...given]);

  const call = { ...readBuildCall(given, folder), project: realPath(project), command, version };
  if (verb === "clean") return clean({ ...call, args: given });
  const buildOnce = async (watcher?: Watcher): Promise<number | undefined> => {
    const status = await build(call, watcher);
    return status === ExitStatus.Success && call.afterBuild ? afterBuild(call) : status;
  };
  if (!call.watches) return (await buildOnce())!;

  // A signal is the usual way to end a watcher. A running build gets it too, and keeps the lock.
  for (const signal of Object.keys(SIGNALS))
    process.on(signal, () => setImmediate(process.exit, ExitStatus.Success));
  return watch(async (watcher) => {
    const status = await buildOnce(watcher).catch(reportFailure);
    if (status !== undefined)
      print(`Finished ${status === 0 ? "building" : "with errors"}. Watching for changes.\n`);
    return status;
  });
}

/** ReScript would run this in the mirror, before the outputs are in place. It splits it as we do. */
async function afterBuild({ afterBuild: line = "" }: MirrorBuild): Promise<number> {
  const [program, ...args] = line.trim().split(/\s+/);
  await (await import("../system/user-command.ts")).runUserCommand(program, args, {});
  return ExitStatus.Success;
}

/** A watcher outlives a broken configuration, or a file that goes while it is being read. */
function reportFailure(error: Error): number {
  if (!(error instanceof Failure) && errorCode(error) === undefined) throw error;
  printError(`rescript-infix: ${error.message}\n`);
  return ExitStatus.Fault;
}
