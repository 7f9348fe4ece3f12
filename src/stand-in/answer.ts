// Answers one request from a stand-in. Both the helper and a stand-in's own Node process run this.
import { VERSION_FOR_SERVER } from "../rescript/installation/borrowed-analysis.ts";
import type { Answer, Request } from "../rescript/programs/program.ts";
import { asFailure } from "../system/failure.ts";
import type { Outcome } from "../system/run.ts";

/** The handler for each program. Each loads on first use, so a build loads no editor code. */
const ANSWERS = {
  bsc: async (request: Request): Promise<Answer> =>
    (await import("../compile/compiler-request.ts")).answerCompiler(request),
  /** The launcher's name for what sh/editor.sh does. */
  "editor-bsc": async (request: Request): Promise<Answer> =>
    request.args.join() === "-v"
      ? { status: 0, stdout: `${VERSION_FOR_SERVER}\n`, stderr: "" }
      : ANSWERS.bsc(request),
  analysis: async (request: Request): Promise<Answer> =>
    (await import("../editor/analysis/analysis-request.ts")).answerAnalysis(request),
  tools: async (request: Request): Promise<Answer> =>
    (await import("../compile/tools-request.ts")).answerTools(request),
};

export type AnsweredProgram = keyof typeof ANSWERS;

export async function answer(name: AnsweredProgram, request: Request): Promise<Answer> {
  try {
    const result = await ANSWERS[name](request);
    return "passOn" in result ? result : request.program.asWritten(result);
  } catch (error) {
    const { status, message } = asFailure(error);
    return request.program.asWritten({
      status,
      stdout: "",
      stderr: `rescript-infix: ${message}\n`,
    });
  }
}

/** Loads the code that a build's first request will need. */
export const prepare = (): Promise<unknown> => import("../compile/compiler-request.ts");

/** Reviews the messages of a request that was passed on. `outcome` is as the compiler wrote it. */
export async function review(request: Request, outcome: Outcome): Promise<Outcome> {
  const { reviewCompiler } = await import("../compile/compiler-request.ts");
  const { program } = request;
  const reviewed = program.asWritten(await reviewCompiler(request, program.asRead(outcome)));
  return reviewed.status === outcome.status ? { ...reviewed, stdout: outcome.stdout } : reviewed;
}
