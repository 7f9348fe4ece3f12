// Flat runs of operands and operators, such as `a ⊕ b * c`, before precedence is applied.
import type { Environment } from "../scope/bindings.ts";
import type { Operator } from "../scope/operator.ts";
import type { Span } from "../text/lines.ts";

/** One binary operator, built in or declared, where it stands. */
export interface Link extends Span {
  operator: Operator;
  startsLine: boolean;
  /** Only with `bindings`. */
  environment: Environment | undefined;
}

/** It has one more operand than links. */
export interface Chain extends Span {
  operands: Span[];
  links: Link[];
  /** The flags of `Context` that hold where it stands. */
  context: number;
}
