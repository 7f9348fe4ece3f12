// Decides between a declared symbol and ReScript's own token.
import { Lexer } from "../../lexer/lexer.ts";
import { BRACKETS, KEYWORDS, kinds } from "../../lexer/tokens.ts";
import type { DeclaredOperator, Operator } from "../../scope/operator.ts";
import { isReplaceable, type Scope } from "../../scope/scope.ts";
import { matchAt } from "../../text/lines.ts";
import type { Parser } from "../parser.ts";
import { Context } from "../records.ts";
import { isKeywordName } from "./keywords.ts";

/** The flags that wait for `to` or `catch`. They carry into a last part, like a ternary's else. */
export const inheritedFlags = (context: number): number =>
  context & (Context.BeforeTo | Context.BeforeCatch);

export const ATOM_STARTS = new Set([
  ...kinds("lident uident number string character true false ` # < % / /. module"),
  ...BRACKETS.keys(),
]);
export const UNARY = kinds("- -. + +. ! ~~~");
const OTHER_STARTS = kinds("if switch try for while assert await @ doc _");

/** Whether an operand can begin at this token. With a `scope`, prefixes and constants count too. */
export function startsOperand(token: Lexer, scope?: Scope): boolean {
  const { kind, source, start } = token;
  if (kind !== "unknown")
    return (
      ATOM_STARTS.has(kind) ||
      UNARY.has(kind) ||
      OTHER_STARTS.has(kind) ||
      isKeywordName(token, scope)
    );
  const form = scope?.match(source, start)?.annotation.form;
  return form === "prefix" || form === "constant";
}

export const atOperand = (p: Parser): boolean => startsOperand(p, p.scope);

/** The declared symbol here, if it is at least as long as ReScript's own token. */
export function symbolHere(p: Parser): DeclaredOperator | undefined {
  const operator = p.scope.match(p.source, p.start);
  return operator && operator.symbol.length >= p.end - p.start ? operator : undefined;
}

export function infixHere(p: Parser): DeclaredOperator | undefined {
  const operator = symbolHere(p);
  return operator?.annotation.form === "infix" ? operator : undefined;
}

/** Symbols that end a pattern rather than continue it: `in` in `for i in`, `=-` in `let x =-1`. */
const ENDS_PATTERN = new RegExp(
  [
    /^(?:as|if|when|in|of)\b/,
    /^(?:=>?|\|)(?:->)?[-+!~?#%@.]*(?:<?(?:\w|$)|<>|[/\\])/,
    /^:(?:[~%@]?(?:\w|$)|\/[/*]|[/\\]$)/,
  ]
    .map(({ source }) => source)
    .join("|"),
);

/** The declared operator after a complete pattern, if there is one. */
export function patternOperatorHere(p: Parser): DeclaredOperator | undefined {
  const operator = infixHere(p);
  return operator && !ENDS_PATTERN.test(operator.symbol) ? operator : undefined;
}

/** Whether the token is `kind` itself, rather than the start of a symbol such as `=<<` or `.*`. */
export const atPlain = (p: Parser, kind: string): boolean => p.kind === kind && !symbolHere(p);

export function operatorHere(p: Parser, context: number): Operator | undefined {
  const declared = infixHere(p);
  const operator =
    declared && isOperatorHere(p, declared, context) ? declared : builtInHere(p, declared);
  if (context & Context.PipesOnly && operator?.level !== p.scope.levels.pipe) return undefined;
  return operator;
}

function builtInHere(p: Parser, declared: DeclaredOperator | undefined): Operator | undefined {
  // `counts` refused this symbol, so it is a keyword here or begins the next statement.
  if (declared) return undefined;
  if (p.kind === "|") return p.source[p.end] === ">" ? p.scope.builtIns.get("|>") : undefined;
  const operator = p.scope.builtIns.get(p.kind);
  return operator && (!p.startsLine || builtInContinuesLine(p)) ? operator : undefined;
}

function isOperatorHere(p: Parser, { symbol }: DeclaredOperator, context: number): boolean {
  if (context & Context.BeforeTo && (symbol === "to" || symbol === "downto")) return false;
  if (context & Context.BeforeCatch && symbol === "catch") return false;
  if (symbol === "and" && matchAt(NEXT_BINDING, p.source, p.end)) return false;
  if (!p.startsLine) return true;
  if (KEYWORDS.has(symbol)) return false;
  if (isReplaceable(symbol)) return builtInContinuesLine(p);
  const couldBeginStatement =
    matchAt(STATEMENT_START, p.source, p.start) || ONLY_UNARY.test(symbol);
  return !couldBeginStatement || operandFollows(p, p.start + symbol.length);
}

const NEXT_BINDING = /\s+[a-z_][\w']*\s*=\s/y;
const STATEMENT_START = /(?:-\.?|!|~~~)*(?:\w|\\"|<[A-Za-z>]|@@?[A-Za-z\s]|#[\w"]|%%?[A-Za-z])/y;
const ONLY_UNARY = /^(?:-\.?|!|~~~)+$/;

function operandFollows(p: Parser, offset: number): boolean {
  return /[ \t]/.test(p.source[offset] ?? "") && operandOnLine(p.source, offset, p.scope);
}

/** Whether an operand begins after `offset` on its line. In `mod - 1` none does: `-` is binary. */
export function operandOnLine(source: string, offset: number, scope?: Scope): boolean {
  const next = new Lexer(source, offset);
  if (next.startsLine || !startsOperand(next, scope)) return false;
  return !(ALSO_BINARY.has(next.kind) && isSpace(source.charCodeAt(next.end)));
}

const ALSO_BINARY = kinds("- -. + +. < % / /.");
const ALSO_PREFIX = kinds("- -. < %");

const isSpace = (code: number): boolean => code === 32 || code === 9 || code === 10 || code === 13;

/** At a line's start, `-`, `-.`, `<` and `%` are binary only with white space on both sides. */
function builtInContinuesLine(p: Parser): boolean {
  if (!ALSO_PREFIX.has(p.kind)) return true;
  const lineStart = p.source.lastIndexOf("\n", p.start) + 1;
  // The compiler indexes bytes with a UTF-16 column here, which shows after a non-ASCII comment.
  const bytes = new TextEncoder().encode(p.source.slice(lineStart, p.end + 1));
  const before = p.start === lineStart ? 10 : bytes[p.start - lineStart - 1];
  return isSpace(before) && isSpace(bytes[p.end - lineStart] ?? 10);
}
