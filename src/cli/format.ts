import os from "node:os";
import path from "node:path";
import { format } from "../format/format.ts";
import { Printer } from "../rescript/printer.ts";
import { Program } from "../rescript/program.ts";
import { findProject, projectSources } from "../rescript/project.ts";
import { findToolchain, listLegacySources, type Toolchain } from "../rescript/toolchain.ts";
import { writeAtomically } from "../system/atomic-write.ts";
import { ExitStatus, Failure, wrongCall } from "../system/failure.ts";
import { turnOffInlining } from "../system/optimiser.ts";
import { print, printError, readStandardInput, stderrHasColour } from "../system/output.ts";
import { capture, inParallel } from "../system/run.ts";
import { decodeSource, isSourcePath, readSource } from "../system/source-file.ts";
import { listInputs } from "./inputs.ts";

/** This many files share a run of the compiler, whose command line must stay short for Windows. */
const MOST_AT_ONCE = 24;

export interface FormatFlags {
  check?: boolean;
  /** The extension that says what standard input holds. */
  stdin?: string;
  /** How ReScript 11 asks for the whole project. */
  all?: boolean;
}

export async function formatCommand(
  paths: string[],
  { check = false, stdin, all }: FormatFlags,
): Promise<number> {
  if (stdin !== undefined) {
    if (paths.length > 0) throw wrongCall("--stdin takes no files.");
    if (!isSourcePath(stdin))
      return (await import("./build.ts")).rescriptCommand(["format", "-stdin", stdin]);
    const result = await format(
      decodeSource(`stdin${stdin}`, await readStandardInput()),
      printerFor(findToolchain(".")),
    );
    if ("report" in result) printError(result.report);
    else print(result.text);
    return "report" in result ? ExitStatus.Fault : ExitStatus.Success;
  }

  const files =
    paths.length > 0 ? listInputs(paths).map((input) => input.path) : await filesOfProject(all);
  const stranger = files.find((file) => !isSourcePath(file));
  if (stranger) throw wrongCall(`${stranger} is not a .res or .resi file.`);
  if (files.length > MOST_AT_ONCE) await turnOffInlining();
  const size = Math.min(MOST_AT_ONCE, Math.ceil(files.length / os.availableParallelism()));
  const complaints = new Map<string, string>();
  await inParallel(batchesOf(files, size), async ({ toolchain, batch }) => {
    const printer = printerFor(toolchain);
    const found = await Promise.all(batch.map((file) => formatFile(file, printer, check)));
    printer.bsc.scratch.clear();
    found.forEach((complaint, index) => complaint && complaints.set(batch[index], complaint));
  });
  printError(files.map((file) => complaints.get(file) ?? "").join(""));
  if (complaints.size === 0) return ExitStatus.Success;
  const count = complaints.size === 1 ? "1 file" : `${complaints.size} files`;
  printError(check ? `Formatting check failed for ${count}.\n` : `Could not format ${count}.\n`);
  return ExitStatus.Fault;
}

/** Gives what there is to say about the file, if anything. One bad file does not stop the rest. */
async function formatFile(
  file: string,
  printer: Printer,
  check: boolean,
): Promise<string | undefined> {
  try {
    const source = readSource(file);
    const result = await format(source, printer);
    if ("report" in result) return result.report;
    if (source.bytes.equals(Buffer.from(result.text))) return undefined;
    if (check) return `[format check] ${file}\n`;
    if (!readSource(file).bytes.equals(source.bytes))
      return `${file} changed while it was being formatted.\n`;
    writeAtomically(file, result.text);
    return undefined;
  } catch (error) {
    if (error instanceof Failure) return `${error.message}\n`;
    throw error;
  }
}

async function filesOfProject(all = false): Promise<string[]> {
  const project = findProject(".");
  if (!project)
    throw wrongCall("There is no rescript.json here or above. Name the files to format.");
  const toolchain = findToolchain(project);
  if (!all || !toolchain.isLegacy) return projectSources(project);
  // Listing writes the rules of the next build too, which must name the stand-ins.
  const { writeStandIns } = await import("../stand-in/folder.ts");
  return listLegacySources(writeStandIns(toolchain, project).folder, project);
}

/** The files of a batch have the same compiler. */
function batchesOf(files: string[], size: number): { toolchain: Toolchain; batch: string[] }[] {
  const folders = new Set(files.map((file) => path.dirname(file)));
  const toolchains = new Map([...folders].map((folder) => [folder, findToolchain(folder, ".")]));
  const batches: { toolchain: Toolchain; batch: string[] }[] = [];
  for (const file of files) {
    const toolchain = toolchains.get(path.dirname(file))!;
    const last = batches.at(-1);
    if (last?.toolchain.bsc === toolchain.bsc && last.batch.length < size) last.batch.push(file);
    else batches.push({ toolchain, batch: [file] });
  }
  return batches;
}

function printerFor({ bsc, isLegacy, env }: Toolchain): Printer {
  const program = new Program(bsc, (args) =>
    capture(bsc, args, { env: { ...process.env, ...env } }),
  );
  return new Printer(program, isLegacy, stderrHasColour());
}
