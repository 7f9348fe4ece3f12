// The compiler drops a few of its own syntax errors, and compiles the file. Adding an annotation
// must not break such a file, so these errors pass here too. They are listed one by one, because
// leaving all errors to the compiler would keep `check` and `rewrite` from reporting real ones.
import type { Parser } from "../parser.ts";

/** Reads an attribute. Drops ordinary syntax errors in it if it ends with `)` or ends the file. */
export function forgivingErrors(p: Parser, readAttribute: (p: Parser) => boolean): void {
  const { start, brokenIndent } = p;
  const count = p.unexpectedTokens.length;
  const isClosed = readAttribute(p);
  if (
    !(isClosed || p.at("eof")) ||
    brokenIndent !== undefined ||
    p.unexpectedTokens.length === count
  )
    return;
  if (p.unexpectedTokens[count].kind === "unknown" || p.unexpectedTokens[count].kind === "unclosed")
    return;
  for (let at = start; at < p.previousEnd; at++) if (p.scope.match(p.source, at)) return;
  p.unexpectedTokens.length = count;
  if (isClosed) p.brokenIndent = undefined;
}

/** Passes over a lone `@` at the end of an item's line. */
export function skipStraySign(p: Parser): void {
  if (p.kind === "@" && !p.startsLine && /^[\r\n]?$/.test(p.source[p.end] ?? "")) p.next();
}

/** After a type's name, the compiler reads `t(<a>` and `t(a>` as `t<a>`. */
export function readParenthesisAsAngle(p: Parser, mayBeCall = false): void {
  if (!p.at("(") || p.startsLine) return;
  if (p.peek() === "<") p.next();
  else if (!mayBeCall) p.kind = "<";
}
