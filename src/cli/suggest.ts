// The command `suggest`. What it prints on standard output is a valid list of operators.
import fs from "node:fs";
import path from "node:path";
import { asDeclined, asListEntry } from "../convert/list-entries.ts";
import { suggestionsFor, type Suggestion } from "../convert/suggestions.ts";
import { lineEndingOf } from "../document/line-endings.ts";
import { withNotice } from "../document/notice.ts";
import { documentOf } from "../format/format.ts";
import { Lexer } from "../lexer/lexer.ts";
import { compilerFor } from "../project/batches.ts";
import { carryOut } from "../project/changes.ts";
import { withoutGenerated } from "../project/generated.ts";
import { currentProject, sourcesOf } from "../project/inputs.ts";
import { knownOperators, prospectsIn } from "../project/suggest.ts";
import { findCompiler } from "../rescript/installation/toolchain.ts";
import { moduleNameOf } from "../rescript/project/config.ts";
import { listSourcesOf } from "../rescript/project/sources.ts";
import { mayConcern } from "../scope/statement.ts";
import { isEnabled, ourCommand } from "../setup/workspace.ts";
import { writeAtomically } from "../system/atomic-write.ts";
import { ExitStatus, Failure, unlessFailing } from "../system/failure.ts";
import { spareMemoryFor } from "../system/optimiser.ts";
import { print, printError } from "../system/output.ts";
import { readSource } from "../system/source-file.ts";
import { groupBy } from "../text/collections.ts";
import { counted } from "../text/problem.ts";
import { textOf } from "../workspace/texts.ts";
import { Workspace } from "../workspace/workspace.ts";

/** A file that does not exist reads as empty. */
const canBeList = (file: string): boolean =>
  file.endsWith(".res") && (textOf(file).isList() || new Lexer(textOf(file).source).at("eof"));

export async function suggestCommand(
  given: string[],
  { write }: { write?: boolean },
): Promise<number> {
  const workspace = new Workspace();
  const named = write ? given.find(canBeList) : undefined;
  const paths = given.filter((one) => one !== named);
  const all = sourcesOf(paths, workspace).filter((file) => file.endsWith(".res"));
  const list = named ?? (write ? listToWrite(workspace) : likelyList(workspace, all));
  const files = withoutGenerated(all, paths).map(readSource);
  const known = knownOperators(files.map(({ text }) => text));
  const documents = files
    .filter(({ text }) => known.some((statement) => mayConcern(statement, text)))
    .flatMap((file) => {
      spareMemoryFor(file.text);
      const document = documentOf(file);
      if (!file.fault && document.problems.length + document.parseErrors.length === 0)
        return [document];
      printError(`${path.relative(".", file.path)} has errors, so its calls are not counted.\n`);
      return [];
    });
  const { suggested, declined } = suggestionsFor(
    documents,
    prospectsIn(workspace, workspace.sourceAt(list), documents, known),
  );
  const reasons = declined.map(asDeclined).join("");
  if (write || suggested.length === 0) print(reasons);
  if (suggested.length === 0)
    printError(
      `None of the operators that \`suggest\` knows would pay in the ${counted(files.length, "file")} searched.\n`,
    );
  else if (write) await addTo(list, suggested);
  else {
    print(asText(suggested) + (reasons && `\n${reasons}`));
    if (process.stdout.isTTY)
      printError("\nTo put these into the project's list, run `rescript-infix suggest --write`.\n");
  }
  return ExitStatus.Success;
}

const asText = (suggestions: Suggestion[]): string =>
  suggestions
    .map((one) => asListEntry(one, (file) => path.relative(".", file).replaceAll(path.sep, "/")))
    .join("\n");

/** Where a printed list would go: into this package, or if that has no sources into the largest. */
function likelyList(workspace: Workspace, files: string[]): string {
  const own = workspace.packageAround(".");
  const [largest] = [...groupBy(files, (file) => workspace.sourceAt(file).owner)].sort(
    (a, b) => b[1].length - a[1].length,
  );
  return path.join(
    (own.sources().length > 0 || !largest ? own : largest[0]).folder,
    "Operators.res",
  );
}

/** The package's list, or else a new one in its first folder of sources. */
function listToWrite(workspace: Workspace): string {
  const own = workspace.packageAround(currentProject());
  const lists = own
    .sources()
    .filter(({ text }) => text.isList())
    .map((one) => path.relative(".", one.path));
  if (lists.length === 1) return lists[0];
  const { files, folders } = listSourcesOf(own.folder);
  const folder = folders.find((one) =>
    files.some(({ path: file, isDev }) => !isDev && file.startsWith(one + path.sep)),
  );
  const file = own.moduleNamed("Operators")?.path ?? (folder && path.join(folder, "Operators.res"));
  const hidesOther =
    !own.moduleNamed("Operators") && own.resolve(["Operators", "any"]).lack !== "unbound";
  if (lists.length === 0 && file && canBeList(file) && !hidesOther) return path.relative(".", file);
  const why =
    lists.length > 1
      ? `This package has several lists: ${lists.join(", ")}.`
      : file
        ? "There is a module `Operators` already, and it has code."
        : "This package has no sources of its own.";
  throw new Failure(`${why} Name the file to write, as in \`suggest --write src/Ops.res\`.`);
}

/** The notice is a syntax error to plain ReScript, so a project that is not enabled gets none. */
function asNewList(list: string, text: string): string {
  const folder = path.dirname(list);
  const isOn = unlessFailing(() => isEnabled(folder));
  return isOn ? withNotice(text, ourCommand(folder, "enable")) : text;
}

/** Whatever the list has stays as it is. */
async function addTo(list: string, suggestions: Suggestion[]): Promise<void> {
  const declared = textOf(list)
    .declared()
    .map(({ operator }) => operator.symbol);
  const fresh = suggestions.filter(({ statement }) => !declared.includes(statement.symbol));
  const file = fs.existsSync(list) && readSource(list);
  if (!file) writeAtomically(list, asNewList(list, asText(fresh)));
  else if (fresh.length > 0) {
    const gap = file.text === "" ? "" : file.text.endsWith("\n") ? "\n" : "\n\n";
    await carryOut([
      { file, text: file.text + (gap + asText(fresh)).replaceAll("\n", lineEndingOf(file.text)) },
    ]);
  }
  const isSource = new Workspace().sourceAt(list).owner.moduleNamed(moduleNameOf(list));
  if (!isSource) printError(`The tools will copy from ${list} only once \`sources\` take it in.\n`);
  const done =
    fresh.length > 0
      ? `Added ${fresh.map(({ statement }) => statement.symbol).join(" ")} to ${list}.`
      : `${list} has all the suggestions already.`;
  const next = (await failsTrial(path.dirname(list)))
    ? "With this ReScript, `add` cannot check a conversion, so write the operators by hand."
    : "To convert the calls, give that file to `rescript-infix add --from`.";
  print(`${done} ${next}\n`);
}

/** Whether the folder has a compiler with which `add` would refuse to work. */
async function failsTrial(folder: string): Promise<boolean> {
  const toolchain = unlessFailing(() => findCompiler(folder));
  if (!toolchain) return false;
  return compilerFor(folder, toolchain).then(
    () => false,
    (error) => error instanceof Failure || Promise.reject(error),
  );
}
