// A function without parentheses runs on to the end of its expression. This finds the operators
// that are inside such a function, but look as if they came after it:
//
//   a >>= x => {…} <|> b         a
//                                >>= x => f(x)
//                                <|> b
import type { FunctionLiteral } from "../parser/layout.ts";
import { Context, type Link } from "../parser/records.ts";
import { isDeclared } from "../scope/operator.ts";
import { groupBy } from "../text/collections.ts";
import { matchAt, type Span } from "../text/lines.ts";
import type { Document } from "./document.ts";

export interface RunOn {
  /** The outermost function that the operator seems to be outside of. */
  literal: FunctionLiteral;
  link: Link;
  /** The end of the operand before `link`. */
  leftEnd: number;
  /** The function's body, if its closing brace is what misleads. Otherwise the indent does. */
  block?: Span;
  /** The column that the operator would have to start beyond, to look inside. */
  column: number;
}

/** The body of `x => y => …` is that of its last function. */
export function lastBodyOf({ layout }: Document, literal: FunctionLiteral): Span {
  let { body } = literal;
  for (let inner; (inner = layout.functionAt(body));) body = inner.body;
  return body;
}

export const isBlock = ({ layout }: Document, span: Span): boolean =>
  layout.isBraced(span) && layout.braces.get(span.start)!.isBlock;

/** At most one for each function, in the order of the file. */
export function runOnsOf(document: Document): RunOn[] {
  const { chains, layout, lines } = document;
  const expressions = chains.filter(({ context }) => !(context & Context.Pattern));
  const byEnd = groupBy(expressions, ({ end }) => end);
  const columnOf = (offset: number): number => lines.position(offset).character;
  const indentAt = (offset: number): number =>
    matchAt(/[ \t]*/y, document.source, lines.starts[lines.lineOf(offset)]).length;
  const found = new Map<Link, RunOn>();

  // Inner chains come first, so an outer function that an operator also seems to end wins.
  for (const { links, operands, end } of expressions) {
    const [taker, literal] = [links.at(-1)!, layout.functions.get(operands.at(-1)!.start)];
    if (!isDeclared(taker.operator) || literal?.end !== end) continue;
    const body = lastBodyOf(document, literal);
    const inside = byEnd
      .get(end)!
      .filter(({ start }) => start >= body.start)
      .toReversed();
    const [first] = inside;
    if (first?.start === body.start && isBlock(document, first.operands[0])) {
      const [block, link] = [first.operands[0], first.links[0]];
      found.set(link, { literal, link, leftEnd: block.end, block, column: 0 });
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
          link,
          leftEnd: chain.operands[index].end,
          column: limitFor(index),
        });
      break;
    }
  }
  return [...found.values()].sort((a, b) => a.link.start - b.link.start);
}
