// The files that a command's arguments name.
import fs from "node:fs";
import path from "node:path";
import { wrongCall } from "../system/failure.ts";
import { readStandardInput } from "../system/output.ts";
import { decodeSource, readSource, type SourceFile } from "../system/source-file.ts";
import { isFolder, sourcesBelow } from "../system/walk.ts";
import type { Problem } from "../text/problem.ts";

export const STANDARD_INPUT = "-";

export interface Input {
  path: string;
  /** Its place below the folder that was named, or just its name. */
  relative: string;
}

/** `skip` is a folder that is not to be entered, such as the one being written. */
export function listInputs(args: string[], skip?: string): Input[] {
  const seen = new Set<string>();
  const inputs = args.flatMap((arg): Input[] => {
    if (arg !== STANDARD_INPUT && !fs.existsSync(arg)) {
      throw wrongCall(`Cannot read ${arg}: no such file or folder.`);
    }
    if (arg === STANDARD_INPUT || !isFolder(arg))
      return [{ path: arg, relative: path.basename(arg) }];
    const files = sourcesBelow(arg, { skip });
    if (files.length === 0) throw wrongCall(`There is no .res or .resi file in ${arg}.`);
    return files.map((file) => ({ path: file, relative: path.relative(arg, file) }));
  });
  return inputs.filter(
    (input) => !seen.has(path.resolve(input.path)) && seen.add(path.resolve(input.path)),
  );
}

export async function readInput(file: string): Promise<SourceFile> {
  return file === STANDARD_INPUT
    ? decodeSource("<stdin>", await readStandardInput())
    : readSource(file);
}

/** Loads the frame printer only when there is something to print. */
export async function showProblems(file: SourceFile, problems: Problem[]): Promise<void> {
  if (problems.length === 0) return;
  (await import("./report.ts")).printProblems(file.path, file.text, problems);
}
