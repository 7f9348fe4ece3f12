// Turns another file's operator into the annotation that this file would need for it.
import type { Offer } from "../document/declare.ts";
import type { Document } from "../document/document.ts";
import { needsMark } from "../document/mark.ts";
import { hasNotice } from "../document/notice.ts";
import { stoppingSwitches } from "../document/switches.ts";
import type { Outline } from "../parser/records.ts";
import { splitPath } from "../scope/names.ts";
import { namesOf } from "../scope/operator.ts";
import { isReplaceable } from "../scope/scope.ts";
import { portableAnchorOf, statementOf, type Statement } from "../scope/statement.ts";
import { findingOf, projectMeanings, symbolsAround, type Finding } from "./meanings.ts";
import { nameIn } from "./naming.ts";
import type { Source } from "./packages.ts";

/** An anchor comes along only if its function can be named too. Otherwise built-ins state the level. */
export function statementFor(
  home: Source,
  outline: Outline,
  { source, outline: origin, operator }: Finding,
  target: string,
): Statement {
  const other = portableAnchorOf(operator);
  const finding = other && findingOf(source, other, origin);
  const naming = finding && nameIn(home, outline, [], finding);
  const anchor =
    naming && !naming.why ? statementFor(home, outline, finding, naming.name) : undefined;
  const statement = { ...statementOf(operator), target, anchor };
  // A mark that is there only for the notice stays behind.
  return statement.isMarked && hasNotice(origin.source)
    ? { ...statement, isMarked: needsMark(operator.symbol) }
    : statement;
}

export function offerOf(home: Source, finding: Finding): Offer {
  const { operator, callee } = finding;
  return {
    operator,
    forUsesAt(document, offsets) {
      const { name, why } = nameIn(home, document, offsets, finding);
      return why ? undefined : statementFor(home, document, finding, name);
    },
    forCallsIn(document) {
      // A name that stands for nothing where it is declared is all that there is to go by.
      const isMereName =
        callee.lack === "unbound" || (!callee.route && finding.source.path === home.path);
      const spellings = isMereName
        ? [operator.annotation.target.value]
        : spellingsIn(document, namesOf(operator).at(-1)!);
      // A `switch` names no function, so the file may have no spelling of its own.
      const [first] = isMereName ? [] : stoppingSwitches(document, operator.annotation.options);
      const naming = first && nameIn(home, document, [first.start], finding);
      if (naming && !naming.why && !spellings.includes(naming.name)) spellings.unshift(naming.name);
      return spellings.map((target) => ({
        ...statementFor(home, document, finding, target),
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
export function offersTo(home: Source, isWanted: (symbol: string) => boolean): Offer[] {
  return symbolsAround(home.owner)
    .filter((symbol) => !isReplaceable(symbol) && isWanted(symbol))
    .flatMap((symbol) => projectMeanings(home.owner, symbol, home, true))
    .map((finding) => offerOf(home, finding));
}
