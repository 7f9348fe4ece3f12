// Finds a `->` that looks like the next step of a pipeline, but applies to one operand alone:
//
//   settings
//   ->Dict.get("name")
//   ?? "anon"
//   ->String.toUpperCase      is `settings->Dict.get("name") ?? ("anon"->String.toUpperCase)`
import { Context, type Chain, type Link, type Outline } from "../parser/records.ts";
import { isDeclared, isPipe } from "../scope/operator.ts";
import { groupBy } from "../text/collections.ts";
import { matchAt, type Span } from "../text/lines.ts";
import { asDocument } from "./document.ts";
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

/** A link, and the end of the operand before it. */
interface Step {
  link: Link;
  leftEnd: number;
}

/** At most one for each operator. */
export function strayStepsOf(outline: Outline): StrayStep[] {
  const inner = innerSteps(outline);
  return outline.chains.flatMap((chain) =>
    chain.context & Context.Pattern ? [] : inChain(outline.source, chain, inner),
  );
}

const takesSteps = ({ operator }: Link): boolean =>
  isDeclared(operator) && leadsLine(operator) && operator.level.above !== undefined;

/** Gives the steps that `await` or `assert` has taken into an operand: the `->f` of `await a->f`. */
function innerSteps(outline: Outline): (operand: Span) => Step[] {
  const { source } = outline;
  let byEnd: Map<number, Chain[]> | undefined;
  return ({ start, end }) => {
    if (!matchAt(/(await|assert)\b|@|\/\*\*/y, source, start)) return [];
    // Chains of pipes alone take a second parse, which a build is spared unless a step could mislead.
    if (!/\n.*->/.test(source.slice(start, end))) return [];
    byEnd ??= groupBy(asDocument(outline).chains, (chain) => chain.end);
    const steps = (byEnd.get(end) ?? [])
      // A step in a function's body is a matter for run-ons.ts.
      .filter((chain) => chain.start > start && !source.slice(start, chain.start).includes("=>"))
      .toReversed()
      .flatMap(({ links, operands }) =>
        links.map((link, at) => ({ link, leftEnd: operands[at].end })),
      );
    // The steps after another such operator are found in its own chain.
    const next = steps.findIndex(({ link }) => takesSteps(link));
    return next < 0 ? steps : steps.slice(0, next);
  };
}

function inChain(source: string, chain: Chain, inner: (operand: Span) => Step[]): StrayStep[] {
  const { links, operands } = chain;
  const lineStart = (offset: number): number => source.lastIndexOf("\n", offset - 1) + 1;
  const indentAt = (offset: number): number => matchAt(/[ \t]*/y, source, lineStart(offset)).length;
  /** A step that is indented past this column shows that it belongs to the link's right operand. */
  const limitFor = (index: number): number => {
    const [taker, { start }] = [links[index], operands[index + 1]];
    const line = lineStart(taker.start);
    if (lineStart(start) === line)
      return taker.startsLine ? indentAt(taker.start) : taker.start - line;
    // Below a symbol that ends its line, it is enough to be past the left operand or the right one.
    return Math.min(Math.max(chain.start - line, indentAt(taker.start)), indentAt(start));
  };
  const found: StrayStep[] = [];
  let index = -1;
  for (const [at, link] of links.entries()) {
    if (takesSteps(link)) index = at;
    // A built-in that is no tighter than the operator ends its right operand.
    else if (index >= 0 && link.operator.level.rank <= links[index].operator.level.rank) index = -1;
    if (index < 0) continue;
    const stray = [{ link, leftEnd: operands[at].end }, ...inner(operands[at + 1])].find(
      ({ link: pipe }) =>
        isPipe(pipe.operator) && pipe.startsLine && indentAt(pipe.start) <= limitFor(index),
    );
    if (!stray) continue;
    found.push(strayStep(chain, index, at, stray));
    index = -1;
  }
  return found;
}

/** `step` is the link at `at`, or is inside the operand after that. */
function strayStep({ links, operands }: Chain, index: number, at: number, step: Step): StrayStep {
  const taker = links[index];
  const isTighter = ({ operator }: Link): boolean =>
    operator.level.rank > taker.operator.level.rank;
  let last = at + 1;
  while (last < links.length && isTighter(links[last])) last++;
  return {
    pipe: step.link,
    taker,
    operand: { start: operands[index + 1].start, end: operands[last].end },
    // Worked out on demand, since it walks back through a chain that may be very long.
    get above(): Span {
      const joins = (link: Link): boolean => isTighter(link) || leadsLine(link.operator);
      let first = index;
      while (first > 0 && joins(links[first - 1])) first--;
      return { start: operands[first].start, end: step.leftEnd };
    },
  };
}
