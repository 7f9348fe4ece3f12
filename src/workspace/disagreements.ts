// Warns where a symbol groups differently from file to file, or is lazy in only some, since the same
// line then does two things. The files that agree with the list, or with most files, are spared.
import type { Document } from "../document/document.ts";
import type { Outline } from "../parser/records.ts";
import { fixityOf, groupingOf, lazinessOf } from "../scope/fixity.ts";
import { fixityInWords } from "../scope/in-words.ts";
import { isList } from "../scope/list.ts";
import { placementOf, type DeclaredOperator } from "../scope/operator.ts";
import { flagOf, type Options } from "../scope/options.ts";
import { defaultAnchorOf } from "../scope/scope.ts";
import { counted, problem, quote, type Problem } from "../text/problem.ts";
import { shellQuote } from "../text/shell.ts";
import { declarationsOf, findingOf, meaningsAmong, preferred, resolved } from "./meanings.ts";
import type { Declaration, Finding, Meaning } from "./meanings.ts";
import { nameShown } from "./naming.ts";
import type { Source } from "./packages.ts";
import { validOperators } from "./texts.ts";
import { Workspace } from "./workspace.ts";

export function disagreementsOf(home: Source, outline: Outline): Problem[] {
  return validOperators(outline).flatMap((operator) => {
    if (operator.annotation.form !== "infix") return [];
    const others = declarationsOf(home.owner, operator.symbol, home);
    const fixity = fixityOf(operator);
    const unlike = others.filter(
      (one) => one.fixity !== fixity && one.operator.annotation.form === "infix",
    );
    if (unlike.length === 0) return [];

    const own = findingOf(home, operator, outline);
    const peersAmong = (some: Declaration[]): Finding[] =>
      some.flatMap(resolved).filter(({ callee }) => callee.id === own.callee.id);
    /** The annotations of the same function that differ, unless this one has the list or more files on its side. */
    const rivalsBy = (trait: (one: DeclaredOperator) => unknown): Meaning | undefined => {
      const differs = (one: Declaration): boolean => trait(one.operator) !== trait(operator);
      const [rivals] = meaningsAmong(peersAmong(unlike.filter(differs)), home.owner).sort(
        (a, b) => Number(b[0].isListed) - Number(a[0].isListed) || b.length - a.length,
      );
      if (!rivals || rivals[0].isListed) return rivals;
      const allies = peersAmong(others.filter((one) => !differs(one)));
      // A text without a name may be an edit of one of the rivals.
      const margin = rivals.length - allies.length - (home.path === "" ? 2 : 1);
      return margin < 0 || isList(outline.source) || allies.some((one) => one.isListed)
        ? undefined
        : rivals;
    };
    // Whether an operand runs must not depend on the file, even where the functions differ.
    const listed = meaningsAmong(
      others.filter(({ source }) => source.text.isList()).flatMap(resolved),
      home.owner,
    );
    const [leading, ...more] = isList(outline.source) ? [] : preferred(listed, home.owner);
    const isOverruled =
      leading?.[0].operator.annotation.form === "infix" &&
      more.length === 0 &&
      lazinessOf(leading[0].operator) !== lazinessOf(operator);
    const [byLevel, byLaziness] = [
      rivalsBy(groupingOf),
      isOverruled ? leading : rivalsBy(lazinessOf),
    ];
    return [
      ...(byLevel ? [levelWarning(own, nameShown(home.owner, own), byLevel)] : []),
      ...(byLaziness ? [lazinessWarning(operator, byLaziness)] : []),
    ];
  });
}

const filesOf = ([{ source }, ...more]: Meaning): string =>
  source.name + (more.length > 0 ? ` and ${counted(more.length, "other file")}` : "");

function levelWarning({ operator }: Finding, target: string, rivals: Meaning): Problem {
  const [{ operator: rival }] = rivals;
  const { symbol, annotation } = operator;
  const message =
    `For ${quote(target)}, ${quote(symbol)} is ${fixityInWords(operator, quote)} here, but ` +
    `${fixityInWords(rival, quote)} in ${filesOf(rivals)}.`;
  const { relation = "sameAs", value = defaultAnchorOf(symbol) } =
    placementOf(rival.annotation) ?? {};
  const flags = `--function=${shellQuote(target)} ${flagOf(relation)}=${shellQuote(value)} --associativity=${rival.associativity}`;
  const hint = `So one line can have two values. To group it as there, and keep what each line means, run \`${changeCall(symbol, flags)}\`.`;
  return problem("inconsistent-level", annotation, message, hint);
}

function lazinessWarning(operator: DeclaredOperator, rivals: Meaning): Problem {
  const [own, rival] = [operator, rivals[0].operator].map(({ annotation }) => annotation.options);
  const inWords = ({ stopAt, lazyRight }: Options): string =>
    stopAt ? `stops at ${quote(stopAt)}` : lazyRight ? "is lazy (`lazyRight`)" : "is not lazy";
  const message = `${quote(operator.symbol)} ${inWords(own)} here, but ${inWords(rival)} in ${filesOf(rivals)}.`;
  const stopAt = !own.lazyRight && !rival.lazyRight && (rival.stopAt ?? own.stopAt);
  const remedy = stopAt
    ? `To make it stop in all files, run \`${changeCall(operator.symbol, `--stop-at=${shellQuote(stopAt)}`)}\`.`
    : "Declare it as there, or choose another symbol.";
  const hint = `So the same right operand may run in one file, and not in the other. ${remedy}`;
  return problem("inconsistent-laziness", operator.annotation, message, hint);
}

/** A call of `change` that a user can paste. A symbol that begins with a hyphen must follow `--`. */
const changeCall = (symbol: string, flags: string): string =>
  `rescript-infix change ${symbol.startsWith("-") ? `${flags} -- ${shellQuote(symbol)}` : `${shellQuote(symbol)} ${flags}`}`;

/** What to tell a user who renames a symbol that other files have for the same function. */
export function noticeOfOthers(
  document: Document,
  operator: DeclaredOperator,
  symbol: string,
): string | undefined {
  const home = new Workspace().sourceAt(document.path);
  const own = findingOf(home, operator, document);
  const others = declarationsOf(home.owner, operator.symbol, home).flatMap(resolved);
  const peers = others.filter(({ callee }) => callee.id === own.callee.id);
  const { size } = new Set(peers.map(({ source }) => source));
  if (size === 0) return undefined;
  const only =
    peers.length < others.length ? ` --function=${shellQuote(nameShown(home.owner, own))}` : "";
  const call = changeCall(operator.symbol, `--symbol=${shellQuote(symbol)}${only}`);
  return `${counted(size, "other file")} ${size === 1 ? "uses" : "use"} ${quote(operator.symbol)} too. To rename it in all files, run \`${call}\`.`;
}
