// The operators that `suggest` and `add` know by heart. A test holds docs/recipes.md to this table.
import { needsMark } from "../document/mark.ts";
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

/** One row for each function. */
const TABLE: [symbol: string, options: Options, spellings: string[]][] = [
  [
    "??",
    { looserThan: "||", associativity: "right" },
    spellings("Option.getOr", "Option.getWithDefault"),
  ],
  [">>=", {}, inBoth("Option.flatMap")],
  [">>=", {}, inBoth("Result.flatMap")],
  [">>=", {}, spellings("Promise.then")],
  ["<&>", {}, inBoth("Option.map")],
  ["<&>", {}, inBoth("Result.map")],
  ["<&>", {}, spellings("Promise.thenResolve")],
  ["<|>", { looserThan: "++" }, inBoth("Option.orElse")],
  ["</>", { looserThan: "++" }, ["Path.join2", "Node.Path.join2", "NodeJs.Path.join2"]],
  ["∪", { sameAs: "+" }, ofSets("union")],
  ["∖", { sameAs: "-" }, ofSets("difference", "diff")],
  ["∩", { sameAs: "*" }, ofSets("intersection", "intersect")],
];

/** For each function, one annotation for each of its spellings. */
export const RECIPES: Statement[][] = TABLE.map(([symbol, options, targets]) =>
  [...new Set(targets)].map((target) => ({ symbol, target, options })),
);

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
