// What a stand-in runs where no helper answers: `stand-in.cjs JOB REAL-PROGRAM ARGUMENTS…`.
import path from "node:path";
import { findToolchain, VARIABLES } from "../rescript/installation/toolchain.ts";
import { Program, type Request } from "../rescript/programs/program.ts";
import { answer, review, type AnsweredProgram } from "../stand-in/answer.ts";
import { runBuildTool } from "../stand-in/build-run.ts";
import { writeStandIns } from "../stand-in/install/folder.ts";
import { HELPER_JOB, leaveHelper, serveEditor } from "../stand-in/transport/editor-helper.ts";
import { ExitStatus, runMain } from "../system/failure.ts";
import { print, printError, readStandardInput } from "../system/output.ts";
import { capture, handOver, type Outcome } from "../system/run.ts";
import { EARLIER_REVIEW_JOB, earlierMessages } from "../upgrades/earlier-releases.ts";

function show({ status, stdout, stderr }: Outcome): number {
  print(stdout);
  printError(stderr);
  return status;
}

async function main([job, real, ...args]: string[]): Promise<number> {
  const checksUnsaved = process.env[VARIABLES.checksUnsaved] === "true";
  const request: Request = { program: new Program(real), args, cwd: process.cwd(), checksUnsaved };
  const reviewSaid = async (status: string, stderr: string, itsArgs: string[]): Promise<number> =>
    show(
      await review({ ...request, args: itsArgs }, { status: Number(status), stdout: "", stderr }),
    );

  switch (job) {
    case "restore":
      writeStandIns(findToolchain(real), real);
      return ExitStatus.Success;
    case HELPER_JOB:
      serveEditor(process.argv[1], real, Number(args[0]));
      return ExitStatus.Success;
    case "rescript":
      return runBuildTool(findToolchain(path.dirname(real), "."), args);
    case "review":
      return reviewSaid(args[0], (await readStandardInput()).toString(), args.slice(1));
    case EARLIER_REVIEW_JOB:
      return reviewSaid(args[0], earlierMessages(real), [real]);
  }
  // The language server sets that variable, and a script that asks once does not.
  if (job === "analysis" && VARIABLES.version in process.env)
    leaveHelper(process.argv[1], real, args);
  const result = await answer(job as AnsweredProgram, request);
  if (!("passOn" in result)) return show(result);
  if (!result.isReviewed) return handOver(real, result.passOn);
  return show(await review(request, await capture(real, result.passOn)));
}

void runMain(() => main(process.argv.slice(2)));
