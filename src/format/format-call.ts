// Answers `bsc.exe -format FILE`, which is what editors and `rescript format` run.
import { valueOf, wantsColour } from "../compiler/arguments.ts";
import { writeAtomically } from "../system/atomic-write.ts";
import type { Outcome } from "../system/run.ts";
import { readSource } from "../system/source-file.ts";
import { format } from "./format.ts";

export async function formatCall(bsc: string, args: string[]): Promise<Outcome> {
  const printer = { bsc, isLegacy: false, hasColour: wantsColour(args) };
  const result = await format(readSource(args.at(-1)!), printer);
  if ("report" in result) return { status: 1, stdout: "", stderr: result.report };
  const output = valueOf(args, "-o");
  if (output !== undefined) writeAtomically(output, result.text);
  return { status: 0, stdout: output === undefined ? result.text : "", stderr: "" };
}
