import type { Span } from "../text/lines.ts";
import type { Level } from "./levels.ts";
import { splitPath } from "./names.ts";

export type Associativity = "left" | "right" | "none";

export type Relation = "sameAs" | "tighterThan" | "looserThan";

/** A string in an annotation; the span includes the quotes. */
export interface Literal extends Span {
  value: string;
}

/** What one `@@infix` says, once its parts are known to be well formed. */
export interface Annotation extends Span {
  symbol: Literal;
  target: Literal;
  associativity?: Literal & { value: Associativity };
  placement?: { relation: Relation; anchor: Literal };
  lazyRight: boolean;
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
  /** The function's name and `(`: one string for all of the uses. */
  opener: string;
  /** The operator that `sameAs`, `tighterThan` or `looserThan` named. */
  anchor?: Operator;
  /** From the annotation to the end of its module. A later declaration may hide it sooner. */
  scope: Span;
}

export const isDeclared = (operator: Operator): operator is DeclaredOperator =>
  operator.annotation !== undefined;

/** `["Option", "map"]` for an operator that calls `Option.map`. */
export const namesOf = ({ annotation }: DeclaredOperator): string[] =>
  splitPath(annotation.target.value)!;
