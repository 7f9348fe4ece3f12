// Answers one call of a stand-in. Both the helper and a stand-in's own Node process run this.
import { VERSION_FOR_SERVER } from "../rescript/installation/borrowed-analysis.ts";
import type { Answer, Call } from "../rescript/programs/program.ts";
import { asFailure } from "../system/failure.ts";
import { postponeOptimiser } from "../system/optimiser.ts";
import type { Outcome } from "../system/run.ts";

/** The handler for each program. Each loads on first use, so a build loads no editor code. */
const ANSWERS = {
  bsc: async (call: Call): Promise<Answer> =>
    (await import("../compile/compiler-call.ts")).compilerCall(call),
  /** The launcher's name for what sh/editor.sh does. */
  "editor-bsc": async (call: Call): Promise<Answer> =>
    call.args.join() === "-v"
      ? { status: 0, stdout: `${VERSION_FOR_SERVER}\n`, stderr: "" }
      : ANSWERS.bsc(call),
  analysis: async (call: Call): Promise<Answer> =>
    (await import("../editor/analysis/analysis-call.ts")).analysisCall(call),
  tools: async (call: Call): Promise<Answer> =>
    (await import("../compile/tools-call.ts")).toolsCall(call),
};

export type AnsweredProgram = keyof typeof ANSWERS;

export async function answer(name: AnsweredProgram, call: Call): Promise<Answer> {
  try {
    const result = await ANSWERS[name](call);
    return "passOn" in result ? result : call.program.asWritten(result);
  } catch (error) {
    const { status, message } = asFailure(error);
    return call.program.asWritten({ status, stdout: "", stderr: `rescript-infix: ${message}\n` });
  }
}

/** Loads and warms up the code that a build's first call, which is about `file`, will need. */
export async function prepare(file: string, isBrief: boolean): Promise<void> {
  if (isBrief) postponeOptimiser();
  (await import("../compile/compiler-call.ts")).prepareFor(file);
}

/** Reviews the messages of a call that was passed on. `outcome` is as the compiler wrote it. */
export async function review(call: Call, outcome: Outcome): Promise<Outcome> {
  const { reviewCompilerCall } = await import("../compile/compiler-call.ts");
  const { program } = call;
  const reviewed = program.asWritten(await reviewCompilerCall(call, program.asRead(outcome)));
  return reviewed.status === outcome.status ? { ...reviewed, stdout: outcome.stdout } : reviewed;
}
