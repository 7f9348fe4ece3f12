// The operators that `suggest` and `add` know by heart. Their symbols and options are read from the
// page of recipes, which the bundler puts in here, so that the two cannot disagree.
import page from "../../docs/recipes.md";
import { needsMark } from "../document/mark.ts";
import { outlineOf } from "../rewrite/outline.ts";
import { levelOf } from "../scope/levels.ts";
import { symbolFault } from "../scope/names.ts";
import type { Options } from "../scope/options.ts";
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

/** The functions on the page that other projects have too, each with the ways to spell it. */
const SPELLINGS = new Map([
  ["Option.getOr", spellings("Option.getOr", "Option.getWithDefault")],
  ...["Option.flatMap", "Option.map", "Option.orElse", "Result.flatMap", "Result.map"].map(
    (name) => [name, inBoth(name)] as const,
  ),
  ...["Promise.then", "Promise.thenResolve"].map((name) => [name, spellings(name)] as const),
  ["join", ["Path.join2", "Node.Path.join2", "NodeJs.Path.join2"]],
  ["Ints.union", ofSets("union")],
  ["Ints.diff", ofSets("difference", "diff")],
  ["Ints.intersect", ofSets("intersection", "intersect")],
]);

/** For each function, one annotation for each of its spellings. */
export function recipes(): Statement[][] {
  const { operators } = outlineOf(page.match(/^@@infix.*/gm)!.join("\n"));
  return [...SPELLINGS].map(([name, targets]) => {
    const { symbol, annotation } = operators.find((one) => one.annotation.target.value === name)!;
    return [...new Set(targets)].map((target) => ({ symbol, target, options: annotation.options }));
  });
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
