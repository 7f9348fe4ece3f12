// The commands `add` and `remove`: their arguments, and what they report.
import path from "node:path";
import { declarationOf, type Declaration } from "../convert/declaration.ts";
import type { Reason } from "../convert/to-operators.ts";
import { addToFile, convertFiles, removeFromFile } from "../project/convert.ts";
import type { FileConversion, FileResult } from "../project/convert.ts";
import { sourcesOf } from "../project/inputs.ts";
import { OPTION_NAMES, type Options } from "../scope/options.ts";
import { noticeIfOff } from "../setup/workspace.ts";
import { ExitStatus, wrongCall } from "../system/failure.ts";
import { counted, print, printError } from "../system/output.ts";
import { messageWithHints, quote, Refusal } from "../text/problem.ts";

export interface ConvertFlags {
  dryRun?: boolean;
  calls?: boolean;
}

const REASONS: Record<Reason, string> = {
  "needs-parentheses":
    "that would need parentheses in a pipeline, or before a field, index or call",
  "needs-semicolon": "that would begin a statement with `/`, and need a `;` on the line above",
  "not-plain": "with an attribute, or with arguments that the operator cannot take, such as labels",
  unsafe: "that the compiler would read differently, named above",
};

function checked(symbol: string, target: string, options: Options): Declaration {
  try {
    return declarationOf(symbol, target, options);
  } catch (error) {
    throw error instanceof Refusal ? wrongCall(messageWithHints(error.problem)) : error;
  }
}

export async function addCommand(
  symbol: string,
  target: string,
  paths: string[],
  flags: ConvertFlags & Options,
): Promise<number> {
  const given = OPTION_NAMES.filter((name) => name in flags).map((name) => [name, flags[name]]);
  const declaration = checked(symbol, target, Object.fromEntries(given));
  const files = sourcesOf(paths).filter((file) => file.endsWith(".res"));
  const results = await run(files, flags, (file, compiler) =>
    addToFile(file, compiler, declaration),
  );
  const status = summarise(results, flags, "call", `No call of ${quote(target)}`);
  const changed = files.filter((_, index) => results[index].kind === "changed");
  const notice = noticeIfOff([...new Set(changed.map((file) => path.dirname(file)))]);
  if (notice) printError(`${notice}\n`);
  return status;
}

export async function removeCommand(
  symbol: string,
  paths: string[],
  flags: ConvertFlags,
): Promise<number> {
  checked(symbol, "f", {});
  const results = await run(sourcesOf(paths), flags, (file, compiler) =>
    removeFromFile(file, compiler, symbol, flags.calls),
  );
  return summarise(results, flags, "use", `No annotation of ${quote(symbol)}`);
}

async function run(
  files: string[],
  { dryRun }: ConvertFlags,
  convert: FileConversion,
): Promise<FileResult[]> {
  let done = 0;
  const onFile = (): void => {
    if (process.stderr.isTTY && ++done % 10 === 0) printError(`\r${done} of ${files.length} files`);
  };
  const results = await convertFiles(files, convert, { dryRun, onFile });
  if (done >= 10) printError("\r\u001b[K");
  if (dryRun) print(results.map(({ text }) => text).join(""));
  printError(results.map(({ messages }) => messages).join(""));
  return results;
}

function summarise(
  results: FileResult[],
  { dryRun }: ConvertFlags,
  noun: string,
  nothing: string,
): number {
  const [changed, skipped, failed] = ["changed", "skipped", "failed"].map(
    (kind) => results.filter((result) => result.kind === kind).length,
  );
  const left = results.flatMap(({ kept }) => kept);
  const count = results.reduce((sum, result) => sum + result.count, 0);
  const searched = counted(results.length, "file");
  const lines = [
    changed > 0
      ? `${dryRun ? "Would convert" : "Converted"} ${counted(count, noun)} in ${counted(changed, "file")}.`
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
  return changed > 0 && failed === 0 ? ExitStatus.Success : ExitStatus.Fault;
}
