// Answers `bsc.exe -format FILE`, which is what editors and `rescript format` run.
import path from "node:path";
import { valueOf, wantsColour } from "../rescript/arguments.ts";
import { Printer } from "../rescript/printer.ts";
import { failed, type Call } from "../rescript/program.ts";
import { legacySyntaxFlags } from "../rescript/project.ts";
import { isLegacyProgram } from "../rescript/toolchain.ts";
import { writeAtomically } from "../system/atomic-write.ts";
import type { Outcome } from "../system/run.ts";
import type { SourceFile } from "../system/source-file.ts";
import { format } from "../format/format.ts";

export async function formatCall({ program, args, cwd }: Call, file: SourceFile): Promise<Outcome> {
  const flags = isLegacyProgram(program.path)
    ? legacySyntaxFlags(path.dirname(path.resolve(cwd, file.path)))
    : [];
  const printer = new Printer(program, flags, wantsColour(args));
  const result = await format(file, printer);
  if ("report" in result) return failed(result.report);
  const output = valueOf(args, "-o");
  if (output !== undefined) writeAtomically(path.resolve(cwd, output), result.text);
  return { status: 0, stdout: output === undefined ? result.text : "", stderr: "" };
}
