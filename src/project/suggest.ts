// Which functions of a project `suggest` weighs, and under what name its list would have them.
import { mentionsOf } from "../convert/candidates.ts";
import { quotedOperatorsIn, recipes } from "../convert/recipes.ts";
import type { Prospect } from "../convert/suggestions.ts";
import { operatorBelow } from "../document/declare.ts";
import type { Document } from "../document/document.ts";
import { stoppingSwitches } from "../document/switches.ts";
import { splitPath } from "../scope/names.ts";
import { statementOf, type Statement } from "../scope/statement.ts";
import { groupBy, uniqueBy } from "../text/collections.ts";
import { projectMeanings, symbolsAround, type Finding } from "../workspace/meanings.ts";
import { nameIn } from "../workspace/naming.ts";
import { offerOf } from "../workspace/offers.ts";
import type { Source } from "../workspace/packages.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { Text } from "../workspace/texts.ts";

/** The recipes in every spelling, and the quoted operators in `texts`. */
export const knownOperators = (texts: string[]): Statement[] =>
  uniqueBy([...recipes().flat(), ...texts.flatMap(quotedOperatorsIn)], ({ target }) => target);

/** One for each function that is called under a `known` name, and that the file `list` could name. */
export function prospectsIn(
  workspace: Workspace,
  list: Source,
  documents: Document[],
  known: Statement[],
): Prospect[] {
  const byName = new Map(known.map((one) => [one.target, one]));
  const calls = documents.flatMap((document) => {
    const resolver = workspace.sourceAt(document.path).resolverFor(document.bindings);
    return mentionsOf(document, [...byName.keys()])
      .filter(({ operands }) => operands.length === 2)
      .map(({ call: { name } }) => {
        const statement = byName.get(document.textOf(name))!;
        return { statement, callee: resolver.at(name.start, splitPath(statement.target)!) };
      });
  });

  // A project may do by `switch` alone what a recipe does. It gets the first spelling that exists.
  const uncalled = [...groupBy(known, ({ symbol }) => symbol).values()].flatMap((spellings) => {
    const [{ symbol, options }] = spellings;
    if (calls.some(({ statement }) => statement.symbol === symbol)) return [];
    if (!documents.some((document) => stoppingSwitches(document, options).length > 0)) return [];
    return (
      spellings
        .map((statement) => ({
          statement,
          callee: list.owner.resolve(splitPath(statement.target)!),
        }))
        .find(({ callee }) => !callee.lack && !callee.isPossible) ?? []
    );
  });

  const declared = symbolsAround(list.owner).flatMap((symbol) =>
    projectMeanings(list.owner, symbol, undefined, true),
  );
  const outline = new Text("").outline();
  return [...groupBy([...calls, ...uncalled], ({ callee }) => callee.id).values()].flatMap(
    ([{ statement, callee }]) => {
      // Where the project has an operator already, only that one is suggested for its symbol and function.
      const same = declared.find((one) => one.callee.id === callee.id);
      // One that needs another operator for its level could not stand alone in the list.
      if (
        same ? statementOf(same.operator).anchor : list.owner.declarations().has(statement.symbol)
      )
        return [];
      const operator = same?.operator ?? operatorBelow([], [statement]);
      const finding: Finding = {
        source: list,
        outline,
        operator,
        callee,
        hasSeveralCallees: false,
        useCount: 0,
        isListed: false,
      };
      const { name, why } = nameIn(list, outline, [], finding);
      const forCallsIn = (document: Document): Statement[] =>
        offerOf(workspace.sourceAt(document.path), finding).forCallsIn(document);
      return why
        ? []
        : [
            {
              statement: { ...statementOf(operator), target: name },
              count: calls.filter((one) => one.callee.id === callee.id).length,
              forCallsIn,
            },
          ];
    },
  );
}
