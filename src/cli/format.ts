import { format } from "../format/format.ts";
import { compilerFor } from "../project/batches.ts";
import { formatFiles } from "../project/format.ts";
import { currentProject, sourcesOf, withoutSecondNames } from "../project/inputs.ts";
import { ExitStatus, wrongCall } from "../system/failure.ts";
import { counted, print, printError, readStandardInput } from "../system/output.ts";
import { decodeSource, isSourcePath } from "../system/source-file.ts";

export interface FormatFlags {
  check?: boolean;
  /** The extension that says what standard input holds. */
  stdin?: string;
  /** ReScript 11's flag for formatting the whole project. */
  all?: boolean;
}

/** Loaded only for the calls that ReScript's own tools must answer. */
const loadLaunch = (): Promise<typeof import("../stand-in/launch.ts")> =>
  import("../stand-in/launch.ts");

export async function formatCommand(paths: string[], flags: FormatFlags): Promise<number> {
  const { check = false, stdin, all } = flags;
  if (stdin !== undefined && paths.length > 0) throw wrongCall("--stdin takes no files.");
  if (stdin !== undefined) return formatStandardInput(stdin);
  const listed =
    all && paths.length === 0 && (await (await loadLaunch()).listedSources(currentProject()));
  const results = await formatFiles(listed ? withoutSecondNames(listed) : sourcesOf(paths), check);
  printError(results.map(({ message }) => message).join(""));
  const { length } = results.filter(({ hasFailed }) => hasFailed);
  if (length === 0) return ExitStatus.Success;
  const count = counted(length, "file");
  printError(check ? `Formatting check failed for ${count}.\n` : `Could not format ${count}.\n`);
  return ExitStatus.Fault;
}

async function formatStandardInput(extension: string): Promise<number> {
  if (!isSourcePath(extension))
    return (await loadLaunch()).rescriptCommand(["format", "-stdin", extension]);
  const file = decodeSource(`stdin${extension}`, await readStandardInput());
  const result = await format(file, compilerFor("."));
  printError(result.kind === "failed" ? result.report : result.notes);
  if (result.kind === "failed") return ExitStatus.Fault;
  print(result.text);
  return ExitStatus.Success;
}
