// Processes many sources in batches, so that one run of the compiler serves several files.
import os from "node:os";
import path from "node:path";
import { findCompiler, syntaxFlagsFor } from "../rescript/installation/toolchain.ts";
import type { Toolchain } from "../rescript/installation/toolchain.ts";
import { asCompiler, type Compiler } from "../rescript/programs/judge.ts";
import { Program } from "../rescript/programs/program.ts";
import { asFailure, type Failure } from "../system/failure.ts";
import { spareMemoryFor, turnOffInlining } from "../system/optimiser.ts";
import { stderrHasColour } from "../system/output.ts";
import { capture, inParallel } from "../system/run.ts";
import { readSource, type SourceFile } from "../system/source-file.ts";
import { probe } from "./probe.ts";

/** The most files in one run of the compiler. Windows allows only a short command line. */
const MOST_AT_ONCE = process.platform === "win32" ? 24 : 64;

const MANY_FILES = 24;

/** Runs `work` on each file, and keeps their order. A file's Failure does not stop the rest. */
export async function mapSources<Result>(
  files: string[],
  work: (source: SourceFile, compiler: Compiler) => Promise<Result>,
): Promise<(Result | Failure)[]> {
  if (files.length > MANY_FILES) turnOffInlining();
  const size = Math.min(MOST_AT_ONCE, Math.ceil(files.length / os.availableParallelism()));
  const results = new Map<string, Result | Failure>();
  await inParallel(batchesOf(files, size), async (batch) => {
    const compiler = await compilerFor(batch.folder, batch.toolchain);
    const attempt = async (file: string): Promise<Result> => {
      const source = readSource(file);
      spareMemoryFor(source.text);
      return work(source, compiler);
    };
    const outcomes = await Promise.all(batch.files.map((file) => attempt(file).catch(asFailure)));
    batch.files.forEach((file, index) => results.set(file, outcomes[index]));
    compiler.printer.bsc.scratch.clear();
  });
  return files.map((file) => results.get(file) as Result | Failure);
}

interface Batch {
  /** The folder of its first file. All its files have the same compiler and flags. */
  folder: string;
  toolchain: Toolchain;
  command: string;
  files: string[];
}

function batchesOf(files: string[], size: number): Batch[] {
  const setUps = new Map<string, Omit<Batch, "files">>();
  for (const folder of new Set(files.map((file) => path.dirname(file)))) {
    const toolchain = findCompiler(folder, ".");
    const command = [toolchain.bsc, ...syntaxFlagsFor(toolchain.has, folder)].join(" ");
    setUps.set(folder, { folder, toolchain, command });
  }
  const batches: Batch[] = [];
  for (const file of files) {
    const [setUp, last] = [setUps.get(path.dirname(file))!, batches.at(-1)];
    if (last?.command === setUp.command && last.files.length < size) last.files.push(file);
    else batches.push({ ...setUp, files: [file] });
  }
  return batches;
}

/** The trials of compilers whose version we do not support, by their paths. */
const trials = new Map<string, Promise<void>>();

export async function compilerFor(
  folder: string,
  toolchain = findCompiler(folder),
): Promise<Compiler> {
  const env = { ...process.env, ...toolchain.env };
  const bsc = new Program(toolchain.bsc, (args, onStderr) =>
    capture(toolchain.bsc, args, { env }, onStderr),
  );
  const compiler = asCompiler(bsc, toolchain.has, folder, stderrHasColour());
  if (!toolchain.has.standIns && !trials.has(bsc.path))
    trials.set(bsc.path, probe(compiler, toolchain.version));
  await trials.get(bsc.path);
  return compiler;
}
