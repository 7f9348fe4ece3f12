// Runs ReScript, or a tool that starts it, with the stand-in in the compiler's place.
import path from "node:path";
import { findProject, isProject, workspaceRoot } from "../compiler/project.ts";
import { findToolchain, type Toolchain } from "../compiler/toolchain.ts";
import { Failure } from "../system/failure.ts";
import { bundled } from "../system/package.ts";
import { handOver } from "../system/run.ts";
import { startHelper } from "./helper.ts";
import { leaveSignForEditor, removeEndedLocks } from "./locks.ts";
import { plainFolders } from "./plain-folders.ts";
import { writeStandIns } from "./stand-in.ts";

export type BuildCommand = "build" | "watch" | "clean";

export async function runReScript(command: BuildCommand, args: string[]): Promise<number> {
  // ReScript 12 takes the project's folder as an argument.
  const named = args.find((arg, index) => isProject(arg) && !takesValue(args[index - 1]));
  const folder = path.resolve(named ?? ".");
  const { toolchain, project, env } = prepare(folder);
  if (toolchain.isLegacy) {
    const words = command === "watch" ? ["build", "-w"] : [command];
    const standIns = path.dirname(env.RESCRIPT_BSC_EXE!);
    const legacyArgs = [
      bundled("rescript-11"),
      toolchain.packageFolder,
      standIns,
      ...words,
      ...args,
    ];
    return handOver(process.execPath, legacyArgs, env);
  }
  if (project && command === "build") Object.assign(env, plainFolders(project, env));
  const rescript = path.join(toolchain.binFolder, "rescript.exe");
  const status = await handOver(rescript, [command, ...args], env);
  if (project && (command === "watch" || status > 128)) removeEndedLocks(project);
  return status;
}

const takesValue = (flag = ""): boolean =>
  /^(-f|--filter|-a|--after-build|--warn-error)$/.test(flag);

export async function runWithStandIn(program: string, args: string[]): Promise<number> {
  const { toolchain, env } = prepare(process.cwd());
  if (toolchain.isLegacy) {
    throw new Failure(
      `\`exec\` needs ReScript 12, and this is ${toolchain.version}, which lets no other tool ` +
        "choose the compiler. Run `rescript-infix build` first instead.",
    );
  }
  return handOver(program, args, env);
}

interface Session {
  toolchain: Toolchain;
  project: string | undefined;
  env: NodeJS.ProcessEnv;
}

function prepare(folder: string): Session {
  if (process.platform === "win32") {
    throw new Failure(
      "Building needs a POSIX shell, which Windows does not have. Use WSL, or build the output " +
        "of `rescript-infix rewrite --out-dir`.",
    );
  }
  const toolchain = findToolchain(folder);
  const project = findProject(folder);
  // Beside lib/bs, so that it lasts as long as the build output that points to it.
  const standIns = project
    ? path.join(workspaceRoot(project), "lib", "infix")
    : path.join(toolchain.packageFolder, "..", ".cache", "rescript-infix");
  const bsc = writeStandIns(standIns, toolchain);
  if (project) leaveSignForEditor(project, toolchain.version);
  return {
    toolchain,
    project,
    env: { ...toolchain.env, RESCRIPT_INFIX_PLAIN: "", ...startHelper(), RESCRIPT_BSC_EXE: bsc },
  };
}
