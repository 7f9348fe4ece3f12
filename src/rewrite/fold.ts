// Precedence climbing over one flat chain. An explicit stack lets a chain be of any length.
import type { Chain, Link } from "../syntax/outline.ts";
import { problem, quote, type Problem } from "../text/problem.ts";

/** One operator with its operands, as indexes into the chain's operands. */
export interface Application {
  /** The link's index, which is also that of the operand just before it. */
  index: number;
  first: number;
  last: number;
}

/** Calls `visit` for each link, operands before the operator that takes them. */
export function fold(
  { links }: Chain,
  visit: (application: Application) => void,
  report: (found: Problem) => void,
): void {
  // Operators that wait for the end of their right operand, loosest first.
  const waiting: Application[] = [];
  for (let index = 0; index <= links.length; index++) {
    let first = index;
    while (waiting.length > 0) {
      const before = waiting[waiting.length - 1];
      if (index < links.length && !goesFirst(links[before.index], links[index], report)) break;
      waiting.pop();
      before.last = index;
      first = before.first;
      visit(before);
    }
    waiting.push({ index, first, last: index });
  }
}

function goesFirst(before: Link, after: Link, report: (found: Problem) => void): boolean {
  const left = before.operator;
  const right = after.operator;
  if (left.level !== right.level) return left.level.rank > right.level.rank;
  if (left.associativity !== right.associativity || left.associativity === "none") {
    report(needsParentheses(before, after));
  }
  return left.associativity !== "right";
}

const LEANING = { left: "leans left", right: "leans right", none: "has no associativity" };

function needsParentheses({ operator: left }: Link, after: Link): Problem {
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
