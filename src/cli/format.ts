import { format } from "../format/format.ts";
import { ExitStatus, Failure, wrongCall } from "../system/failure.ts";
import { print, printError, readStandardInput } from "../system/output.ts";
import { decodeSource, isSourcePath } from "../system/source-file.ts";
import {
  compilerFor,
  counted,
  mapSources,
  printerFor,
  replaceSource,
  sourcesOf,
} from "./batches.ts";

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
      printerFor(compilerFor(".")),
    );
    printError("report" in result ? result.report : (result.notes ?? ""));
    if ("text" in result) print(result.text);
    return "report" in result ? ExitStatus.Fault : ExitStatus.Success;
  }

  const results = await mapSources(await sourcesOf(paths, all), async (source, printer) => {
    const result = await format(source, printer);
    if ("report" in result) return result.report;
    if (source.bytes.equals(Buffer.from(result.text))) return "";
    if (check) return `[format check] ${source.path}\n`;
    replaceSource(source, result.text);
    printError(result.notes ?? "");
    return "";
  });
  const complaints = results
    .map((one) => (one instanceof Failure ? `${one.message}\n` : one))
    .filter(Boolean);
  printError(complaints.join(""));
  if (complaints.length === 0) return ExitStatus.Success;
  const count = counted(complaints.length, "file");
  printError(check ? `Formatting check failed for ${count}.\n` : `Could not format ${count}.\n`);
  return ExitStatus.Fault;
}
