// The command `check`, which reports our own errors and warnings without running the compiler.
import path from "node:path";
import { problemsOf } from "../diagnostics/diagnose.ts";
import { withSureFixes } from "../convert/fixes.ts";
import { Document } from "../document/document.ts";
import { usesMirror } from "../mirror/site.ts";
import { carryOut, obstacleTo } from "../project/changes.ts";
import {
  listInputs,
  readInput,
  sourcesOf,
  STANDARD_INPUT,
  withoutSecondNames,
} from "../project/inputs.ts";
import { filesInTheWay } from "../project/stranded.ts";
import { printProblems } from "../report/for-terminal.ts";
import { findProject } from "../rescript/project/config.ts";
import { outlineOf } from "../rewrite/outline.ts";
import { bypassWarnings } from "../setup/editor-settings.ts";
import { ExitStatus, Failure, unlessFailing, wrongCall } from "../system/failure.ts";
import { print, printError } from "../system/output.ts";
import { readSource } from "../system/source-file.ts";
import { Lines } from "../text/lines.ts";
import { counted, toDiagnostic, type Diagnostic } from "../text/problem.ts";
import { diagnoseFile, neighboursOf } from "../workspace/neighbours.ts";
import { Workspace } from "../workspace/workspace.ts";

export interface CheckFlags {
  json?: boolean;
  fix?: boolean;
  dryRun?: boolean;
  denyWarnings?: boolean;
}

export async function checkCommand(
  paths: string[],
  { json, fix, dryRun, denyWarnings }: CheckFlags,
): Promise<number> {
  const names =
    paths.length > 0
      ? listInputs(paths).map((input) => input.path)
      : sourcesOf([]).map((file) => path.relative(".", file));
  if (dryRun && !fix) throw wrongCall("--dry-run needs --fix.");
  if (fix && names.includes(STANDARD_INPUT))
    throw wrongCall("--fix needs files or folders, not standard input.");
  if (fix) await fixFiles(withoutSecondNames(names), dryRun);

  const workspace = new Workspace();
  const found: (Diagnostic & { file: string })[] = [];
  let hasOperators = false;
  for (const name of names) {
    const file = await readInput(name);
    const outline = outlineOf(file.text);
    hasOperators ||= outline.uses.length > 0;
    const diagnosis = diagnoseFile(file, outline, {}, workspace);
    const lines = new Lines(file.text);
    const all = json && !denyWarnings ? diagnosis.errors : problemsOf(diagnosis);
    const faults = denyWarnings ? all : diagnosis.errors;
    found.push(...faults.map((one) => ({ file: file.path, ...toDiagnostic(lines, one) })));
    if (!json) printProblems(file, all);
  }
  if (hasOperators) {
    const projects = new Set(
      [...new Set(names.map((name) => path.dirname(name)))].flatMap(
        (folder) => findProject(folder) ?? [],
      ),
    );
    // Through a mirror, the server reads twins, so it does no harm there.
    const withStandIns = [...projects].filter((one) => unlessFailing(() => !usesMirror(one)));
    for (const warning of bypassWarnings(withStandIns)) printError(`rescript-infix: ${warning}\n`);
  }
  if (json) print(`${JSON.stringify(found, null, 2)}\n`);
  return found.length > 0 ? ExitStatus.Fault : ExitStatus.Success;
}

async function fixFiles(names: string[], dryRun?: boolean): Promise<void> {
  const workspace = new Workspace();
  const fixing = new Set(names.map((name) => workspace.sourceAt(name).path));
  const awaited = filesInTheWay(workspace, names)
    .filter(({ source, addAll }) => !addAll?.isComplete || !fixing.has(source.path))
    .flatMap(({ source, errors }) =>
      errors.map(({ start, end }) => source.text.source.slice(start, end)),
    );
  // Nothing is written yet, since one file's unused annotation may be the one that another lacks.
  const fixed = names.map(readSource).flatMap((file) => {
    const { source } = withSureFixes(
      new Document(file.text),
      neighboursOf(file.path, workspace),
      awaited,
    );
    return file.fault || source === file.text ? [] : [{ file, text: source }];
  });
  const obstacle = !dryRun && fixed.map(obstacleTo).find(Boolean);
  if (obstacle) throw new Failure(`${obstacle} No file was changed.`);
  await carryOut(fixed, dryRun);
  printError(
    fixed.length > 0
      ? `${dryRun ? "Would fix" : "Fixed"} ${counted(fixed.length, "file")}.\n`
      : "Nothing to fix.\n",
  );
}
