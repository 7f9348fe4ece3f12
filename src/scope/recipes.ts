// The operators of docs/recipes.md that other projects can take as they are. Messages, quick fixes,
// `suggest` and `add` all read this table, and a test holds it to that page.
import type { Options } from "./options.ts";

export interface Recipe {
  symbol: string;
  target: string;
  options: Options;
  /** The code that binds the function, where the standard library has none. */
  definition?: string[];
}

const recipe = (
  symbol: string,
  target: string,
  options: Options = {},
  ...definition: string[]
): Recipe => ({ symbol, target, options, ...(definition.length > 0 && { definition }) });

const BELOW =
  "let below = (from, end) => Array.fromInitializer(~length=Math.Int.max(0, end - from), i => from + i)";

/** Of several for one symbol, the usual one comes first. */
export const RECIPES: Recipe[] = [
  recipe("??", "Option.getOr", { looserThan: "||", associativity: "right", stopAt: "Some(v)" }),
  recipe(">>=", "Option.flatMap"),
  recipe("<&>", "Option.map"),
  recipe("<|>", "Option.orElse", { looserThan: "++" }),
  recipe(">>=", "Result.flatMap"),
  recipe("<&>", "Result.map"),
  recipe(">>=", "Promise.then"),
  recipe("<&>", "Promise.thenResolve"),
  recipe(
    "</>",
    "join",
    { looserThan: "++" },
    '@module("node:path") external join: (string, string) => string = "join"',
  ),
  recipe("∪", "Set.union", { sameAs: "+" }),
  recipe("∖", "Set.difference", { sameAs: "-" }),
  recipe("∩", "Set.intersection", { sameAs: "*" }),
  recipe(
    ">=>",
    "andThen",
    { tighterThan: ">>=" },
    "let andThen = (first, second) => value => first(value)->Option.flatMap(second)",
  ),
  recipe("<$>", "map", {}, "let map = (make, part) => part->Option.map(make)"),
  recipe(
    "<*>",
    "apply",
    {},
    "let apply = (make, part) => make->Option.flatMap(make => part->Option.map(make))",
  ),
  recipe(
    "..",
    "upTo",
    { looserThan: "+" },
    BELOW,
    "let upTo = (from, last) => below(from, last + 1)",
  ),
  recipe("..<", "below", { looserThan: "+" }, BELOW),
  recipe(
    "+=",
    "addTo",
    { sameAs: ":=" },
    "let addTo = (total, amount) => total := total.contents + amount",
  ),
];

export const recipesFor = (symbol: string): Recipe[] =>
  RECIPES.filter((one) => one.symbol === symbol);
