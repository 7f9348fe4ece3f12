// Precedence climbing over flat chains. An explicit stack lets a chain be of any length.
import type { Operator } from "../scope/operator.ts";
import type { Link } from "../syntax/chains.ts";
import { problem, quote, type Problem } from "../text/problem.ts";

/**
 * Operands are numbered from 0, and an operator has the number of the operand before it; none
 * follows a chain's last. Calls `visit` for each operator, with the first and last operand that it
 * covers, inner ones first, and `clash` for two neighbours that need parentheses.
 */
export function fold(
  operandCount: number,
  operatorAfter: (operand: number) => Operator | undefined,
  visit: (operator: number, first: number, last: number) => void,
  clash?: (before: number, after: number) => void,
): void {
  // Operators that wait for the end of their right operand, loosest first.
  const waiting: number[] = [];
  let chainStart = 0;
  for (let index = 0; index < operandCount; index++) {
    const right = operatorAfter(index);
    while (waiting.length > 0) {
      const before = waiting[waiting.length - 1];
      const left = operatorAfter(before)!;
      if (right && left.level === right.level) {
        if (left.associativity !== right.associativity || left.associativity === "none")
          clash?.(before, index);
        if (left.associativity === "right") break;
      } else if (right && left.level.rank < right.level.rank) break;
      waiting.pop();
      visit(before, waiting.length > 0 ? waiting[waiting.length - 1] + 1 : chainStart, index);
    }
    if (right) waiting.push(index);
    else chainStart = index + 1;
  }
}

const LEANING = { left: "leans left", right: "leans right", none: "has no associativity" };

export function needsParentheses({ operator: left }: Link, after: Link): Problem {
  const right = after.operator;
  const [a, b] = [quote(left.symbol), quote(right.symbol)];
  const message =
    left.symbol === right.symbol
      ? `${a} has no associativity, so it cannot be chained.`
      : `${a} ${LEANING[left.associativity]} and ${b} ${LEANING[right.associativity]}, ` +
        "and they share a level, so their order is unclear.";
  const choices = [
    `(a ${left.symbol} b) ${right.symbol} c`,
    `a ${left.symbol} (b ${right.symbol} c)`,
  ];
  const hint = `Add parentheses: ${choices.map(quote).join(" or ")}.`;
  return problem("needs-parentheses", after, message, hint);
}
