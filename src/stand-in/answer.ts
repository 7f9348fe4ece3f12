// What a stand-in does with a call, whether the helper or a Node process of its own works it out.
import { compilerCall, reviewCompilerCall } from "../build/compiler-call.ts";
import { toolsCall } from "../build/tools-call.ts";
import { analysisCall } from "../editor/analysis-calls/analysis-call.ts";
import type { Answer, Call } from "../rescript/program.ts";
import { Failure } from "../system/failure.ts";
import type { Outcome } from "../system/run.ts";

const ANSWERS = { bsc: compilerCall, analysis: analysisCall, tools: toolsCall };

export type AnsweredProgram = keyof typeof ANSWERS;

export async function answer(name: AnsweredProgram, call: Call): Promise<Answer> {
  try {
    const result = await ANSWERS[name](call);
    return "passOn" in result ? result : call.program.asWritten(result);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const stderr = `rescript-infix: ${error.message}\n`;
    return call.program.asWritten({ status: error.status, stdout: "", stderr });
  }
}

/** Takes the outcome of a call that was passed on to the compiler, just as that wrote it. */
export function review(call: Call, outcome: Outcome): Outcome {
  const { program } = call;
  const reviewed = program.asWritten(reviewCompilerCall(call, program.asRead(outcome)));
  return { ...reviewed, stdout: outcome.stdout };
}
