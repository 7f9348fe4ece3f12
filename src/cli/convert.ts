// The commands `add` and `remove`: their arguments, and what they report.
import path from "node:path";
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { declarationOf, type Declaration, type Options } from "../convert/declaration.ts";
import { placeOf, unsafeNotes } from "../convert/instructions.ts";
import type { Reason } from "../convert/to-operators.ts";
import type { Printer } from "../rescript/printer.ts";
import { ExitStatus, Failure, wrongCall } from "../system/failure.ts";
import { print, printError } from "../system/output.ts";
import type { SourceFile } from "../system/source-file.ts";
import { quote } from "../text/problem.ts";
import { counted, mapSources, replaceSource, sourcesOf } from "./batches.ts";
import { addToFile, removeFromFile, type FileResult } from "./convert-file.ts";

export interface ConvertFlags {
  dryRun?: boolean;
  calls?: boolean;
}

const REASONS: Record<Reason, string> = {
  "needs-parentheses":
    "that would need parentheses in a pipeline, or before a field, index or call",
  "not-plain": "with an attribute, or with arguments that the operator cannot take, such as labels",
  unsafe: "that the compiler would read differently, named above",
};

function checked(symbol: string, target: string, options: Options): Declaration {
  const declaration = declarationOf(symbol, target, options);
  if ("code" in declaration) throw wrongCall(declaration.message);
  return declaration;
}

export async function addCommand(
  symbol: string,
  target: string,
  paths: string[],
  flags: ConvertFlags & Options,
): Promise<number> {
  const declaration = checked(symbol, target, flags);
  const files = (await sourcesOf(paths)).filter((file) => file.endsWith(".res"));
  const results = await convertAll(files, flags, (source, printer) =>
    addToFile(source, printer, declaration),
  );
  return summarise(results, flags, "call", `No call of ${quote(target)}`);
}

export async function removeCommand(
  symbol: string,
  paths: string[],
  flags: ConvertFlags,
): Promise<number> {
  checked(symbol, "f", {});
  const results = await convertAll(await sourcesOf(paths), flags, (source, printer) =>
    removeFromFile(source, printer, symbol, flags.calls === true),
  );
  return summarise(results, flags, "use", `No annotation of ${quote(symbol)}`);
}

async function convertAll(
  files: string[],
  { dryRun }: ConvertFlags,
  convert: (source: SourceFile, printer: Printer) => Promise<FileResult>,
): Promise<FileResult[]> {
  const showsProgress = process.stderr.isTTY === true;
  const patches = new Map<string, string>();
  let done = 0;
  const outcomes = await mapSources(files, async (source, printer) => {
    const result = await convert(source, printer);
    if (result.text !== undefined && dryRun) patches.set(source.path, patchOf(source, result.text));
    else if (result.text !== undefined) replaceSource(source, result.text);
    if (showsProgress && ++done % 10 === 0) printError(`\r${done} of ${files.length} files`);
    return result;
  });
  if (showsProgress && done >= 10) printError("\r\u001b[K");
  print(files.map((file) => patches.get(file) ?? "").join(""));
  return outcomes.map((outcome, index): FileResult => {
    const result = outcome instanceof Failure ? { report: `${outcome.message}\n` } : outcome;
    const name = path.relative(".", files[index]);
    const { skipped, left = [], lines, report = "" }: FileResult = result;
    printError(report + unsafeNotes(name, lines!, left));
    if (skipped)
      printError(`${placeOf(name, lines!, skipped.start)}: ${skipped.why} The file is skipped.\n`);
    return result;
  });
}

function patchOf({ path: file, text }: SourceFile, changed: string): string {
  const name = path.relative(".", file).replaceAll(path.sep, "/");
  return createTwoFilesPatch(`a/${name}`, `b/${name}`, text, changed, undefined, undefined, {
    context: 3,
    headerOptions: FILE_HEADERS_ONLY,
  });
}

function summarise(
  results: FileResult[],
  { dryRun }: ConvertFlags,
  noun: string,
  nothing: string,
): number {
  const changed = results.filter(({ text }) => text !== undefined);
  const left = results.flatMap((result) => result.left ?? []);
  const skipped = results.filter((result) => result.skipped).length;
  const failed = results.filter(({ report }) => report).length;
  const count = changed.reduce((sum, result) => sum + result.count!, 0);
  const searched = counted(results.length, "file");
  const lines = [
    changed.length > 0
      ? `${dryRun ? "Would convert" : "Converted"} ${counted(count, noun)} in ${counted(changed.length, "file")}.`
      : left.length + skipped + failed > 0
        ? "Nothing was converted."
        : `Nothing to convert. ${nothing} is in the ${searched} searched.`,
    ...(left.length > 0 ? [`Left ${counted(left.length, "call")}:`] : []),
    ...Object.entries(REASONS).flatMap(([key, text]) => {
      const { length } = left.filter(({ reason }) => reason === key);
      return length > 0 ? [`  ${length} ${text}`] : [];
    }),
    ...(skipped > 0 ? [`Skipped ${counted(skipped, "file")}, named above.`] : []),
    ...(failed > 0 ? [`Could not convert ${counted(failed, "file")}, named above.`] : []),
  ];
  // A diff has standard output to itself, so that it can be applied.
  (dryRun ? printError : print)(lines.map((line) => `${line}\n`).join(""));
  return changed.length > 0 && failed === 0 ? ExitStatus.Success : ExitStatus.Fault;
}
