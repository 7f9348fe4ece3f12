// The command `check`, which reports our own errors and warnings without running the compiler.
import { diagnoseFile } from "../project/diagnose-file.ts";
import { listInputs, readInput } from "../project/inputs.ts";
import { printProblems } from "../report/for-terminal.ts";
import { outlineOf } from "../rewrite/outline.ts";
import { ExitStatus } from "../system/failure.ts";
import { print } from "../system/output.ts";
import { Lines } from "../text/lines.ts";
import { toDiagnostic, type Diagnostic } from "../text/problem.ts";

export async function checkCommand(paths: string[], { json }: { json?: boolean }): Promise<number> {
  const found: (Diagnostic & { file: string })[] = [];
  for (const input of listInputs(paths)) {
    const file = await readInput(input.path);
    const diagnosis = diagnoseFile(file, outlineOf(file.text));
    const lines = new Lines(file.text);
    found.push(
      ...diagnosis.errors.map((error) => ({ file: file.path, ...toDiagnostic(lines, error) })),
    );
    if (!json) printProblems(file, [...diagnosis.errors, ...diagnosis.warnings]);
  }
  if (json) print(`${JSON.stringify(found, null, 2)}\n`);
  return found.length > 0 ? ExitStatus.Fault : ExitStatus.Success;
}
