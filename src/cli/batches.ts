// Works through many sources, in batches that share the runs of their compiler.
import os from "node:os";
import path from "node:path";
import { Printer } from "../rescript/printer.ts";
import { Program } from "../rescript/program.ts";
import { findProject, legacySyntaxFlags, projectSources } from "../rescript/project.ts";
import { findToolchain, listLegacySources, type Toolchain } from "../rescript/toolchain.ts";
import { writeAtomically } from "../system/atomic-write.ts";
import { Failure, wrongCall } from "../system/failure.ts";
import { turnOffInlining } from "../system/optimiser.ts";
import { stderrHasColour } from "../system/output.ts";
import { capture, inParallel } from "../system/run.ts";
import { isSourcePath, readSource, type SourceFile } from "../system/source-file.ts";
import { listInputs } from "./inputs.ts";

/** This many files share a run of the compiler, whose command line must stay short for Windows. */
const MOST_AT_ONCE = 24;

/** Those of the project, where there are no `paths`. `all` is how ReScript 11 asks for that. */
export async function sourcesOf(paths: string[], all = false): Promise<string[]> {
  const files =
    paths.length > 0 ? listInputs(paths).map((input) => input.path) : await filesOfProject(all);
  const stranger = files.find((file) => !isSourcePath(file));
  if (stranger) throw wrongCall(`${stranger} is not a .res or .resi file.`);
  return files;
}

/** Gives the results in the order of `files`. One file that cannot be read or written does not stop the rest. */
export async function mapSources<Result>(
  files: string[],
  work: (source: SourceFile, printer: Printer) => Promise<Result>,
): Promise<(Result | Failure)[]> {
  if (files.length > MOST_AT_ONCE) await turnOffInlining();
  const size = Math.min(MOST_AT_ONCE, Math.ceil(files.length / os.availableParallelism()));
  const results = new Map<string, Result | Failure>();
  await inParallel(batchesOf(files, size), async ({ compiler, batch }) => {
    const printer = printerFor(compiler);
    const attempt = async (file: string): Promise<void> => {
      try {
        results.set(file, await work(readSource(file), printer));
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        results.set(file, error);
      }
    };
    await Promise.all(batch.map(attempt));
    printer.bsc.scratch.clear();
  });
  return files.map((file) => results.get(file) as Result | Failure);
}

export const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? "" : "s"}`;

/** Unless someone has saved the file since it was read. */
export function replaceSource({ path: file, bytes }: SourceFile, text: string): void {
  if (!readSource(file).bytes.equals(bytes))
    throw new Failure(`${file} changed while it was being formatted.`);
  writeAtomically(file, text);
}

async function filesOfProject(all = false): Promise<string[]> {
  const project = findProject(".");
  if (!project) throw wrongCall("There is no rescript.json here or above. Name the files.");
  const toolchain = findToolchain(project);
  if (!all || !toolchain.isLegacy) return projectSources(project);
  // Listing writes the rules of the next build too, which must name the stand-ins.
  const { writeStandIns } = await import("../stand-in/folder.ts");
  return listLegacySources(writeStandIns(toolchain, project).folder, project);
}

interface Compiler extends Toolchain {
  syntaxFlags: string[];
}

export function compilerFor(folder: string): Compiler {
  const toolchain = findToolchain(folder, ".");
  return { ...toolchain, syntaxFlags: toolchain.isLegacy ? legacySyntaxFlags(folder) : [] };
}

/** The files of a batch have the same compiler. */
function batchesOf(files: string[], size: number): { compiler: Compiler; batch: string[] }[] {
  const folders = new Set(files.map((file) => path.dirname(file)));
  const compilers = new Map([...folders].map((folder) => [folder, compilerFor(folder)]));
  const commandOf = ({ bsc, syntaxFlags }: Compiler): string => [bsc, ...syntaxFlags].join(" ");
  const batches: { compiler: Compiler; batch: string[] }[] = [];
  for (const file of files) {
    const compiler = compilers.get(path.dirname(file))!;
    const last = batches.at(-1);
    if (last && commandOf(last.compiler) === commandOf(compiler) && last.batch.length < size)
      last.batch.push(file);
    else batches.push({ compiler, batch: [file] });
  }
  return batches;
}

export function printerFor({ bsc, syntaxFlags, env }: Compiler): Printer {
  const program = new Program(bsc, (args) =>
    capture(bsc, args, { env: { ...process.env, ...env } }),
  );
  return new Printer(program, syntaxFlags, stderrHasColour());
}
