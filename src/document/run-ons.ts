// A function without parentheses runs on to the end of its expression. This finds the operators
// that are inside such a function, but look as if they came after it:
//
//   a >>= x => {…} <|> b         a
//                                >>= x => f(x)
//                                <|> b
//
// An operator that is looser than the one that takes the function misleads in any layout, since
// beside any other operand it would end that one: `a >>= x => f(x) <|> b`.
import type { FunctionLiteral } from "../parser/layout.ts";
import { Context, type Chain, type Link } from "../parser/records.ts";
import { isDeclared } from "../scope/operator.ts";
import { groupBy } from "../text/collections.ts";
import { matchAt, type Span } from "../text/lines.ts";
import type { Document } from "./document.ts";

export interface RunOn {
  /** The outermost function that the operator seems to be outside of. */
  literal: FunctionLiteral;
  /** The body of the innermost such function. Braces around it show that the operator is inside. */
  body: Span;
  link: Link;
  /** The start of the chain that ends with `literal`. */
  chainStart: number;
  /** The end of the operand before `link`. */
  leftEnd: number;
  /** The function's body, if its closing brace is what misleads. */
  block?: Span;
  /** If its indent is what misleads: the column that it would have to start beyond, to look inside. */
  column?: number;
}

/** The body of `x => y => …` is that of its last function. */
export function lastBodyOf({ layout }: Document, literal: FunctionLiteral): Span {
  let { body } = literal;
  for (let inner; (inner = layout.functionAt(body));) body = inner.body;
  return body;
}

export const isBlock = ({ layout }: Document, span: Span): boolean =>
  layout.isBraced(span) && layout.braces.get(span.start)!.isBlock;

interface BareFunction {
  taker: Link;
  chainStart: number;
  literal: FunctionLiteral;
  body: Span;
  /** The chains in the body that no bracket or keyword ends, the outermost first. */
  inside: Chain[];
}

/** The functions without parentheses that are a declared operator's operand. Inner ones come first. */
function bareFunctionsOf(document: Document): BareFunction[] {
  const { chains, layout } = document;
  const expressions = chains.filter(({ context }) => !(context & Context.Pattern));
  const byEnd = groupBy(expressions, ({ end }) => end);
  return expressions.flatMap(({ links, operands, start: chainStart, end }) => {
    const [taker, { start }] = [links.at(-1)!, operands.at(-1)!];
    const literal = layout.functions.get(layout.afterAttributes.get(start) ?? start);
    if (!isDeclared(taker.operator) || literal?.end !== end) return [];
    const body = lastBodyOf(document, literal);
    const inside = byEnd.get(end)!.filter(({ start }) => start >= body.start);
    return [{ taker, chainStart, literal, body, inside: inside.reverse() }];
  });
}

const inFileOrder = (found: Map<Link, RunOn>): RunOn[] =>
  [...found.values()].sort((a, b) => a.link.start - b.link.start);

/** Those that mislead by their level. At most one for each function. */
export function looserOperatorsOf(document: Document): RunOn[] {
  const functions = bareFunctionsOf(document);
  const byStart = new Map(
    functions.length > 0 ? document.chains.map((one) => [one.start, one]) : [],
  );
  const found = new Map<Link, RunOn>();
  for (const { taker, chainStart, literal, body, inside } of functions) {
    const isLooser = ({ operator }: Link): boolean =>
      isDeclared(operator) && operator.level.rank < taker.operator.level.rank;
    // The chain at the body's start may be the condition of a ternary, and so end early.
    const chain = [byStart.get(body.start), ...inside].find((one) => one?.links.some(isLooser));
    if (!chain) continue;
    const index = chain.links.findIndex(isLooser);
    const [link, leftEnd] = [chain.links[index], chain.operands[index].end];
    found.set(link, { literal, body: found.get(link)?.body ?? body, link, chainStart, leftEnd });
  }
  return inFileOrder(found);
}

/** Those that mislead by their layout. At most one for each function. */
export function runOnsOf(document: Document): RunOn[] {
  const { lines } = document;
  const columnOf = (offset: number): number => lines.position(offset).character;
  const indentAt = (offset: number): number =>
    matchAt(/[ \t]*/y, document.source, lines.starts[lines.lineOf(offset)]).length;
  const found = new Map<Link, RunOn>();

  // Inner chains come first, so an outer function that an operator also seems to end wins.
  for (const { taker, chainStart, literal, body, inside } of bareFunctionsOf(document)) {
    const [first] = inside;
    if (first?.start === body.start && isBlock(document, first.operands[0])) {
      const [block, link] = [first.operands[0], first.links[0]];
      found.set(link, { literal, body, link, chainStart, leftEnd: block.end, block });
      continue;
    }
    for (const chain of inside) {
      // Right below the arrow, an operator lines up with the one that takes the function.
      const limitFor = (index: number): number =>
        lines.lineOf(chain.operands[index].end) === lines.lineOf(taker.start)
          ? columnOf(taker.start)
          : indentAt(taker.start);
      const index = chain.links.findIndex(
        (link, at) => link.startsLine && indentAt(link.start) <= limitFor(at),
      );
      if (index < 0) continue;
      const link = chain.links[index];
      if (!found.get(link)?.block)
        found.set(link, {
          literal,
          body: found.get(link)?.body ?? body,
          link,
          chainStart,
          leftEnd: chain.operands[index].end,
          column: limitFor(index),
        });
      break;
    }
  }
  return inFileOrder(found);
}

/** All that get a warning. One about a function's layout spares it another about a level. */
export function misleadingRunOns(document: Document): RunOn[] {
  const byLayout = runOnsOf(document);
  const taken = new Set(byLayout.flatMap(({ literal, link }) => [literal, link]));
  const byLevel = looserOperatorsOf(document).filter(
    ({ literal, link }) => !taken.has(literal) && !taken.has(link),
  );
  return [...byLayout, ...byLevel].sort((a, b) => a.link.start - b.link.start);
}
