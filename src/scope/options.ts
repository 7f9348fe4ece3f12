// The options of an annotation, such as `{associativity: "right"}`. Their validation, their
// printing, the flags of `add` and the editor's completions all follow from this table.
import { escaped } from "./names.ts";

export interface OptionRule {
  /**
   * The allowed values, or "pattern" for one such as `Some(v)`, or "operator" if it sets the level. An
   * annotation may set that once.
   */
  takes: readonly (string | boolean)[] | "operator" | "pattern";
  /** The value that is the same as leaving the option out. */
  default?: string | boolean;
  /** Without this, only an infix operator may have the option. */
  isForAnyForm?: true;
  /** Shown by `add --help` and beside a completion. */
  summary: string;
  /** Shown by a hover, after the summary. It is Markdown. */
  explanation: string;
}

const TABLE = {
  associativity: {
    takes: ["left", "right", "none"],
    summary: "the side that a run groups from",
    explanation:
      '`a ⊕ b ⊕ c` is `(a ⊕ b) ⊕ c` with `"left"`, `a ⊕ (b ⊕ c)` with `"right"`, and an error with `"none"`.',
  },
  sameAs: {
    takes: "operator",
    summary: "bind as that operator does",
    explanation:
      'With `sameAs: "*"`, `a + b ⊕ c` is `a + (b ⊕ c)`. It takes that operator\'s associativity too.',
  },
  tighterThan: {
    takes: "operator",
    summary: "bind just tighter than that operator",
    explanation: 'With `tighterThan: "*"`, `a * b ⊕ c` is `a * (b ⊕ c)`.',
  },
  looserThan: {
    takes: "operator",
    summary: "bind just looser than that operator",
    explanation: 'With `looserThan: "||"`, `a || b ⊕ c` is `(a || b) ⊕ c`.',
  },
  stopAt: {
    takes: "pattern",
    summary: "run the right operand only if the left one does not match this, such as `Some(v)`",
    explanation:
      'With `"Some(v)"`, `a ⊕ f()` is `switch a { | Some(v) => v | _ => f() }`. With `"Some(_)"`, the ' +
      "result is `a` itself. A right operand that can do nothing, such as a literal or a name, keeps the call.",
  },
  lazyRight: {
    takes: [true, false],
    default: false,
    summary: "pass the right operand as `() => …`",
    explanation: "With `true`, `a ⊕ b` is `f(a, () => b)`, so `f` decides whether `b` is computed.",
  },
  form: {
    takes: ["infix", "prefix", "postfix", "constant"],
    default: "infix",
    isForAnyForm: true,
    summary: "where the operands stand",
    explanation:
      '`"infix"` is for `a ⊕ b`, `"prefix"` for `√a`, `"postfix"` for `a²`, and `"constant"` for `π`.',
  },
} as const satisfies Record<string, OptionRule>;

export type OptionName = keyof typeof TABLE;

type ValueOf<Takes> = Takes extends readonly (infer Value)[] ? Value : string;

export type Options = { -readonly [Name in OptionName]?: ValueOf<(typeof TABLE)[Name]["takes"]> };

export const OPTIONS: Record<OptionName, OptionRule> = TABLE;

/** The values that completion offers for `stopAt`. */
export const USUAL_PATTERNS = ["Some(v)", "Some(_)", "Ok(v)", "Ok(_)", "Value(v)"];

export const OPTION_NAMES = Object.keys(OPTIONS) as OptionName[];

export const isOptionName = (name: string): name is OptionName => Object.hasOwn(OPTIONS, name);

/** The one of these options that sets the level, such as `sameAs`. */
export const levelOption = (options: Options): OptionName | undefined =>
  OPTION_NAMES.find((name) => OPTIONS[name].takes === "operator" && name in options);

export const withoutLevel = (options: Options): Options =>
  Object.fromEntries(Object.entries(options).filter(([name]) => name !== levelOption(options)));

/** The text of an annotation. Every part is escaped, so user input cannot become code. */
export function printAnnotation(
  symbol: string,
  target: string,
  options: Options = {},
  isMarked = false,
): string {
  const record = printOptions(options);
  return `@@infix${isMarked ? "!" : ""}(("${escaped(symbol)}", "${escaped(target)}"${record}))`;
}

/** The command line's flag for an option: `--same-as` for `sameAs`. */
export const flagOf = (name: OptionName): string =>
  `--${name.replace(/[A-Z]/g, "-$&").toLowerCase()}`;

/** What follows the function in an annotation: `, {sameAs: "*"}`, or nothing. */
export function printOptions(options: Options): string {
  const fields = Object.entries(options).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
  return fields.length > 0 ? `, {${fields.join(", ")}}` : "";
}
