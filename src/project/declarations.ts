// Which annotations `add`, `remove` and `change` mean in each file, given the user's arguments.
import { byExistence, quotedOperatorsIn, recipes } from "../convert/recipes.ts";
import type { Document } from "../document/document.ts";
import { stoppingSwitches } from "../document/switches.ts";
import { levelOf } from "../scope/levels.ts";
import { splitPath } from "../scope/names.ts";
import type { DeclaredOperator } from "../scope/operator.ts";
import type { Options } from "../scope/options.ts";
import { withOptions, type Statement } from "../scope/statement.ts";
import { remembered, uniqueBy } from "../text/collections.ts";
import { quote, unsafe } from "../text/problem.ts";
import { findingOf, findingsIn, projectMeanings, type Finding } from "../workspace/meanings.ts";
import { nameIn, nameShown } from "../workspace/naming.ts";
import { offerOf, statementFor } from "../workspace/offers.ts";
import { Source, type Package } from "../workspace/packages.ts";
import type { Workspace } from "../workspace/workspace.ts";

/** The annotations that a file could take. */
export type Choices = (document: Document) => Statement[];

/** For `add --from FILE`. A file outside any package is read as if it were in the converted one. */
export function choicesIn(workspace: Workspace, file: string): Choices {
  const given = workspace.sourceAt(file);
  const findingsFor = remembered((owner: Package) =>
    findingsIn(given.owner.sources().length > 0 ? given : new Source(owner, given.entry)),
  );
  return (document) => {
    const home = workspace.sourceAt(document.path);
    return findingsFor(home.owner).flatMap((one) => offerOf(home, one).forCallsIn(document));
  };
}

/**
 * For a level that is measured from `symbol`: the annotation that declares it, if that is clear. Throws a
 * Refusal if the file cannot name its function.
 */
export function anchorFor(
  workspace: Workspace,
  symbol: string,
): (document: Document) => Statement | undefined {
  const meaningsFor = remembered((owner: Package) =>
    levelOf(symbol) < 0 ? projectMeanings(owner, symbol) : [],
  );
  return (document) => {
    const home = workspace.sourceAt(document.path);
    const [only, ...others] = meaningsFor(home.owner);
    if (!only || others.length > 0) return undefined;
    const { name, why } = nameIn(home, document, [], only);
    if (!why) return statementFor(home, document, only, name);
    const message = `The new level needs the annotation of ${quote(symbol)}, which cannot be copied here. ${why}`;
    throw unsafe(document.operators[0].annotation, message, "Measure the level from a built-in.");
  };
}

/**
 * For `add SYMBOL`: the file's own declaration, or else the project's, or else the recipe's. Undefined
 * if none of `files` has any of those.
 */
export function choicesFor(
  workspace: Workspace,
  files: string[],
  symbol: string,
  changes: Options,
): Choices | undefined {
  const known = recipes().filter(([first]) => first.symbol === symbol);
  const meaningsFor = remembered((owner: Package) => projectMeanings(owner, symbol));
  const recipeFor = remembered((owner: Package): Statement[] => {
    const texts = owner.sourcesAround().map(({ text }) => text.source);
    const quoted = texts.flatMap(quotedOperatorsIn).filter((one) => one.symbol === symbol);
    // One symbol should have one function throughout, so take the one that is named most.
    const count = (recipe: Statement[]): number =>
      recipe.flatMap(({ target }) => texts.flatMap((text) => text.split(target).slice(1))).length;
    const [best] = [...known, uniqueBy(quoted, ({ target }) => target)].toSorted(
      (a, b) => count(b) - count(a),
    );
    const counts = new Map(best.map((one) => [one, one.options.stopAt ? count([one]) : 0]));
    return best.toSorted((a, b) => counts.get(b)! - counts.get(a)!);
  });
  const ownIn = (home: Source): Finding[] =>
    findingsIn(home).filter(({ operator }) => operator.symbol === symbol);

  function statementsFor(document: Document): Statement[] {
    const home = workspace.sourceAt(document.path);
    const own = ownIn(home);
    const findings = own.length > 0 ? own : meaningsFor(home.owner);
    if (findings.length === 0) return existingFirst(home, document, recipeFor(home.owner));
    return findings.flatMap((finding) => {
      // A list says exactly what is wanted. Without one, a file may spell a recipe's function its own way.
      const name = own.length === 0 && !finding.isListed && nameShown(home.owner, finding);
      const recipe = known.find((all) => all.some(({ target }) => target === name));
      if (!recipe) return offerOf(home, finding).forCallsIn(document);
      const spellings = uniqueBy([name as string, ...recipe.map(({ target }) => target)], String);
      const statements = spellings.map((target) => statementFor(home, document, finding, target));
      return existingFirst(home, document, statements);
    });
  }
  const hasAny = (home: Source): boolean =>
    meaningsFor(home.owner).length + recipeFor(home.owner).length + ownIn(home).length > 0;
  if (known.length === 0 && !files.some((file) => hasAny(workspace.sourceAt(file))))
    return undefined;
  if (Object.keys(changes).length === 0) return statementsFor;
  return (document) =>
    statementsFor(document).map((one) => ({
      ...one,
      original: undefined,
      options: withOptions(withoutRival(one.options, changes), changes),
    }));
}

/** `--lazy-right` takes the place of the recipe's `stopAt`, since an annotation cannot have both. */
function withoutRival(options: Options, { lazyRight }: Options): Options {
  const { stopAt: _, ...others } = options;
  return lazyRight ? others : options;
}

/** A file with `switch`es and no calls gets the first spelling, so that must be one that it can use. */
function existingFirst(home: Source, document: Document, spellings: Statement[]): Statement[] {
  const [first] = spellings.length > 0 ? stoppingSwitches(document, spellings[0].options) : [];
  return first
    ? byExistence(spellings, home.resolverFor(document.bindings), first.start)
    : spellings;
}

/** Picks the operators of a file that a command is about. */
export type Selection = (document: Document) => DeclaredOperator[];

/** `target` is a function as the file spells it, or as a file of the current package would. */
export function selectionOf(workspace: Workspace, symbol?: string, target?: string): Selection {
  const viewer = workspace.packageAround(".");
  return (document) =>
    document.operators.filter((operator) => {
      if ((symbol ?? operator.symbol) !== operator.symbol) return false;
      if (target === undefined || operator.annotation.target.value === target) return true;
      const finding = findingOf(workspace.sourceAt(document.path), operator, document);
      return (
        nameShown(viewer, finding) === target ||
        viewer.resolve(splitPath(target)!).id === finding.callee.id
      );
    });
}
