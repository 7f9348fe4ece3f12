import { touches, type Span } from "../text/lines.ts";
import type { Environment } from "./bindings.ts";
import type { Level } from "./levels.ts";
import { splitPath } from "./names.ts";
import { levelOption, type OptionName, type Options } from "./options.ts";
import { readStop, type Stop } from "./stop.ts";

export type Associativity = NonNullable<Options["associativity"]>;

/** Where a symbol's operands stand: on both sides, after it, before it, or nowhere. */
export type Form = NonNullable<Options["form"]>;

export const hasLeft = (form: Form): boolean => form === "infix" || form === "postfix";

export const hasRight = (form: Form): boolean => form === "infix" || form === "prefix";

/** A string in an annotation; the span includes the quotes. */
export interface Literal extends Span {
  value: string;
}

/** What one `@@infix` says, once its parts are known to be well formed. */
export interface Annotation extends Span {
  /** The span of `@@infix` with any `.add` or `.remove`, but without the `!`. */
  name: Span;
  /** Whether `!` follows the name, which makes plain ReScript refuse the file. */
  isMarked: boolean;
  symbol: Literal;
  /** The function, constructor or value that the symbol stands for. */
  target: Literal;
  /** The valid options that differ from their defaults, in the order in which they are written. */
  options: Options;
  /** Where the value of each option is written. */
  optionSpans: Partial<Record<OptionName, Span>>;
  /** Where the name of each option is written. */
  optionNameSpans: Partial<Record<OptionName, Span>>;
  /** `options.form`, or else "infix". */
  form: Form;
  /** The `.add` or `.remove` that asks the formatter to convert. The span includes the dot. */
  instruction?: Span & { value: "add" | "remove" };
}

export interface Operator {
  symbol: string;
  level: Level;
  associativity: Associativity;
  /** The built-in whose level this operator has, or from which its level was measured. */
  model: string;
  /** Absent on ReScript's own operators. */
  annotation?: Annotation;
}

export interface DeclaredOperator extends Operator {
  annotation: Annotation;
  /** The operator that `sameAs`, `tighterThan` or `looserThan` named. */
  anchor?: Operator;
  /**
   * From the annotation to the end of its module or block, even if a later one shadows it.
   * `lastNames` are those that are visible at that end.
   */
  scope: Span & { lastNames?: Environment };
}

export const isDeclared = (operator: Operator): operator is DeclaredOperator =>
  operator.annotation !== undefined;

/** ReScript 11's own `|>`, which passes its left operand as the last argument. */
export const isPipeLast = (operator: Operator): boolean =>
  operator.symbol === "|>" && !isDeclared(operator);

export const isPipe = (operator: Operator): boolean => operator.symbol === "->";

/** The anchor's string, and the option that holds it: the `"*"` and `sameAs` of `{sameAs: "*"}`. */
export function placementOf({
  options,
  optionSpans,
}: Annotation): (Literal & { relation: OptionName }) | undefined {
  const relation = levelOption(options);
  return relation && { ...optionSpans[relation]!, value: String(options[relation]), relation };
}

/** `["Option", "map"]` for an operator that calls `Option.map`. */
export const namesOf = ({ annotation }: DeclaredOperator): string[] =>
  splitPath(annotation.target.value)!;

export const isConstructor = (operator: DeclaredOperator): boolean =>
  /^[A-Z]/.test(namesOf(operator).at(-1)!);

export const stopOf = ({ options: { stopAt } }: { options: Options }): Stop | undefined =>
  stopAt === undefined ? undefined : readStop(stopAt);

/** A use on operands named `a` and `b`, such as `a ⊕ b` or `√a`. */
export const exampleOf = ({ symbol, annotation: { form } }: DeclaredOperator): string =>
  ({ infix: `a ${symbol} b`, prefix: `${symbol}a`, postfix: `a${symbol}`, constant: symbol })[form];

/** Whether that operand may be `_`, which ReScript allows only as an argument of a function. */
export const takesPlaceholder = (operator: Operator, side: "left" | "right"): boolean =>
  isDeclared(operator) &&
  !isConstructor(operator) &&
  !(side === "right" && operator.annotation.options.lazyRight);

/** The operators that hold at `offset`, the latest declared first. */
export function operatorsAt(operators: DeclaredOperator[], offset: number): DeclaredOperator[] {
  const inScope = operators.filter(({ scope }) => touches(scope, offset));
  const latest = new Map(inScope.map((operator) => [scopeKeyOf(operator), operator]));
  return inScope.filter((operator) => latest.get(scopeKeyOf(operator)) === operator).reverse();
}

/** ReScript's two unary operators that a prefix may replace. */
export const SIGNS = ["-", "-."];

/** Whether it replaces a unary minus. That stands beside the binary one, and does not hide it. */
export const isSign = ({ symbol, annotation }: Operator): boolean =>
  annotation?.form === "prefix" && SIGNS.includes(symbol);

/** An annotation replaces an earlier one with the same key. No symbol holds a space. */
export const keyInScope = (symbol: string, form?: Form): string =>
  form === "prefix" && SIGNS.includes(symbol) ? ` ${symbol}` : symbol;

export const scopeKeyOf = ({ symbol, annotation }: Operator): string =>
  keyInScope(symbol, annotation?.form);
