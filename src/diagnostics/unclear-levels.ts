// Warns where a reader could not tell which of two operators binds tighter.
import { readingOf, shortened } from "../document/reading.ts";
import { isRefusedPair, isUnclearBeside, lacksLevel } from "../document/trees.ts";
import { MAX_PROBLEMS } from "../parser/limits.ts";
import { Context, type Chain, type Outline } from "../parser/records.ts";
import { fold } from "../rewrite/fold.ts";
import { levelInWords } from "../scope/in-words.ts";
import { isPipe, type DeclaredOperator, type Operator } from "../scope/operator.ts";
import { optionInsertion } from "../scope/option-insertion.ts";
import { applyEdits, inParentheses } from "../text/edits.ts";
import type { Span } from "../text/lines.ts";
import { choice, problem, quote, quoteWhole, type Fix, type Warning } from "../text/problem.ts";

const mayBeUnclear = (operator: Operator): boolean =>
  lacksLevel(operator) || operator.symbol === "??";

export function unclearLevels({ source, chains }: Outline): Warning[] {
  const places = chains.flatMap((chain) => {
    const { links, context } = chain;
    if (context & Context.Pattern || !links.some(({ operator }) => mayBeUnclear(operator)))
      return [];
    // For the index of each operator that is to blame, the neighbour that makes it unclear.
    const unclear = new Map<number, Operator>();
    const check = (own: number, other: number): void => {
      if (isUnclearBeside(links[own].operator, links[other].operator))
        unclear.set(own, links[other].operator);
    };
    // For each operand, the operator at the top of the largest group so far that starts or ends with it.
    const tops: (number | undefined)[] = [];
    fold(links, (index, first, last) => {
      for (const child of [tops[index], tops[index + 1]]) {
        if (child === undefined) continue;
        check(index, child);
        check(child, index);
      }
      tops[first] = tops[last] = index;
    });
    // One warning is enough for a chain, since its fixes are about all that stands around it.
    return [...unclear]
      .sort(([a], [b]) => a - b)
      .slice(0, 1)
      .map(([index, neighbour]) => ({ chain, index, neighbour }));
  });
  return places
    .slice(0, MAX_PROBLEMS)
    .map(({ chain, index, neighbour }) => unclearLevel(source, chain, index, neighbour));
}

function unclearLevel(source: string, chain: Chain, index: number, neighbour: Operator): Warning {
  const { links, operands } = chain;
  const link = links[index];
  const operator = link.operator as DeclaredOperator;
  const textOf = ({ start, end }: Span): string => source.slice(start, end);
  /** The first and the last operand that are joined to `link` by operators that pass `joins`. */
  const reach = (joins: (other: Operator) => boolean): [number, number] => {
    let [first, last] = [index, index + 1];
    while (first > 0 && joins(links[first - 1].operator)) first--;
    while (last < links.length && joins(links[last].operator)) last++;
    return [first, last];
  };
  const spanOf = (first: number, last: number): Span => ({
    start: operands[first].start,
    end: operands[last].end,
  });
  const loosest = Math.min(operator.level.rank, neighbour.level.rank);
  const [first, last] = reach((other) => other.level.rank >= loosest);
  const part = {
    ...chain,
    links: links.slice(first, last),
    operands: operands.slice(first, last + 1),
  };
  const enclosing = (spans: Span[]): Fix => {
    const edits = spans.flatMap(inParentheses);
    const { start, end } = spanOf(first, last);
    return choice(
      `Write ${shortened(applyEdits(source, edits).slice(start, end + edits.length), 60)}`,
      edits,
    );
  };
  const staysInside = (other: Operator): boolean =>
    other === operator ||
    isPipe(other) ||
    (other.level.rank > operator.level.rank && !isUnclearBeside(operator, other));
  const tightly = enclosing([spanOf(...reach(staysInside))]);
  const [left, right] = reach(
    (other) =>
      other.level.rank >= loosest && (isUnclearBeside(operator, other) || !mayBeUnclear(other)),
  );
  const sides = [
    [left, index],
    [index + 1, right],
  ].filter(([from, to]) =>
    links.slice(from, to).some((one) => isUnclearBeside(operator, one.operator)),
  );
  const loosely = sides.length > 0 ? [enclosing(sides.map(([from, to]) => spanOf(from, to)))] : [];

  const symbol = quote(operator.symbol);
  const reading = quoteWhole(readingOf(part, (operand) => shortened(textOf(operand))));
  if (isRefusedPair(operator, neighbour)) {
    const message = `JavaScript refuses ${symbol} beside ${quote(neighbour.symbol)}, so few readers know that this is read as ${reading}.`;
    const found = problem("unclear-level", link, message, "Add parentheses.");
    return { ...found, fixes: [tightly, ...loosely] };
  }
  const message = `${symbol} has no stated level, so it is ${levelInWords(operator, quote)}, and this is read as ${reading}.`;
  const hint = `Add parentheses, or give ${symbol} a level in its annotation, such as {sameAs: "*"}.`;
  const stating = optionInsertion(source, operator.annotation, { sameAs: operator.model });
  const stated = {
    title: `State that ${operator.symbol} is ${levelInWords(operator, String)}`,
    edits: [stating],
  };
  return { ...problem("unclear-level", link, message, hint), fixes: [tightly, ...loosely, stated] };
}
