// Turns another file's operator into the annotation that this file would need for it.
import type { Offer } from "../document/declare.ts";
import type { Document } from "../document/document.ts";
import type { Outline } from "../parser/records.ts";
import { splitPath } from "../scope/names.ts";
import { namesOf } from "../scope/operator.ts";
import { isReplaceable } from "../scope/scope.ts";
import { portableAnchorOf, statementOf, type Statement } from "../scope/statement.ts";
import { findingOf, preferred, type Finding } from "./meanings.ts";
import { nameIn } from "./naming.ts";
import type { Source } from "./packages.ts";
import type { Workspace } from "./workspace.ts";

/** An anchor comes along only if its function can be named too. Otherwise built-ins state the level. */
export function statementFor(
  workspace: Workspace,
  home: Source,
  outline: Outline,
  { source, outline: origin, operator }: Finding,
  target: string,
): Statement {
  const other = portableAnchorOf(operator);
  const finding = other && findingOf(source, other, origin);
  const naming = finding && nameIn(workspace, home, outline, [], finding);
  const anchor =
    naming && !naming.why
      ? statementFor(workspace, home, outline, finding, naming.name)
      : undefined;
  return { ...statementOf(operator), target, anchor };
}

export function offerOf(workspace: Workspace, home: Source, finding: Finding): Offer {
  const { operator, callee } = finding;
  return {
    operator,
    forUsesAt(document, offsets) {
      const { name, why } = nameIn(workspace, home, document, offsets, finding);
      return why ? undefined : statementFor(workspace, home, document, finding, name);
    },
    forCallsIn(document) {
      // A name that stands for nothing where it is declared is all that there is to go by.
      const isMereName =
        callee.lack === "unbound" || (!callee.route && finding.source.path === home.path);
      const spellings = isMereName
        ? [operator.annotation.target.value]
        : spellingsIn(document, namesOf(operator).at(-1)!);
      return spellings.map((target) => ({
        ...statementFor(workspace, home, document, finding, target),
        isMeantAt: ({ bindings }, offset) =>
          isMereName || home.resolverFor(bindings).at(offset, splitPath(target)!).id === callee.id,
      }));
    },
  };
}

/** The paths in a file that end in `name`, such as `add` and `Money.add`. */
function spellingsIn(document: Document, name: string): string[] {
  if (!document.source.includes(name)) return [];
  const { calls, names } = document.layout;
  const all = [...[...calls.values()].map((call) => call.name), ...names].map((at) =>
    document.textOf(at),
  );
  return [...new Set(all)].filter((text) => splitPath(text)?.at(-1) === name);
}

/** The operators of other files that the editor may offer to `home`, of those that `isWanted`. */
export function offersTo(
  workspace: Workspace,
  home: Source,
  isWanted: (symbol: string) => boolean,
): Offer[] {
  const survey = workspace.surveyFor(home.owner);
  return [...survey.bySymbol().keys()]
    .filter((symbol) => !isReplaceable(symbol) && isWanted(symbol))
    .flatMap((symbol) => preferred(survey.meaningsOf(symbol, home, true), home.owner))
    .map(([finding]) => offerOf(workspace, home, finding));
}
