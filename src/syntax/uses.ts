// Uses of declared symbols. One whose operands no level can change is recorded as it is read; the
// others come out of their chains.
import type { DeclaredOperator, Form, Operator } from "../scope/operator.ts";
import type { Span } from "../text/lines.ts";
import type { Link } from "./chains.ts";
import { LimitReached, LIMITS } from "./limits.ts";
import { symbolHere } from "./operators.ts";
import type { Parser } from "./parser.ts";

/** Its span covers the symbol and the operands. An operand that its form lacks is empty. */
export interface Use extends Span {
  operator: DeclaredOperator;
  /** The symbol itself. */
  link: Link;
  leftEnd: number;
  rightStart: number;
  isPattern: boolean;
}

export const hasLeft = (form: Form): boolean => form === "infix" || form === "postfix";

export const hasRight = (form: Form): boolean => form === "infix" || form === "prefix";

export const operandsOf = ({ operator, start, leftEnd, rightStart, end }: Use): Span[] => [
  ...(hasLeft(operator.annotation.form) ? [{ start, end: leftEnd }] : []),
  ...(hasRight(operator.annotation.form) ? [{ start: rightStart, end }] : []),
];

export function takeLink(p: Parser, operator: Operator): Link {
  const { start, startsLine, environment } = p;
  const end = start + operator.symbol.length;
  p.seek(end);
  return { start, end, operator, startsLine, environment };
}

/** Takes the prefixes here, with any of ReScript's `signs` among them. Gives their uses, unended. */
export function takePrefixes(p: Parser, isPattern: boolean, signs?: ReadonlySet<string>): Use[] {
  const prefixes: Use[] = [];
  for (;;) {
    const use = take(p, "prefix", p.start, isPattern);
    if (use) prefixes.push(use);
    else if (signs?.has(p.kind)) p.next();
    else return prefixes;
  }
}

/** After the operand of `prefixes`. */
export function endPrefixes(p: Parser, prefixes: Use[]): void {
  for (const use of prefixes) {
    use.end = p.previousEnd;
    use.rightStart = Math.min(use.rightStart, use.end);
  }
}

export const eatConstant = (p: Parser, isPattern = false): boolean =>
  take(p, "constant", p.start, isPattern) !== undefined;

/** Its operand began at `start`. */
export const eatPostfix = (p: Parser, start: number, isPattern = false): boolean =>
  !p.startsLine && take(p, "postfix", start, isPattern) !== undefined;

function take(p: Parser, form: Form, start: number, isPattern: boolean): Use | undefined {
  // Such a symbol begins outside ASCII.
  const operator = p.kind === "unknown" ? symbolHere(p) : undefined;
  if (operator?.annotation.form !== form) return undefined;
  if (++p.operatorCount > LIMITS.operators) throw new LimitReached("operators", p.span);
  const leftEnd = Math.max(start, p.previousEnd);
  const link = takeLink(p, operator);
  const rightStart = hasRight(form) ? p.start : link.end;
  const use = { start, end: link.end, operator, link, leftEnd, rightStart, isPattern };
  p.uses.push(use);
  return use;
}
