import path from "node:path";
import { forgottenIn } from "../compile/forgotten.ts";
import { outlineOf } from "../rewrite/outline.ts";
import { warningsOf } from "../rewrite/warnings.ts";
import { ExitStatus } from "../system/failure.ts";
import { print } from "../system/output.ts";
import { toDiagnostics, type Diagnostic } from "../text/problem.ts";
import { listInputs, readInput, showProblems } from "./inputs.ts";

export async function checkCommand(paths: string[], options: { json?: boolean }): Promise<number> {
  const found: (Diagnostic & { file: string })[] = [];
  for (const input of listInputs(paths)) {
    const file = await readInput(input.path);
    const forgotten = file.fault ? [] : forgottenIn(path.resolve(file.path), file.text);
    const outline = outlineOf(file.text);
    const own = file.fault ? [file.fault] : outline.problems;
    const problems = forgotten.length > 0 ? forgotten : own;
    found.push(
      ...toDiagnostics(file.text, problems).map((entry) => ({ file: file.path, ...entry })),
    );
    if (options.json) continue;
    const isOwn =
      !file.fault && !path.normalize(file.path).split(path.sep).includes("node_modules");
    await showProblems(file, [...problems, ...(isOwn ? warningsOf(outline) : [])]);
  }
  if (options.json) print(`${JSON.stringify(found, null, 2)}\n`);
  return found.length > 0 ? ExitStatus.Fault : ExitStatus.Success;
}
