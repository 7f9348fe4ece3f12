import { format } from "../format/format.ts";
import { compilerFor } from "../project/batches.ts";
import { formatFiles } from "../project/format.ts";
import { currentProject, sourcesOf, withoutSecondNames } from "../project/inputs.ts";
import { findCompiler } from "../rescript/installation/toolchain.ts";
import { formattedSources } from "../rescript/project/sources.ts";
import { ExitStatus, wrongCall } from "../system/failure.ts";
import { print, printError, readStandardInput } from "../system/output.ts";
import { decodeSource, isSourcePath } from "../system/source-file.ts";
import { counted } from "../text/problem.ts";
import { neighboursOfText } from "../workspace/neighbours.ts";
import { runReScript } from "./route.ts";

export interface FormatFlags {
  check?: boolean;
  /** The extension that says what standard input holds. */
  stdin?: string;
  /** ReScript 11's flag for formatting the whole project. */
  all?: boolean;
}

export async function formatCommand(
  paths: string[],
  flags: FormatFlags,
  statuses: Record<"unformatted" | "failed", number> = {
    unformatted: ExitStatus.Fault,
    failed: ExitStatus.Fault,
  },
): Promise<number> {
  const { check = false, stdin, all } = flags;
  if (stdin !== undefined && paths.length > 0) throw wrongCall("--stdin takes no files.");
  if (stdin !== undefined) return formatStandardInput(stdin);

  const results = await formatFiles(
    paths.length > 0 ? sourcesOf(paths) : withoutSecondNames(await wholeProject(all)),
    check,
  );
  printError(results.map(({ message }) => message).join(""));
  const faults = results.flatMap(({ fault }) => fault ?? []);
  if (faults.length === 0) return ExitStatus.Success;
  const count = counted(faults.length, "file");
  printError(check ? `Formatting check failed for ${count}.\n` : `Could not format ${count}.\n`);
  return faults.includes("failed") ? statuses.failed : statuses.unformatted;
}

/** The files that `rescript format` takes. For `-all`, ReScript lists them itself, where it can. */
async function wholeProject(all?: boolean): Promise<string[]> {
  const project = currentProject();
  const toolchain = all && findCompiler(project);
  if (!toolchain || !toolchain.has.sourceListing) return formattedSources(project);
  return (await import("../stand-in/format-route.ts")).listedSources(toolchain, project);
}

async function formatStandardInput(extension: string): Promise<number> {
  if (!isSourcePath(extension)) return runReScript(["format", "-stdin", extension]);
  const file = decodeSource(`stdin${extension}`, await readStandardInput());
  const result = await format(file, await compilerFor("."), neighboursOfText(file.text, ["."]));
  printError(result.kind === "failed" ? result.report : result.notes);
  if (result.kind === "failed") return ExitStatus.Fault;
  print(result.text);
  return ExitStatus.Success;
}
