// The commands `add`, `remove` and `change`: what their arguments mean.
import fs from "node:fs";
import path from "node:path";
import { mentionsOf } from "../convert/candidates.ts";
import type { Change } from "../convert/change.ts";
import { diagnose } from "../diagnostics/diagnose.ts";
import { Document } from "../document/document.ts";
import { carryOut } from "../project/changes.ts";
import {
  addToFile,
  changeInFile,
  removeFromFile,
  type FileResult,
  type Picking,
} from "../project/convert.ts";
import {
  anchorFor,
  choicesFor,
  choicesIn,
  selectionOf,
  type Choices,
} from "../project/declarations.ts";
import { withoutGenerated } from "../project/generated.ts";
import { listInputs, sourcesOf } from "../project/inputs.ts";
import { emptyOutputsOf, filesInTheWay, reasonToKeep } from "../project/stranded.ts";
import { printProblems } from "../report/for-terminal.ts";
import { outlineOf } from "../rewrite/outline.ts";
import { splitPath } from "../scope/names.ts";
import { isSign, type DeclaredOperator } from "../scope/operator.ts";
import { levelOption, OPTION_NAMES, printAnnotation, type Options } from "../scope/options.ts";
import type { Statement } from "../scope/statement.ts";
import { noticeIfOff } from "../setup/workspace.ts";
import { Failure, wrongCall } from "../system/failure.ts";
import { printError } from "../system/output.ts";
import { readSource } from "../system/source-file.ts";
import { counted, messageWithHints, quote } from "../text/problem.ts";
import type { Source } from "../workspace/packages.ts";
import { Workspace } from "../workspace/workspace.ts";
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
  const text = printAnnotation(symbol, target, options);
  const { problems } = outlineOf(text);
  // `--same-as` may name an operator that only the files declare, so try with it declared too.
  const relation = levelOption(options);
  const anchor = relation && String(options[relation]);
  const isValid =
    problems.length === 0 ||
    (anchor &&
      anchor !== symbol &&
      outlineOf(`${printAnnotation(anchor, "f")}\n${text}`).problems.length === 0);
  if (!isValid) throw wrongCall(messageWithHints(problems[0]));
  return { symbol, target, options };
}

export async function addCommand(words: string[], flags: ConvertFlags): Promise<number> {
  const workspace = new Workspace();
  const { paths, choicesAmong, lack } =
    flags.from === undefined
      ? additionOf(workspace, words, optionsIn(flags))
      : additionFrom(workspace, flags.from, words, flags);
  const all = sourcesOf(paths, workspace).filter((file) => file.endsWith(".res"));
  const choices = choicesAmong(all);
  const files = withoutGenerated(all, paths);
  const results = await runConversion(files, flags.dryRun, (file, compiler) =>
    addToFile(file, compiler, choices),
  );
  const status = summarise(results, flags.dryRun, { verb: "convert", noun: "call", lack });
  if (files.length < all.length)
    printError(
      `Passed over ${counted(all.length - files.length, "file")} marked \`@generated\` or ignored by Git. Name a file to convert it all the same.\n`,
    );
  const changed = files.filter((_, index) => results[index].kind === "changed");
  const notice = noticeIfOff([...new Set(changed.map((file) => path.dirname(file)))]);
  if (notice) printError(`${notice}\n`);
  return status;
}

interface Addition {
  paths: string[];
  choicesAmong: (files: string[]) => Choices;
  lack: string;
}

function additionOf(workspace: Workspace, [symbol, ...rest]: string[], options: Options): Addition {
  if (symbol === undefined)
    throw wrongCall("Name a symbol, or a file of annotations after --from.");
  if (rest.length > 0 && !isPath(workspace, rest[0], options)) {
    const [target, ...paths] = rest;
    const statement = checked(symbol, target, options);
    return { paths, choicesAmong: () => () => [statement], lack: `No call of ${quote(target)}` };
  }
  checked(symbol, "f", options);
  const choicesAmong = (files: string[]): Choices => {
    const choices = choicesFor(workspace, files, symbol, options);
    if (choices) return choices;
    throw wrongCall(
      `Neither this project nor a recipe declares ${quote(symbol)}, so name its function after it. \`rescript-infix suggest\` shows what would pay here.`,
    );
  };
  return { paths: rest, choicesAmong, lack: `No call that ${quote(symbol)} stands for` };
}

/** In `add '??' src`, the word is a folder, unless the project calls a function of that name. */
function isPath(workspace: Workspace, word: string, { form }: Options): boolean {
  if (!splitPath(word)) return fs.existsSync(word) || /[\\/]\w/.test(word);
  if (form || !fs.existsSync(word)) return false;
  const isCalledIn = ({ text: { source } }: Source): boolean =>
    source.includes(word) &&
    mentionsOf(new Document(source), [word]).some(({ operands }) => operands.length === 2);
  return !workspace.packageAround(".").sourcesAround().some(isCalledIn);
}

