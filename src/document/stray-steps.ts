// Finds a `->` that looks like the next step of a pipeline, but applies to one operand alone:
//
//   settings
//   ->Dict.get("name")
//   ?? "anon"
//   ->String.toUpperCase      is `settings->Dict.get("name") ?? ("anon"->String.toUpperCase)`
import { Context, type Chain, type Link, type Outline } from "../parser/records.ts";
import { isDeclared, isPipe } from "../scope/operator.ts";
import { matchAt, type Span } from "../text/lines.ts";
import { leadsLine } from "./trees.ts";

export interface StrayStep {
  pipe: Link;
  /** The looser operator above it. */
  taker: Link;
  /** The right operand of `taker`, which holds the step. */
  operand: Span;
  /** The pipeline above the step, to which it seems to apply. */
  above: Span;
}

/** At most one for each operator. */
export const strayStepsOf = ({ source, chains }: Outline): StrayStep[] =>
  chains.flatMap((chain) => (chain.context & Context.Pattern ? [] : inChain(source, chain)));

function inChain(source: string, chain: Chain): StrayStep[] {
  const { links, operands } = chain;
  const lineStart = (offset: number): number => source.lastIndexOf("\n", offset - 1) + 1;
  const indentAt = (offset: number): number => matchAt(/[ \t]*/y, source, lineStart(offset)).length;
  const found: StrayStep[] = [];
  let index = -1;
  for (const [at, pipe] of links.entries()) {
    const { operator } = pipe;
    if (isDeclared(operator) && leadsLine(operator) && operator.level.above) index = at;
    const taker = links[index];
    if (!taker) continue;
    // A built-in that is no tighter than the operator ends its right operand.
    if (at > index && operator.level.rank <= taker.operator.level.rank) index = -1;
    if (!isPipe(operator) || !pipe.startsLine) continue;
    // Below an operand that has a line of its own, or indented past the symbol, a step shows where it belongs.
    const hasOwnLine = source.slice(taker.end, operands[index + 1].start).includes("\n");
    const column = taker.startsLine ? indentAt(taker.start) : taker.start - lineStart(taker.start);
    if (!hasOwnLine && indentAt(pipe.start) <= column) found.push(strayStep(chain, index, at));
    index = -1;
  }
  return found;
}

function strayStep({ links, operands }: Chain, index: number, at: number): StrayStep {
  const taker = links[index];
  const isTighter = ({ operator }: Link): boolean =>
    operator.level.rank > taker.operator.level.rank;
  let last = at + 1;
  while (last < links.length && isTighter(links[last])) last++;
  return {
    pipe: links[at],
    taker,
    operand: { start: operands[index + 1].start, end: operands[last].end },
    // Worked out on demand, since it walks back through a chain that may be very long.
    get above(): Span {
      const joins = (link: Link): boolean => isTighter(link) || leadsLine(link.operator);
      let first = index;
      while (first > 0 && joins(links[first - 1])) first--;
      return { start: operands[first].start, end: operands[at].end };
    },
  };
}
