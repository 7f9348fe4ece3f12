// Guesses where an undeclared symbol ends, and which form was meant. Only messages depend on this.
// Patterns with Unicode classes are slow to make, so they stand inside the functions, which few runs call.
import type { Form } from "../../scope/operator.ts";
import { matchAt, type Span } from "../../text/lines.ts";
import { operandOnLine } from "../grammar/operators.ts";

export interface Guess extends Span {
  form: Form;
}

/** These can begin an operand, but after a letter they are binary operators, as in `π/2.`. */
const BINARY = /[ \t]*[-+</%]/y;

/** For a symbol where an operand should begin. It `mayBeInfix` if it also follows an operand. */
export function guessBeforeOperand(
  source: string,
  start: number,
  mayBeInfix: boolean,
): Guess | undefined {
  // One sign such as `√`, or a lone letter such as `π`, with any accents or emoji modifiers.
  const sign = matchAt(
    /(?:[\p{S}\p{No}]|(?<![\w\p{L}])\p{L}(?![\w\p{Ll}\p{Lu}\p{Lo}]))(?:\p{M}|\p{EMod}|\u200d.)*/uy,
    source,
    start,
  );
  // Neither form can begin in ASCII, so the `$` of `a <$> b` is none.
  if (!/^\P{ASCII}/u.test(sign)) return undefined;
  const end = start + sign.length;
  const gluedOperand = /[\w([{]|(?!\p{ASCII})[\p{Ll}\p{Lu}\p{Sm}]/uy;
  if (matchAt(gluedOperand, source, end)) return { start, end, form: "prefix" };
  const isLetter = /^\p{L}/u.test(sign);
  if (!operandOnLine(source, end) || (isLetter && matchAt(BINARY, source, end)))
    return { start, end, form: "constant" };
  return mayBeInfix ? undefined : { start, end, form: "prefix" };
}

/** For a symbol that follows an operand, which is a postfix or an infix operator. */
export function guessAfterOperand(source: string, { start, end }: Span): Guess {
  const clings = /^\S\P{ASCII}/u.test(source.slice(start - 1, start + 2));
  const raised = clings ? matchAt(/[\p{No}\p{Lm}°′″]+/uy, source, start) : "";
  if (raised) return { start, end: start + raised.length, form: "postfix" };
  return { start, end, form: clings && !operandOnLine(source, end) ? "postfix" : "infix" };
}
