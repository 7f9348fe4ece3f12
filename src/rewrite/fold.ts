// Precedence climbing over a flat chain. An explicit stack lets a chain be of any length.
import type { Chain, Link } from "../parser/records.ts";
import { inParentheses } from "../text/edits.ts";
import { firstIndex } from "../text/lines.ts";
import { choice, problem, quote, type Problem } from "../text/problem.ts";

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

export function unclearOrder({ links, operands }: Chain, before: Link, after: Link): Problem {
  const left = before.operator;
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
  const fixes = [before, after].map((link, index) => {
    const isTighter = (other?: Link): boolean =>
      other !== undefined && other.operator.level.rank > link.operator.level.rank;
    let first = firstIndex(links.length, (at) => links[at].start >= link.start);
    let last = first + 1;
    while (isTighter(links[first - 1])) first--;
    while (isTighter(links[last])) last++;
    // In `a + b + c ∷ d`, the left group is all of `a + b + c`.
    const goesOn = (other?: Link): boolean =>
      isTighter(other) ||
      (other?.operator.level === link.operator.level &&
        [other, link].every((one) => one.operator.associativity === ["left", "right"][index]));
    if (index === 0) while (goesOn(links[first - 1])) first--;
    else while (goesOn(links[last])) last++;
    const group = { start: operands[first].start, end: operands[last].end };
    return choice(`Group as ${choices[index]}`, inParentheses(group));
  });
  return problem("needs-parentheses", after, message, hint, fixes);
}
