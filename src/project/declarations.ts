// Which annotations `add`, `remove` and `change` mean in each file, given the user's arguments.
import fs from "node:fs";
import path from "node:path";
import { quotedOperatorsIn, recipes } from "../convert/recipes.ts";
import { preferred, type Finding, type SourceModule, type Survey } from "../diagnostics/survey.ts";
import type { Document } from "../document/document.ts";
import { moduleNameOf } from "../rescript/project/config.ts";
import { outlineOf } from "../rewrite/outline.ts";
import { levelOf } from "../scope/levels.ts";
import { isList } from "../scope/list.ts";
import type { DeclaredOperator } from "../scope/operator.ts";
import type { Options } from "../scope/options.ts";
import { seenFrom, statementsFor, withOptions, type Statement } from "../scope/statement.ts";
import { unlessFailing } from "../system/failure.ts";
import { realPath } from "../system/real-path.ts";
import { readSource, type SourceFile } from "../system/source-file.ts";
import { groupBy, remembered } from "../text/collections.ts";
import { Neighbourhood } from "./neighbourhood.ts";

/** Gives each choice as the annotations that it needs, its own last. */
export type Choices = (file: SourceFile) => Statement[][];

const fileModule = (file: SourceFile): SourceModule => ({
  moduleName: moduleNameOf(file.path),
  source: file.text,
});

/** The file as a module of the survey, which knows its package, or else as one that stands alone. */
export function moduleIn(survey: Survey, file: SourceFile): SourceModule {
  const known = survey.moduleAt(realPath(file.path));
  return known?.source === file.text ? known : { ...known, ...fileModule(file) };
}

/** `choose` runs once for each package, whose files all name a function alike. */
function perPackage(choose: (survey: Survey) => Statement[][]): Choices {
  const [around, chosen] = [new Neighbourhood(), remembered(choose)];
  return (file) =>
    chosen(around.survey(path.dirname(file.path))).map((one) =>
      seenFrom(moduleNameOf(file.path), one),
    );
}

/** For `add --from FILE`. */
export const choicesIn = (source: SourceFile): Choices =>
  perPackage((survey) =>
    survey.findings(moduleIn(survey, source)).map(({ statements }) => statements),
  );

/** The project's meanings of a symbol, each with the annotations that it needs. */
const projectChoices = (survey: Survey, symbol: string): Finding[] =>
  preferred(survey.meanings((one) => one === symbol).get(symbol) ?? []).map(([first]) => first);

/** For a level that is measured from `symbol`: the annotations that declare it, if those are clear. */
export const anchorChoices = (symbol: string | undefined): Choices =>
  perPackage((survey) => {
    const found =
      symbol === undefined || levelOf(symbol) >= 0 ? [] : projectChoices(survey, symbol);
    return found.length === 1 ? [found[0].statements] : [];
  });

/** For `add SYMBOL`: the file's own declaration, or else the project's, or else the recipe's. */
export function choicesFor(symbol: string, changes: Options): Choices {
  const known = recipes().filter(([first]) => first.symbol === symbol);
  const shared = perPackage((survey) => {
    const found = projectChoices(survey, symbol);
    if (found.length > 0) return found.flatMap((one) => inEverySpelling(one, known));
    const quoted = survey.modules
      .flatMap(({ source }) => quotedOperatorsIn(source))
      .filter((one) => one.symbol === symbol);
    const spelt = [...groupBy(quoted, ({ target }) => target).values()].map(([first]) => first);
    // One symbol should have one function throughout, so take the one that is named most.
    const count = (recipe: Statement[]): number =>
      recipe.flatMap(({ target }) =>
        survey.modules.flatMap(({ source }) => source.split(target).slice(1)),
      ).length;
    const [best] = [...known, spelt].toSorted((a, b) => count(b) - count(a));
    return best.map((statement) => [statement]);
  });
  return (file) => {
    const own = outlineOf(file.text).operators.filter((one) => one.symbol === symbol);
    const choices = own.length > 0 ? own.map((one) => statementsFor(one)) : shared(file);
    return choices.map((all) =>
      all.with(-1, { ...all.at(-1)!, options: withOptions(all.at(-1)!.options, changes) }),
    );
  };
}

/** A list says exactly what is wanted. Without one, a file may spell a recipe's function its own way. */
function inEverySpelling(
  { statements, target, isListed }: Finding,
  known: Statement[][],
): Statement[][] {
  const recipe = known.find((all) => !isListed && all.some((one) => one.target === target));
  return (recipe ?? [{ target }]).map((one) =>
    statements.with(-1, { ...statements.at(-1)!, target: one.target }),
  );
}

/** Picks the operators of a file that a command is about. */
export type Selection = (file: SourceFile, document: Document) => DeclaredOperator[];

/** `target` is a function as the file spells it, or as `list` shows it. */
export function selectionOf(symbol: string | undefined, target: string | undefined): Selection {
  const around = new Neighbourhood();
  return (file, { operators }) => {
    const named = operators.filter((one) => (symbol ?? one.symbol) === one.symbol);
    if (target === undefined || named.length === 0) return named;
    const survey = around.survey(".");
    const findings = survey.findings(moduleIn(survey, file));
    return named.filter(
      (one) =>
        one.annotation.target.value === target ||
        findings[operators.indexOf(one)]?.target === target,
    );
  };
}

/** The project's lists. One is `staying` if the build would break without it, as after `open Ops`. */
export function listsAmong(files: string[]): { going: string[]; staying: string[] } {
  const around = new Neighbourhood();
  const isNamed = (file: string): boolean => {
    const name = moduleNameOf(file).replace(/\W/g, ".");
    const naming = new RegExp(
      `(?:\\b(?:open!?|include)|\\bmodule \\w+ =)\\s+(?:\\w+\\.)*${name}(?![\\w.'])`,
    );
    return (
      fs.existsSync(`${file}i`) ||
      around.survey(path.dirname(file)).modules.some(({ source }) => naming.test(source))
    );
  };
  const lists = files.filter(
    (file) => file.endsWith(".res") && unlessFailing(() => isList(readSource(file).text)),
  );
  const staying = lists.filter(isNamed);
  return { going: lists.filter((file) => !staying.includes(file)), staying };
}
