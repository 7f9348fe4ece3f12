// The command `check`, which reports our own errors and warnings without running the compiler.
import path from "node:path";
import { problemsOf } from "../diagnostics/diagnose.ts";
import { withSureFixes } from "../convert/fixes.ts";
import { Document } from "../document/document.ts";
import { replaceSource } from "../project/batches.ts";
import { diffOf } from "../project/convert.ts";
import { diagnoseFile } from "../project/diagnose-file.ts";
import {
  listInputs,
  readInput,
  sourcesOf,
  STANDARD_INPUT,
  withoutSecondNames,
} from "../project/inputs.ts";
import { Neighbourhood } from "../project/neighbourhood.ts";
import { printProblems } from "../report/for-terminal.ts";
import { outlineOf } from "../rewrite/outline.ts";
import { ExitStatus, wrongCall } from "../system/failure.ts";
import { print, printError } from "../system/output.ts";
import { byteOrderMarkOf, encodedLike, readSource } from "../system/source-file.ts";
import { Lines } from "../text/lines.ts";
import { counted, toDiagnostic, type Diagnostic } from "../text/problem.ts";

export interface CheckFlags {
  json?: boolean;
  fix?: boolean;
  dryRun?: boolean;
}

export async function checkCommand(
  paths: string[],
  { json, fix, dryRun }: CheckFlags,
): Promise<number> {
  const names =
    paths.length > 0
      ? listInputs(paths).map((input) => input.path)
      : sourcesOf([]).map((file) => path.relative(".", file));
  if (dryRun && !fix) throw wrongCall("--dry-run needs --fix.");
  if (fix && names.includes(STANDARD_INPUT))
    throw wrongCall("--fix needs files or folders, not standard input.");
  if (fix) fixFiles(withoutSecondNames(names), dryRun);

  const around = new Neighbourhood();
  const found: (Diagnostic & { file: string })[] = [];
  for (const name of names) {
    const file = await readInput(name);
    const diagnosis = diagnoseFile(file, outlineOf(file.text), undefined, around.of(file.path));
    const lines = new Lines(file.text);
    found.push(
      ...diagnosis.errors.map((error) => ({ file: file.path, ...toDiagnostic(lines, error) })),
    );
    if (!json) printProblems(file, problemsOf(diagnosis));
  }
  if (json) print(`${JSON.stringify(found, null, 2)}\n`);
  return found.length > 0 ? ExitStatus.Fault : ExitStatus.Success;
}

function fixFiles(names: string[], dryRun?: boolean): void {
  const around = new Neighbourhood();
  // Nothing is written yet, since one file's unused annotation may be the one that another lacks.
  const fixed = names.map(readSource).flatMap((file) => {
    const { source } = withSureFixes(new Document(file.text), around.of(file.path));
    return file.fault || source === file.text
      ? []
      : [{ file, text: byteOrderMarkOf(file) + source }];
  });
  for (const { file, text } of fixed)
    if (dryRun) print(diffOf(file, text));
    else replaceSource(file, encodedLike(file, text));
  printError(
    fixed.length > 0
      ? `${dryRun ? "Would fix" : "Fixed"} ${counted(fixed.length, "file")}.\n`
      : "Nothing to fix.\n",
  );
}
