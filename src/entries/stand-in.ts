// What the stand-in scripts run when a call needs Node.
import { compile } from "../build/compiler-call.ts";
import { repairedCompileMessages } from "../build/parse-step.ts";
import { runMain } from "../system/failure.ts";
import { print, printError } from "../system/output.ts";
import type { Outcome } from "../system/run.ts";

async function answer([job, subject, ...args]: string[]): Promise<Outcome> {
  if (job === "messages") {
    return { status: Number(args[0]), stdout: "", stderr: repairedCompileMessages(subject) };
  }
  if (job === "analysis")
    return (await import("../editor/official/analysis-call.ts")).analysisCall(subject, args);
  if (args.includes("-format"))
    return (await import("../format/format-call.ts")).formatCall(subject, args);
  return compile(subject, args);
}

void runMain(async () => {
  const { status, stdout, stderr } = await answer(process.argv.slice(2));
  print(stdout);
  printError(stderr);
  return status;
});
