// Records the uses of prefixes, postfixes and constants as they are read. Infix uses depend on
// precedence, so they come out of their chains later.
import { Lexer } from "../../lexer/lexer.ts";
import { hasRight } from "../../scope/operator.ts";
import type { DeclaredOperator, Form, Operator } from "../../scope/operator.ts";
import { checkLimit } from "../limits.ts";
import type { Parser } from "../parser.ts";
import type { Link, Use } from "../records.ts";
import { symbolHere } from "./operators.ts";

export function takeLink(p: Parser, operator: Operator): Link {
  const { start, startsLine } = p;
  const end = start + operator.symbol.length;
  p.seek(end);
  return { start, end, operator, startsLine };
}

/** Reads the prefixes here, and any of ReScript's `signs` among them. Call `endPrefixes` next. */
export function takePrefixes(p: Parser, isPattern: boolean, signs?: ReadonlySet<string>): Use[] {
  const prefixes: Use[] = [];
  for (;;) {
    const use = take(p, "prefix", p.start, isPattern);
    if (use) prefixes.push(use);
    else if (signs?.has(p.kind)) p.next();
    else return prefixes;
  }
}

/** Ends the uses of `prefixes`, once their operand has been read. */
export function endPrefixes(p: Parser, prefixes: Use[]): void {
  for (const use of prefixes) {
    use.end = p.previousEnd;
    use.rightStart = Math.min(use.rightStart, use.end);
  }
}

export const eatConstant = (p: Parser, isPattern = false): boolean =>
  take(p, "constant", p.start, isPattern) !== undefined;

/** Reads one postfix, if there is one, for an operand that began at `start`. */
export const eatPostfix = (p: Parser, start: number, isPattern = false): boolean =>
  !p.startsLine && take(p, "postfix", start, isPattern) !== undefined;

function take(p: Parser, form: Form, start: number, isPattern: boolean): Use | undefined {
  // These forms begin outside ASCII, so the lexer gives their first character as "unknown".
  const operator =
    p.kind === "unknown" ? symbolHere(p) : form === "prefix" ? signHere(p) : undefined;
  if (operator?.annotation.form !== form) return undefined;
  checkLimit("operators", ++p.operatorCount, p);
  const leftEnd = Math.max(start, p.previousEnd);
  const link = takeLink(p, operator);
  const rightStart = hasRight(form) ? p.start : link.end;
  const use = { start, end: link.end, operator, link, leftEnd, rightStart, isPattern };
  p.uses.push(use);
  return use;
}

/** A declared unary minus, unless it is part of a number, as in `-1`. In `-2²` it is not. */
function signHere(p: Parser): DeclaredOperator | undefined {
  const sign = p.scope.sign(p.kind);
  const next = sign && new Lexer(p.source, p.end);
  if (!next?.eat("number")) return sign;
  return !next.startsLine && p.scope.match(p.source, next.start)?.annotation.form === "postfix"
    ? sign
    : undefined;
}
