import { touches, type Span } from "../text/lines.ts";
import type { Level } from "./levels.ts";
import { splitPath } from "./names.ts";

export type Associativity = "left" | "right" | "none";

/** Where a symbol's operands stand: on both sides, after it, before it, or nowhere. */
export type Form = "infix" | "prefix" | "postfix" | "constant";

export type Relation = "sameAs" | "tighterThan" | "looserThan";

/** A string in an annotation; the span includes the quotes. */
export interface Literal extends Span {
  value: string;
}

/** What one `@@infix` says, once its parts are known to be well formed. */
export interface Annotation extends Span {
  /** `@@infix` with any suffix, but without the mark. */
  name: Span;
  /** Whether `!` follows the name, which makes plain ReScript refuse the file. */
  isMarked: boolean;
  symbol: Literal;
  target: Literal;
  form: Form;
  associativity?: Literal & { value: Associativity };
  placement?: { relation: Relation; anchor: Literal };
  lazyRight: boolean;
  /** The `.add` or `.remove` that asks the formatter to convert. The span includes the dot. */
  instruction?: Span & { value: "add" | "remove" };
}

export interface Operator {
  symbol: string;
  level: Level;
  associativity: Associativity;
  /** The built-in that this operator's level is, or was measured from. */
  model: string;
  /** Absent on ReScript's own operators. */
  annotation?: Annotation;
}

export interface DeclaredOperator extends Operator {
  annotation: Annotation;
  /** The operator that `sameAs`, `tighterThan` or `looserThan` named. */
  anchor?: Operator;
  /** From the annotation to the end of its module or block. A later declaration may hide it sooner. */
  scope: Span;
}

export const isDeclared = (operator: Operator): operator is DeclaredOperator =>
  operator.annotation !== undefined;

/** `["Option", "map"]` for an operator that calls `Option.map`. */
export const namesOf = ({ annotation }: DeclaredOperator): string[] =>
  splitPath(annotation.target.value)!;

export const isConstructor = (operator: DeclaredOperator): boolean =>
  /^[A-Z]/.test(namesOf(operator).at(-1)!);

/** ReScript allows `_` only as an argument of a function. */
export const takesPlaceholder = (operator: Operator, side: "left" | "right"): boolean =>
  isDeclared(operator) &&
  !isConstructor(operator) &&
  !(side === "right" && operator.annotation.lazyRight);

/** The operators that hold at `offset`, the latest declared first. */
export function operatorsAt(operators: DeclaredOperator[], offset: number): DeclaredOperator[] {
  const inScope = operators.filter(({ scope }) => touches(scope, offset));
  const latest = new Map(inScope.map((operator) => [operator.symbol, operator]));
  return inScope.filter((operator) => latest.get(operator.symbol) === operator).reverse();
}
