import path from "node:path";
import { findProject, projectSources } from "../compiler/project.ts";
import { findToolchain } from "../compiler/toolchain.ts";
import { format, type Printer } from "../format/format.ts";
import { writeAtomically } from "../system/atomic-write.ts";
import { ExitStatus, Failure, wrongCall } from "../system/failure.ts";
import { print, printError, readStandardInput, stderrHasColour } from "../system/output.ts";
import { inParallel } from "../system/run.ts";
import { decodeSource, isSourcePath, readSource } from "../system/source-file.ts";
import { listInputs } from "./inputs.ts";

export interface FormatFlags {
  check?: boolean;
  /** The extension that says what standard input holds. */
  stdin?: string;
}

export async function formatCommand(
  paths: string[],
  { check = false, stdin }: FormatFlags,
): Promise<number> {
  if (stdin !== undefined) {
    if (paths.length > 0) throw wrongCall("--stdin takes no files.");
    const result = await format(
      decodeSource(`stdin${stdin}`, await readStandardInput()),
      printerFor("."),
    );
    if ("report" in result) printError(result.report);
    else print(result.text);
    return "report" in result ? ExitStatus.Fault : ExitStatus.Success;
  }

  const files = paths.length > 0 ? listInputs(paths).map((input) => input.path) : filesOfProject();
  const stranger = files.find((file) => !isSourcePath(file));
  if (stranger) throw wrongCall(`${stranger} is not a .res or .resi file.`);
  const folders = new Set(files.map((file) => path.dirname(file)));
  const printers = new Map([...folders].map((folder) => [folder, printerFor(folder)]));

  const complaints = new Map<string, string>();
  await inParallel(files, async (file) => {
    const complaint = await formatFile(file, printers.get(path.dirname(file))!, check);
    if (complaint) complaints.set(file, complaint);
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

function filesOfProject(): string[] {
  const project = findProject(".");
  if (project) return projectSources(project);
  throw wrongCall("There is no rescript.json here or above. Name the files to format.");
}

function printerFor(folder: string): Printer {
  const { bsc, isLegacy } = findToolchain(folder, ".");
  return { bsc, isLegacy, hasColour: stderrHasColour() };
}
