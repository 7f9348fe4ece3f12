// ReScript 13 lets any keyword be a field or a label, as in `r.type` and `~for=`, and lets a few be
// names, as in `let open = 7`. Each was an error before, so no older program changes its meaning.
// The functions here turn such a token into a `lident`, for the rest of the grammar to read.
import { Lexer } from "../../lexer/lexer.ts";
import { isWordKind, KEYWORDS, kinds } from "../../lexer/tokens.ts";
import type { Scope } from "../../scope/scope.ts";
import type { Parser } from "../parser.ts";
import { operandOnLine, symbolHere } from "./operators.ts";

const NAMES = kinds("as constraint exception external mutable of open private rec when");

/** The tokens that can follow a name in a pattern, but not the keyword `exception`. */
const AFTER_BOUND_NAME = kinds("= , ) } ] => : | of in as if when");

const nextOf = ({ source, end }: Lexer): Lexer => new Lexer(source, end);

/** Whether the token begins an `open`, or the definition of an exception or an external. */
function beginsItem(token: Lexer, scope?: Scope): boolean {
  if (!token.at("open") && !token.at("exception") && !token.at("external")) return false;
  const next = nextOf(token);
  const isWord = isWordKind(next.kind) && !next.startsLine;
  if (token.at("external") ? next.at("lident") : next.at("uident")) return true;
  if (token.at("external") && isWord && nextOf(next).at(":")) return true;
  return (isWord && !scope?.match(token.source, next.start)) || (token.at("open") && next.at("!"));
}

/** Whether a keyword at the start of an operand is a name. A declared symbol is not taken for one. */
export const isKeywordName = (token: Lexer, scope?: Scope): boolean =>
  NAMES.has(token.kind) &&
  !(token.startsLine && beginsItem(token, scope)) &&
  scope?.match(token.source, token.start)?.symbol !== token.kind;

/** Where only a name can stand, such as in a pattern or after an operator. */
export function allowName(p: Parser): void {
  if (!NAMES.has(p.kind) || (p.startsLine && beginsItem(p, p.scope))) return;
  // After an operand, `of (b)` on a new line was meant as the declared operator. That stays an error.
  const isSymbol = p.startsLine && p.afterOperand === p.start && symbolHere(p) !== undefined;
  if (!(isSymbol && /[ \t]/.test(p.source[p.end]) && operandOnLine(p.source, p.end, p.scope)))
    p.kind = "lident";
}

/** At the start of an item or a statement, where `open M` is still an `open`. */
export function allowNameAsStatement(p: Parser): void {
  if (NAMES.has(p.kind) && !beginsItem(p, p.scope)) allowName(p);
}

/** Takes `rec` or `exception` before a pattern, unless it is that pattern's name. */
export function eatBeforePattern(p: Parser, keyword: "rec" | "exception"): boolean {
  if (!p.at(keyword)) return false;
  const next = nextOf(p);
  const follower =
    keyword === "rec" ? next.at("=") || next.at(":") : AFTER_BOUND_NAME.has(next.kind);
  return !follower && p.eat(keyword);
}

/** Directly after `.`, `~` or `#`, any keyword is a label. The `?` of `r.let? a : b` is not its own. */
export function allowLabel(p: Parser): void {
  if (!KEYWORDS.has(p.kind) || p.start !== p.previousEnd) return;
  p.end = p.start + p.kind.length;
  p.kind = "lident";
}

/** Whether a keyword is the label in `{type: 1}`, `{type?: int}` or `<input type="text" />`. */
export function isLabel(p: Parser, follower: ":" | "=" = ":"): boolean {
  if (!KEYWORDS.has(p.kind)) return false;
  const next = nextOf(p);
  const isOptional = follower === ":" && p.source.startsWith("?:", next.start);
  return (next.at(follower) || isOptional) && !p.scope.match(p.source, next.start);
}

/** At a record's field or a JSX prop, which may also be a name alone. */
export function allowField(p: Parser, follower: ":" | "=" = ":"): void {
  if (isLabel(p, follower)) p.kind = "lident";
  else allowNameAsStatement(p);
}
