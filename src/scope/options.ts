// The options of an annotation, such as `{associativity: "right"}`. Their validation, their
// printing, the flags of `add` and the editor's completions all follow from this table.
import { escaped } from "./names.ts";

export interface OptionRule {
  /** The allowed values, or "operator" if it sets the level. An annotation may set that once. */
  takes: readonly (string | boolean)[] | "operator";
  /** The value that is the same as leaving the option out. */
  default?: string | boolean;
  /** Without this, only an infix operator may have the option. */
  isForAnyForm?: true;
  /** Shown by `add --help` and beside a completion. */
  summary: string;
}

const TABLE = {
  associativity: { takes: ["left", "right", "none"], summary: "the side that a run groups from" },
  sameAs: { takes: "operator", summary: "bind as that operator does" },
  tighterThan: { takes: "operator", summary: "bind just tighter than that operator" },
  looserThan: { takes: "operator", summary: "bind just looser than that operator" },
  lazyRight: {
    takes: [true, false],
    default: false,
    summary: "pass the right operand as `() => …`",
  },
  form: {
    takes: ["infix", "prefix", "postfix", "constant"],
    default: "infix",
    isForAnyForm: true,
    summary: "where the operands stand",
  },
} as const satisfies Record<string, OptionRule>;

export type OptionName = keyof typeof TABLE;

type ValueOf<Takes> = Takes extends readonly (infer Value)[] ? Value : string;

export type Options = { -readonly [Name in OptionName]?: ValueOf<(typeof TABLE)[Name]["takes"]> };

export const OPTIONS: Record<OptionName, OptionRule> = TABLE;

export const OPTION_NAMES = Object.keys(OPTIONS) as OptionName[];

export const isOptionName = (name: string): name is OptionName => Object.hasOwn(OPTIONS, name);

/** The one of these options that sets the level, such as `sameAs`. */
export const levelOption = (options: Options): OptionName | undefined =>
  OPTION_NAMES.find((name) => OPTIONS[name].takes === "operator" && name in options);

/** The text of an annotation. Every part is escaped, so user input cannot become code. */
export function printAnnotation(
  symbol: string,
  target: string,
  options: Options = {},
  isMarked = false,
): string {
  const fields = Object.entries(options).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
  const record = fields.length > 0 ? `, {${fields.join(", ")}}` : "";
  return `@@infix${isMarked ? "!" : ""}(("${escaped(symbol)}", "${escaped(target)}"${record}))`;
}
