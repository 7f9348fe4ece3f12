// Attributes and extensions. Their payloads are ordinary code, and may use operators.
import { isWordKind, ITEM_STARTS } from "../../lexer/tokens.ts";
import { matchAt } from "../../text/lines.ts";
import type { Parser } from "../parser.ts";
import { skipTo } from "./brackets.ts";
import { forgivingErrors } from "./dropped-errors.ts";
import { expression } from "./expressions.ts";
import { items } from "./items.ts";
import { atPlain } from "./operators.ts";
import { pattern } from "./patterns.ts";
import { typeExpression } from "./types.ts";

const SIGNATURE_STARTS = new Set([...ITEM_STARTS, "@"]);

export function attributes(p: Parser): void {
  while (attribute(p));
}

export function attribute(p: Parser): boolean {
  if (p.kind === "doc") p.next();
  else if (p.kind === "@") forgivingErrors(p, nameAndPayload);
  else return false;
  return true;
}

export function extension(p: Parser): void {
  const { start } = p;
  nameAndPayload(p);
  const head = matchAt(/%%?(bs\.)?(raw|ffi|external)\(/y, p.source, start);
  if (head) p.bindings.noteJavaScript(p.source.slice(start + head.length, p.previousEnd));
}

/** Reads `@name(payload)`, also after `@@`, `%` or `%%`. True only if it read a payload's `)`. */
function nameAndPayload(p: Parser): boolean {
  do {
    p.next();
    if (!isWordKind(p.kind)) {
      p.unexpected("a name");
      return false;
    }
    p.next();
  } while (atPlain(p, "."));
  if (!p.at("(") || p.start !== p.previousEnd) return false;
  p.next();
  p.descend();
  payload(p);
  p.ascend();
  skipTo(p, ")");
  return p.eat(")");
}

function payload(p: Parser): void {
  if (p.eat("?")) {
    pattern(p, []);
    if (p.eat("if") || p.eat("when")) expression(p);
  } else if (p.eat(":") && !SIGNATURE_STARTS.has(p.kind)) typeExpression(p);
  // This keeps the environment, so what `%%private(let …)` binds stays visible after it.
  else items(p, ")");
}

/** Takes an `and`, and the attributes before it. Other attributes belong to the next item. */
export function continuesWithAnd(p: Parser): boolean {
  const andFollows = (): boolean => {
    attributes(p);
    return p.at("and");
  };
  if ((p.kind === "@" || p.kind === "doc") && p.foresee(p.start, andFollows)) attributes(p);
  return p.eat("and");
}
