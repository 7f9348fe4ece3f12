// Flat runs of operands and operators, such as `a ⊕ b * c`, before precedence is applied.
import type { Environment } from "../scope/bindings.ts";
import { isDeclared, takesPlaceholder, type Operator } from "../scope/operator.ts";
import type { Span } from "../text/lines.ts";
import { problem, quote } from "../text/problem.ts";
import { LimitReached, LIMITS } from "./limits.ts";
import { atOperand, Context, symbolHere } from "./operators.ts";
import type { Parser } from "./parser.ts";
import { takeLink } from "./uses.ts";

/** A built-in operator or a declared symbol, where it stands. */
export interface Link extends Span {
  operator: Operator;
  startsLine: boolean;
  /** Only with `bindings`. */
  environment: Environment | undefined;
}

/** Its links are binary, so it has one more operand than links. */
export interface Chain extends Span {
  operands: Span[];
  links: Link[];
  /** The flags of `Context` that hold where it stands. */
  context: number;
}

export const hasDeclared = ({ links }: Chain): boolean =>
  links.some(({ operator }) => isDeclared(operator));

/** Reads the operators and operands that follow a first operand, which began at `start`. */
export function readChain(
  p: Parser,
  start: number,
  context: number,
  operatorHere: (p: Parser, context: number) => Operator | undefined,
  operand: (p: Parser, context: number, followsDeclared: boolean) => void,
): void {
  let operator = operatorHere(p, context);
  if (!operator) return;

  const operands = [{ start, end: Math.max(start, p.previousEnd) }];
  const links: Link[] = [];
  let isWanted = p.layout !== undefined;
  do {
    const link = takeLink(p, operator);
    links.push(link);
    isWanted ||= isDeclared(operator);
    if (p.operatorCount + links.length > LIMITS.operators)
      throw new LimitReached("operators", link);
    if (isDeclared(operator) && context !== Context.Pattern) expectOperand(p, link);
    const operandStart = p.start;
    operand(p, context, isDeclared(operator));
    const end = p.previousEnd;
    // A missing operand is an empty one, right after its operator.
    operands.push({ start: end === link.end ? end : operandStart, end });
    operator = operatorHere(p, context);
  } while (operator);

  if (!isWanted) return;
  p.operatorCount += links.length;
  p.chains.push({ start, end: p.previousEnd, operands, links, context });
}

export function expectOperand(p: Parser, link: Link): void {
  if (atOperand(p)) return;
  // More symbol right after it means a longer one, and any other may be an undeclared operand.
  if (p.at("unknown") && !symbolHere(p)) return;
  if (p.start === link.end && !/^[)\]},;]?$/.test(p.text)) return;
  const { symbol, annotation } = link.operator;
  const section = annotation?.form === "prefix" ? `${symbol}_` : `a ${symbol} _`;
  const hint =
    p.at(")") && takesPlaceholder(link.operator, "right")
      ? `Add an expression. For a function of that operand, write a placeholder: ${quote(section)}.`
      : "Add an expression, or remove the operator.";
  p.fail(problem("missing-operand", link, `${quote(symbol)} needs an operand on its right.`, hint));
}
