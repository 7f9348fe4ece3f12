// The commands `add`, `remove` and `change`: what their arguments mean.
import fs from "node:fs";
import path from "node:path";
import { mentionsOf } from "../convert/candidates.ts";
import { declarationOf } from "../convert/declaration.ts";
import { diagnose } from "../diagnostics/diagnose.ts";
import type { SourceModule } from "../diagnostics/survey.ts";
import { Document } from "../document/document.ts";
import { addToFile, changeInFile, diffOf, removeFromFile } from "../project/convert.ts";
import type { Picking } from "../project/convert.ts";
import {
  anchorChoices,
  choicesFor,
  choicesIn,
  listsAmong,
  selectionOf,
} from "../project/declarations.ts";
import type { Choices } from "../project/declarations.ts";
import { diagnoseFile } from "../project/diagnose-file.ts";
import { listInputs, sourcesOf } from "../project/inputs.ts";
import { Neighbourhood } from "../project/neighbourhood.ts";
import { printProblems } from "../report/for-terminal.ts";
import { outlineOf } from "../rewrite/outline.ts";
import { splitPath } from "../scope/names.ts";
import { isSign, type DeclaredOperator } from "../scope/operator.ts";
import { levelOption, OPTION_NAMES, type Options } from "../scope/options.ts";
import { mayHaveAnnotation } from "../scope/quick-check.ts";
import type { Statement } from "../scope/statement.ts";
import { noticeIfOff } from "../setup/workspace.ts";
import { attempt, Failure, unlessFailing, wrongCall } from "../system/failure.ts";
import { print, printError } from "../system/output.ts";
import { readSource } from "../system/source-file.ts";
import { counted, messageWithHints, quote, Refusal } from "../text/problem.ts";
import { runConversion, summarise } from "./summary.ts";

export interface ConvertFlags extends Options {
  dryRun?: boolean;
  calls?: boolean;
  from?: string;
  all?: boolean;
  function?: string;
  symbol?: string;
}

const optionsIn = (flags: ConvertFlags): Options =>
  Object.fromEntries(
    OPTION_NAMES.filter((name) => name in flags).map((name) => [name, flags[name]]),
  );

/** Checks arguments as the annotation that they make. */
function checked(symbol: string, target: string, options: Options): Statement {
  try {
    return declarationOf([{ symbol, target, options }]).statements[0];
  } catch (error) {
    throw error instanceof Refusal ? wrongCall(messageWithHints(error.problem)) : error;
  }
}

export async function addCommand(words: string[], flags: ConvertFlags): Promise<number> {
  const { paths, choices, lack } =
    flags.from === undefined
      ? additionOf(words, optionsIn(flags))
      : additionFrom(flags.from, words, flags);
  const files = sourcesOf(paths).filter((file) => file.endsWith(".res"));
  const results = await runConversion(files, flags.dryRun, (file, compiler) =>
    addToFile(file, compiler, choices(file)),
  );
  const status = summarise(results, flags.dryRun, { verb: "convert", noun: "call", lack });
  const changed = files.filter((_, index) => results[index].kind === "changed");
  const notice = noticeIfOff([...new Set(changed.map((file) => path.dirname(file)))]);
  if (notice) printError(`${notice}\n`);
  return status;
}

interface AddCall {
  paths: string[];
  choices: Choices;
  lack: string;
}

function additionOf([symbol, ...rest]: string[], options: Options): AddCall {
  if (symbol === undefined)
    throw wrongCall("Name a symbol, or a file of annotations after --from.");
  if (rest.length > 0 && !isPath(rest[0], options)) {
    const [target, ...paths] = rest;
    const statement = checked(symbol, target, options);
    return { paths, choices: () => [[statement]], lack: `No call of ${quote(target)}` };
  }
  checked(symbol, "f", options);
  const choices = choicesFor(symbol, options);
  if (!sourcesOf(rest).some((file) => choices(readSource(file)).length > 0))
    throw wrongCall(
      `Neither this project nor a recipe declares ${quote(symbol)}, so name its function after it. \`rescript-infix suggest\` shows what would pay here.`,
    );
  return { paths: rest, choices, lack: `No call that ${quote(symbol)} stands for` };
}

/** In `add '??' src`, the word is a folder, unless the project calls a function of that name. */
function isPath(word: string, { form }: Options): boolean {
  if (!splitPath(word)) return fs.existsSync(word) || /[\\/]\w/.test(word);
  if (form || !fs.existsSync(word)) return false;
  const { operator } = declarationOf([{ symbol: "⊕", target: word, options: {} }]);
  const isCalledIn = ({ source }: SourceModule): boolean =>
    source.includes(word) &&
    mentionsOf(new Document(source), [operator]).some(({ operands }) => operands.length === 2);
  return !new Neighbourhood().survey(".").modules.some(isCalledIn);
}

