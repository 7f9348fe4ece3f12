// Runs a conversion over files, with progress, and says what came of it.
import type { Reason } from "../convert/to-operators.ts";
import { carryOut } from "../project/changes.ts";
import { planConversion, type FileConversion, type FileResult } from "../project/convert.ts";
import { ExitStatus, Failure } from "../system/failure.ts";
import { print, printError } from "../system/output.ts";
import { andSwitches, counted } from "../text/problem.ts";

const REASONS: Record<Reason, string> = {
  "always-runs": "with a right operand that always runs, and that `stopAt` would run less often",
  "needs-parentheses":
    "that would need parentheses in a pipeline, or before a field, index or call",
  "needs-semicolon": "that would begin a statement with `/`, and need a `;` on the line above",
  "not-plain": "with an attribute, or with arguments that the operator cannot take, such as labels",
  unsafe: "that the compiler would read differently, named above",
};

/** With `isWhole`, no file is written unless all can be. */
export async function runConversion(
  files: string[],
  dryRun: boolean | undefined,
  convert: FileConversion,
  isWhole = false,
): Promise<FileResult[]> {
  let done = 0;
  const onFile = (): void => {
    if (process.stderr.isTTY && ++done % 10 === 0) printError(`\r${done} of ${files.length} files`);
  };
  const results = await planConversion(files, convert, { dryRun, onFile });
  if (done >= 10) printError("\r\u001b[K");
  printError(results.map(({ messages }) => messages).join(""));
  const failed = results.filter(({ kind }) => kind === "failed").length;
  if (isWhole && failed > 0)
    throw new Failure(
      `${counted(failed, "file")} cannot follow, named above, so no file was changed.`,
    );
  await carryOut(
    results.flatMap(({ change }) => change ?? []),
    dryRun,
  );
  printError(results.map(({ notes }) => notes?.[dryRun ? "before" : "after"] ?? "").join(""));
  return results;
}

interface Wording {
  verb: "convert" | "change";
  /** What is counted. */
  noun: string;
  /** What none of the files has, if nothing was done. */
  lack: string;
  /** Lines about further work that was done. */
  more?: string[];
}

/** Gives the exit status. */
export function summarise(
  results: FileResult[],
  dryRun: boolean | undefined,
  { verb, noun, lack, more = [] }: Wording,
): number {
  const [changed, skipped, failed] = ["changed", "skipped", "failed"].map(
    (kind) => results.filter((result) => result.kind === kind).length,
  );
  const left = results.flatMap(({ kept }) => kept);
  const count = results.reduce((sum, result) => sum + result.count, 0);
  const switches = results.reduce((sum, { switchCount = 0 }) => sum + switchCount, 0);
  const searched = counted(results.length, "file");
  const past = { convert: "Converted", change: "Changed" }[verb];
  const lines = [
    changed > 0
      ? `${dryRun ? `Would ${verb}` : past} ${andSwitches(count - switches, noun, switches)} in ${counted(changed, "file")}.`
      : left.length + skipped + failed + more.length > 0
        ? `Nothing was ${past.toLowerCase()}.`
        : `Nothing to ${verb}. ${lack} is in the ${searched} searched.`,
    ...(left.length > 0 ? [`Left ${counted(left.length, "call")}:`] : []),
    ...Object.entries(REASONS).flatMap(([key, text]) => {
      const { length } = left.filter(({ reason }) => reason === key);
      return length > 0 ? [`  ${length} ${text}`] : [];
    }),
    ...(skipped > 0 ? [`Skipped ${counted(skipped, "file")}, named above.`] : []),
    ...(failed > 0 ? [`Could not ${verb} ${counted(failed, "file")}, named above.`] : []),
    ...more,
  ];
  // A diff has standard output to itself, so that it can be applied.
  (dryRun ? printError : print)(lines.map((line) => `${line}\n`).join(""));
  return changed + more.length > 0 && failed === 0 ? ExitStatus.Success : ExitStatus.Fault;
}
