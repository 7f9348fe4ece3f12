// Answers `bsc.exe -format FILE`. Editors run it, as does a `rescript format` that uses stand-ins.
import path from "node:path";
import type { Neighbours } from "../diagnostics/diagnose.ts";
import { format } from "../format/format.ts";
import { capabilitiesAt } from "../rescript/installation/versions.ts";
import { valueOf, wantsColour } from "../rescript/programs/arguments.ts";
import { asCompiler } from "../rescript/programs/judge.ts";
import { failed, type Request } from "../rescript/programs/program.ts";
import { findProject } from "../rescript/project/config.ts";
import { writeAtomically } from "../system/atomic-write.ts";
import type { Outcome } from "../system/run.ts";
import type { SourceFile } from "../system/source-file.ts";
import { neighboursOf, neighboursOfText } from "../workspace/neighbours.ts";

/** On saving, the file is a temporary copy. Its project is then where the compiler is installed. */
export function surroundingsOf(
  { program, cwd }: Request,
  file: SourceFile,
): { folder: string; neighbours: Neighbours } {
  const absolute = path.resolve(cwd, file.path);
  if (findProject(path.dirname(absolute)))
    return { folder: path.dirname(absolute), neighbours: neighboursOf(absolute) };
  const folders = [program.path.split("node_modules")[0], cwd];
  return {
    folder: folders.find(findProject) ?? cwd,
    neighbours: neighboursOfText(file.text, folders),
  };
}

export async function answerFormat(request: Request, file: SourceFile): Promise<Outcome> {
  const { program, args, cwd } = request;
  const { folder, neighbours } = surroundingsOf(request, file);
  const compiler = asCompiler(program, capabilitiesAt(program.path), folder, wantsColour(args));
  const result = await format(file, compiler, neighbours);
  if (result.kind === "failed") return failed(result.report);
  const output = valueOf(args, "-o");
  if (output !== undefined) writeAtomically(path.resolve(cwd, output), result.text);
  return { status: 0, stdout: output === undefined ? result.text : "", stderr: result.notes };
}