function additionFrom(from: string, paths: string[], flags: ConvertFlags): AddCall {
  if (Object.keys(optionsIn(flags)).length > 0)
    throw wrongCall("With --from, the options are those in the file.");
  listInputs([from]);
  const source = readSource(from);
  const outline = outlineOf(source.text);
  const { errors } = diagnose(outline, { encodingFault: source.fault });
  printProblems(source, errors);
  if (errors.length > 0) throw new Failure(`${from} has errors, so no file was changed.`);
  if (outline.operators.length === 0) throw new Failure(`${from} declares no operator.`);
  return { paths, choices: choicesIn(source), lack: `No call of a function that ${from} names` };
}

function picked(symbol: string | undefined, flags: ConvertFlags): Picking & { lack: string } {
  checked(symbol ?? "⊕", flags.function ?? "f", {});
  const lack = `No annotation${symbol ? ` of ${quote(symbol)}` : ""}${flags.function ? ` for ${quote(flags.function)}` : ""}`;
  return { symbol, select: selectionOf(symbol, flags.function), lack };
}

/** A file that uses the symbol before it has any annotation would be left with nowhere to get one. */
function refuseForgotten(files: string[], { symbol }: Picking): void {
  const around = new Neighbourhood();
  const { length } = files.filter((name) => {
    const file = unlessFailing(() => readSource(name));
    if (!file || mayHaveAnnotation(file.text) || !file.text.includes(symbol ?? "")) return false;
    const { errors } = diagnoseFile(file, outlineOf(file.text), undefined, around.of(name));
    const forgotten = errors.filter(
      ({ start, end, fixes }) =>
        fixes.length > 0 && (!symbol || file.text.slice(start, end) === symbol),
    );
    printProblems({ ...file, path: path.relative(".", name) }, forgotten);
    return forgotten.length > 0;
  });
  if (length > 0)
    throw new Failure(
      `An annotation is missing in ${counted(length, "file")}, so no file was changed.`,
    );
}

export async function removeCommand(words: string[], flags: ConvertFlags): Promise<number> {
  const { all, dryRun } = flags;
  if (!all && words.length === 0) throw wrongCall("Name a symbol, or give --all.");
  const picking = picked(all ? undefined : words[0], flags);
  const files = sourcesOf(all ? words : words.slice(1));
  refuseForgotten(files, picking);
  const { going, staying } = listsAmong(all ? files : []);
  const results = await runConversion(
    files.filter((file) => !going.includes(file)),
    dryRun,
    (file, compiler) => removeFromFile(file, compiler, picking, flags.calls),
  );
  // A list is still needed while a file has operators.
  const deleted = results.some(({ kind }) => kind === "failed") ? [] : going;
  for (const file of deleted)
    if (dryRun) print(diffOf(readSource(file)));
    else attempt(`delete ${file}`, () => fs.rmSync(file));
  const more = [
    ...deleted.map(
      (file) =>
        `${dryRun ? "Would delete" : "Deleted"} the list of operators, ${path.relative(".", file)}.`,
    ),
    ...staying.map(
      (file) =>
        `The list ${path.relative(".", file)} is emptied but not deleted, since other files name its module.`,
    ),
  ];
  return summarise(results, dryRun, { verb: "convert", noun: "use", lack: picking.lack, more });
}

export async function changeCommand(
  symbol: string,
  paths: string[],
  flags: ConvertFlags,
): Promise<number> {
  const options = optionsIn(flags);
  if (flags.symbol === undefined && Object.keys(options).length === 0)
    throw wrongCall("Say what to change: --symbol, a level or --associativity.");
  const { select, ...rest } = picked(symbol, flags);
  // A unary minus has no level, so a new one is for the binary minus beside it.
  const isMeant = (one: DeclaredOperator): boolean =>
    !isSign(one) || Object.keys(options).length === 0;
  const picking: typeof rest & Picking = {
    ...rest,
    select: (...where) => select(...where).filter(isMeant),
  };
  checked(flags.symbol ?? symbol, "f", options);
  const relation = levelOption(options);
  const anchors = anchorChoices(relation && String(options[relation]));
  const files = sourcesOf(paths);
  refuseForgotten(files, picking);
  const results = await runConversion(files, flags.dryRun, (file, compiler) =>
    changeInFile(file, compiler, picking, () => ({
      symbol: flags.symbol,
      options,
      anchor: anchors(file)[0] ?? [],
    })),
  );
  return summarise(results, flags.dryRun, {
    verb: "change",
    noun: "use",
    lack: `${picking.lack} that differs`,
  });
}