function additionFrom(
  workspace: Workspace,
  from: string,
  paths: string[],
  flags: ConvertFlags,
): Addition {
  if (Object.keys(optionsIn(flags)).length > 0)
    throw wrongCall("With --from, the options are those in the file.");
  listInputs([from]);
  const source = readSource(from);
  const outline = outlineOf(source.text);
  const { errors } = diagnose(outline, { encodingFault: source.fault });
  printProblems(source, errors);
  if (errors.length > 0) throw new Failure(`${from} has errors, so no file was changed.`);
  if (outline.operators.length === 0) throw new Failure(`${from} declares no operator.`);
  return {
    paths,
    choicesAmong: () => choicesIn(workspace, from),
    lack: `No call of a function that ${from} names`,
  };
}

/** The operators and files that `remove` or `change` is about. It fails while a file is in the way. */
function picked(
  workspace: Workspace,
  symbol: string | undefined,
  paths: string[],
  flags: ConvertFlags,
): Picking & { files: string[]; lack: string } {
  checked(symbol ?? "⊕", flags.function ?? "f", {});
  const files = sourcesOf(paths, workspace);
  const inTheWay = filesInTheWay(workspace, files, symbol);
  for (const { source, errors } of inTheWay)
    printProblems({ path: path.relative(".", source.path), text: source.text.source }, errors);
  if (inTheWay.length > 0)
    throw new Failure(
      `An annotation is missing in ${counted(inTheWay.length, "file")}, so no file was changed.`,
    );
  const lack = `No annotation${symbol ? ` of ${quote(symbol)}` : ""}${flags.function ? ` for ${quote(flags.function)}` : ""}`;
  return { symbol, select: selectionOf(workspace, symbol, flags.function), files, lack };
}

export async function removeCommand(words: string[], flags: ConvertFlags): Promise<number> {
  const { all, dryRun } = flags;
  if (!all && words.length === 0) throw wrongCall("Name a symbol, or give --all.");
  const workspace = new Workspace();
  const { files, lack, ...picking } = picked(
    workspace,
    all ? undefined : words[0],
    all ? words : words.slice(1),
    flags,
  );
  const lists = files.filter(
    (file) => file.endsWith(".res") && workspace.sourceAt(file).text.isList(),
  );
  const removeFrom = (some: string[]): Promise<FileResult[]> =>
    runConversion(some, dryRun, (file, compiler) =>
      removeFromFile(file, compiler, picking, flags.calls),
    );
  const results = await removeFrom(files.filter((file) => !lists.includes(file)));
  const more: string[] = [];
  const deleted = dryRun ? "Would delete" : "Deleted";
  // A list is still needed while a file has operators.
  const needless = results.some(({ kind }) => kind === "failed") ? [] : lists;
  if (!all) results.push(...(await removeFrom(needless)));
  for (const list of all ? needless : []) {
    const [name, reason] = [path.relative(".", list), reasonToKeep(workspace.sourceAt(list))];
    const outputs = reason ? [] : emptyOutputsOf(workspace.sourceAt(list));
    if (reason) results.push(...(await removeFrom([list])));
    else
      await carryOut(
        [list, ...outputs].map((file) => ({ file: readSource(file) })),
        dryRun,
      );
    if (results.at(-1)?.kind === "failed") break;
    more.push(
      reason
        ? `The list ${name} ${dryRun ? "would lose" : "loses"} its annotations but stays, since ${reason}.`
        : `${deleted} the list of operators, ${name}.`,
      ...outputs.map((file) => `${deleted} its empty output, ${path.relative(".", file)}.`),
    );
  }
  return summarise(results, dryRun, { verb: "convert", noun: "use", lack, more });
}

export async function changeCommand(
  symbol: string,
  paths: string[],
  flags: ConvertFlags,
): Promise<number> {
  const options = optionsIn(flags);
  if (flags.symbol === undefined && Object.keys(options).length === 0)
    throw wrongCall("Say what to change: --symbol, a level, --associativity or --stop-at.");
  checked(flags.symbol ?? symbol, "f", options);
  const workspace = new Workspace();
  const { select, files, lack } = picked(workspace, symbol, paths, flags);
  // A unary minus has no level, so a new one is for the binary minus beside it.
  const isMeant = (one: DeclaredOperator): boolean =>
    !isSign(one) || Object.keys(options).length === 0;
  const picking: Picking = { symbol, select: (document) => select(document).filter(isMeant) };
  const relation = levelOption(options);
  const anchorIn = relation && anchorFor(workspace, String(options[relation]));
  const change = (document: Document): Change => ({
    symbol: flags.symbol,
    options,
    anchor: () => anchorIn?.(document),
  });
  const results = await runConversion(
    files,
    flags.dryRun,
    (file, compiler) => changeInFile(file, compiler, picking, change),
    true,
  );
  return summarise(results, flags.dryRun, {
    verb: "change",
    noun: "use",
    lack: `${lack} that differs`,
  });
}
