// The operators that `suggest` and `add` know by heart: the recipes, and those that Reason leaves.
import { needsMark } from "../document/mark.ts";
import { levelOf } from "../scope/levels.ts";
import { splitPath, symbolFault } from "../scope/names.ts";
import type { Options } from "../scope/options.ts";
import { RECIPES, type Recipe } from "../scope/recipes.ts";
import type { Resolver } from "../scope/resolve.ts";
import type { Statement } from "../scope/statement.ts";

/** A function of the standard library, as ReScript 12, Core and Belt spell it. The first is usual. */
const spellings = (name: string, inBelt?: string): string[] => [
  ...["", "Stdlib.", "RescriptCore.", "Core__"].map((prefix) => prefix + name),
  ...(inBelt ? [`Belt.${inBelt}`, `Belt_${inBelt}`, inBelt] : []),
];

const inBoth = (name: string): string[] => spellings(name, name);

const ofSets = (name: string, inBelt = name): string[] => [
  ...spellings(`Set.${name}`, `Set.${inBelt}`),
  ...["Int", "String"].flatMap((key) => [`Belt.Set.${key}.${inBelt}`, `Set.${key}.${inBelt}`]),
];

/** The recipes' functions that other projects have too, each with the ways to spell it. */
const SPELLINGS = new Map([
  ["Option.getOr", spellings("Option.getOr", "Option.getWithDefault")],
  ...["Option.flatMap", "Option.map", "Option.orElse", "Result.flatMap", "Result.map"].map(
    (name) => [name, inBoth(name)] as const,
  ),
  ...["Promise.then", "Promise.thenResolve"].map((name) => [name, spellings(name)] as const),
  ["join", ["Path.join2", "Node.Path.join2", "NodeJs.Path.join2"]],
  ["Set.union", ofSets("union")],
  ["Set.difference", ofSets("difference", "diff")],
  ["Set.intersection", ofSets("intersection", "intersect")],
]);

/** One annotation for each spelling of the recipe's function. */
export const spellingsOf = ({ symbol, target: name, options }: Recipe): Statement[] =>
  [...new Set(SPELLINGS.get(name))].map((target) => ({ symbol, target, options }));

export const recipes = (): Statement[][] =>
  RECIPES.map(spellingsOf).filter(({ length }) => length > 0);

/** Puts first the spellings whose function surely exists at `offset`, and last those that surely do not. */
export function byExistence(all: Statement[], resolver: Resolver, offset: number): Statement[] {
  const doubt = ({ target }: Statement): number => {
    const { lack, isPossible } = resolver.at(offset, splitPath(target)!);
    return lack ? 2 : isPossible ? 1 : 0;
  };
  return all.toSorted((a, b) => doubt(a) - doubt(b));
}

const QUOTED = /(?<![\w'.])(?:[A-Z][\w']*\.)*\\"([!$%&*+\-./:<=>?@^|~#]+)"/g;

/** Reason's levels, which go by an operator's first characters. Its code was written for them. */
const REASON_LEVELS: [RegExp, Options][] = [
  [/^\*\*/, { sameAs: "**" }],
  [/^[*/%]/, { sameAs: "*" }],
  [/^[+-]/, { sameAs: "+" }],
  [/^[@^]/, { looserThan: "+", associativity: "right" }],
  [/^/, { sameAs: "==" }],
];

/** An annotation for each quoted operator in a source, such as the `\"<*>"` that Reason leaves. */
export function quotedOperatorsIn(source: string): Statement[] {
  return [...source.matchAll(QUOTED)]
    .filter(([, symbol]) => !symbolFault(symbol) && levelOf(symbol) < 0)
    .map(([target, symbol]) => {
      const [, options] = REASON_LEVELS.find(([start]) => start.test(symbol))!;
      return { symbol, target, options, isMarked: needsMark(symbol) };
    });
}
