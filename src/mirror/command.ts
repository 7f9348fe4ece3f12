// `build`, `watch` and `clean` through a mirror: a copy of the project in which each source with
// operators is its twin. This needs only what every ReScript has: sources, a configuration and the
// `rescript` command. It is the route for any version that we do not support more closely.
import { commandIn } from "../rescript/installation/commands.ts";
import { findReScript, releaseAt } from "../rescript/installation/toolchain.ts";
import {
  readBuildArguments,
  readCommandLine,
  watchArguments,
} from "../rescript/programs/arguments.ts";
import { findProject, isProject } from "../rescript/project/config.ts";
import { loadCached } from "../system/code-cache.ts";
import { Failure } from "../system/failure.ts";
import { handOver } from "../system/run.ts";
import type { MirrorBuild } from "./build.ts";
import { startEarly } from "./head-start.ts";
import { bytecodeIn } from "./home.ts";
import { siteOf } from "./site.ts";

/** What entries/mirror.ts exports. It is a bundle of its own, so that its bytecode can be kept. */
export type MirrorWork = (verb: "build" | "clean" | "watch", job: MirrorBuild) => Promise<number>;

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

  const job = { ...readBuildArguments(given, folder), ...siteOf(project, name), command };
  const load = (): MirrorWork =>
    loadCached<{ work: MirrorWork }>("mirror.cjs", bytecodeIn(job.home)).work;
  if (verb === "clean") return load()("clean", job);
  if (job.watches)
    return load()("watch", { ...job, args: watchArguments(job.args, name, version) });
  const waiting = startEarly([...command, ...job.args]);
  try {
    return await load()("build", { ...job, waiting });
  } finally {
    waiting?.stdin?.end();
  }
}
