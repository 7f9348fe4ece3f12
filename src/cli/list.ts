// The command `list`, which shows each meaning that the project gives a symbol.
import path from "node:path";
import { diagnose } from "../diagnostics/diagnose.ts";
import { factsOf } from "../library/list.ts";
import { sourcesOf } from "../project/inputs.ts";
import { printable, printProblems } from "../report/for-terminal.ts";
import { findProject } from "../rescript/project/config.ts";
import { mayHaveAnnotation } from "../scope/quick-check.ts";
import { ExitStatus } from "../system/failure.ts";
import { print, printError } from "../system/output.ts";
import { readSource } from "../system/source-file.ts";
import { stringWidth } from "../system/width.ts";
import { groupBy } from "../text/collections.ts";
import { findingsIn, meaningsAmong, totalUses } from "../workspace/meanings.ts";
import { nameShown } from "../workspace/naming.ts";
import type { Source } from "../workspace/packages.ts";
import { Workspace } from "../workspace/workspace.ts";

/** For a symbol with several meanings, this many of each one's files are named. */
const MOST_NAMED = 3;

export function listCommand(paths: string[], { json }: { json?: boolean }): number {
  const workspace = new Workspace();
  const viewer = workspace.packageAround(paths.length > 0 && !findProject(".") ? paths[0] : ".");
  const names = new Map<Source, string>();
  let status: number = ExitStatus.Success;
  const findings = sourcesOf(paths, workspace).flatMap((name) => {
    const file = readSource(name);
    if (!mayHaveAnnotation(file.text)) return [];
    const source = workspace.sourceAt(name);
    // An error may hide a use or an annotation, so it is shown.
    const { errors } = diagnose(source.text.outline(), { encodingFault: file.fault });
    printProblems(file, errors);
    if (errors.length > 0) status = ExitStatus.Fault;
    names.set(source, path.relative(".", name));
    return findingsIn(source);
  });

  const symbols = [...groupBy(findings, ({ operator }) => operator.symbol).values()]
    .map((all) => meaningsAmong(all, viewer))
    .sort((a, b) => totalUses(b.flat()) - totalUses(a.flat()));
  const rows = symbols.flatMap((meanings) =>
    meanings.map((meaning) => ({
      ...factsOf(meaning[0].operator),
      function: nameShown(viewer, meaning[0]),
      uses: totalUses(meaning),
      hasSeveralMeanings: meanings.length > 1,
      files: [...groupBy(meaning, ({ source }) => source)].map(([source, own]) => ({
        file: names.get(source)!,
        uses: totalUses(own),
        isList: own[0].isListed,
      })),
    })),
  );
  if (json) print(`${JSON.stringify(rows, null, 2)}\n`);
  else if (rows.length === 0)
    printError(
      "No file declares an operator. `rescript-infix suggest` finds some that would pay.\n",
    );
  else {
    const cells = rows.map((row) => [
      row.symbol,
      row.function,
      (row.form === "infix"
        ? `${row.level.replace(/^(binding just|at the) /, "")}, ${row.associativity}`
        : row.form) + (row.stopAt ? `, stops at ${row.stopAt}` : row.lazyRight ? ", lazy" : ""),
      String(row.files.filter((one) => !one.isList).length),
      String(row.uses),
      row.hasSeveralMeanings
        ? `one of several meanings: ${someOf(row.files.map(({ file }) => file))}`
        : "",
    ]);
    print(asTable([["Symbol", "Function", "Level", "Files", "Uses", ""], ...cells]));
  }
  return status;
}

const someOf = (files: string[]): string =>
  files.slice(0, MOST_NAMED).join(", ") +
  (files.length > MOST_NAMED ? ` and ${files.length - MOST_NAMED} more` : "");

function asTable(cells: string[][]): string {
  const rows = cells.map((row) => row.map(printable));
  const widths = rows[0].map((_, column) =>
    Math.max(...rows.map((row) => stringWidth(row[column]))),
  );
  const padded = (cell: string, column: number): string =>
    cell + " ".repeat(widths[column] - stringWidth(cell));
  return rows.map((row) => `${row.map(padded).join("  ").trimEnd()}\n`).join("");
}
