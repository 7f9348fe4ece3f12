// Precedence climbing over a flat chain. An explicit stack lets a chain be of any length.
import type { Link } from "../parser/records.ts";
import { problem, quote, type Problem } from "../text/problem.ts";

/**
 * Calls `visit` for each link, inner ones first, with the first and last operand that it covers.
 * Link n follows operand n. It calls `clash` for two neighbours whose order is undefined.
 */
export function fold(
  links: Link[],
  visit: (link: number, first: number, last: number) => void,
  clash?: (before: Link, after: Link) => void,
): void {
  // Links that wait for the end of their right operand, loosest first.
  const waiting: number[] = [];
  for (let index = 0; index <= links.length; index++) {
    const right = links.at(index)?.operator;
    while (waiting.length > 0) {
      const before = waiting.at(-1)!;
      const left = links[before].operator;
      if (right && left.level === right.level) {
        if (left.associativity !== right.associativity || left.associativity === "none")
          clash?.(links[before], links[index]);
        if (left.associativity === "right") break;
      } else if (right && left.level.rank < right.level.rank) break;
      waiting.pop();
      visit(before, (waiting.at(-1) ?? -1) + 1, index);
    }
    waiting.push(index);
  }
}

const LEANING = { left: "leans left", right: "leans right", none: "has no associativity" };

export function unclearOrder({ operator: left }: Link, after: Link): Problem {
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
