// Answers `bsc.exe -format FILE`. Editors run it, as does a `rescript format` that uses stand-ins.
import path from "node:path";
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

export async function answerFormat(
  { program, args, cwd }: Request,
  file: SourceFile,
): Promise<Outcome> {
  // On saving, the file is a temporary copy. The compiler then goes by where it is installed.
  const absolute = path.resolve(cwd, file.path);
  const folders = [path.dirname(absolute), program.path.split("node_modules")[0], cwd];
  const folder = folders.find(findProject) ?? cwd;
  const result = await format(
    file,
    asCompiler(program, capabilitiesAt(program.path), folder, wantsColour(args)),
    () =>
      folder === folders[0]
        ? neighboursOf(absolute)
        : neighboursOfText(file.text, folders.slice(1)),
  );
  if (result.kind === "failed") return failed(result.report);
  const output = valueOf(args, "-o");
  if (output !== undefined) writeAtomically(path.resolve(cwd, output), result.text);
  return { status: 0, stdout: output === undefined ? result.text : "", stderr: "" };
}
