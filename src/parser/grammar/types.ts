// Types. Only their end matters, so whatever lies inside their brackets is passed over, apart from
// attributes and extensions, whose payloads may hold expressions.
import { BRACKETS, CLOSERS, isWordKind, kinds } from "../../lexer/tokens.ts";
import type { Parser } from "../parser.ts";
import { attributes, extension } from "./attributes.ts";
import { eatAngle } from "./brackets.ts";
import { readParenthesisAsAngle } from "./dropped-errors.ts";
import { allowLabel, isLabel } from "./keywords.ts";

const IN_TYPES = kinds(
  "lident uident string number _ ' , : = => ? ~ . .. ... | & # + - < > >> >>> >= " +
    "as and type module mutable private true false",
);

/** With `takesArrow` false, it stops at `=>`, as the return type of a function must. */
export function typeExpression(p: Parser, takesArrow = true): void {
  quantifiers(p);
  do {
    attributes(p);
    const isLabelled = p.eat("~");
    if (isLabelled) {
      allowLabel(p);
      p.expect("lident", "a label");
      p.expect(":");
      attributes(p);
    }
    // A return type is read on trial, and may turn out to be a call such as `f(g >=> h)`.
    typeAtom(p, !takesArrow);
    if (isLabelled && p.eat("=")) p.expect("?");
    while (p.eat("as")) typeVariable(p);
  } while (takesArrow && p.eat("=>"));
}

/** `type a b.` and `'a 'b.` before a binding's type. */
function quantifiers(p: Parser): void {
  if (p.eat("type")) {
    while (p.eat("lident"));
    return p.expect(".");
  }
  if (!p.at("'")) return;
  const { previousEnd } = p;
  while (p.eat("'") && isWordKind(p.kind)) p.next();
  if (!p.eat(".")) p.seek(previousEnd);
}

function typeVariable(p: Parser): void {
  p.expect("'");
  if (isWordKind(p.kind)) p.next();
  else p.unexpected("a type variable");
}

export function typeAtom(p: Parser, mayBeCall = false): void {
  switch (p.kind) {
    case "lident":
    case "uident":
      typePath(p);
      readParenthesisAsAngle(p, mayBeCall);
      if (p.at("<")) typeBrackets(p);
      return;
    case "'":
      return typeVariable(p);
    case "_":
      return p.next();
    case "%":
      return extension(p);
    case "module":
      p.next();
      return p.at("(") ? typeBrackets(p) : p.unexpected("`(`");
    case "(":
    case "[":
    case "{":
      return typeBrackets(p);
    default:
      return p.unexpected("a type");
  }
}

/** `t`, `A.B.t` or `A.B`. */
export function typePath(p: Parser): void {
  while (p.eat("uident")) if (!p.eat(".")) return;
  const { start } = p;
  p.expect("lident", "a name");
  p.noteRole("type", start);
}

/** Passes over one pair of brackets, which may be `<` and `>`. */
export function typeBrackets(p: Parser): void {
  const { start } = p;
  const isAngled = p.at("<");
  // Angles are counted only outside other brackets, where `[>` and `[<` cannot disturb them.
  let angles = 0;
  let depth = 0;
  let previous = "";
  do {
    const { kind } = p;
    if (kind === "@" || kind === "doc") attributes(p);
    else if (kind === "%") extension(p);
    else if (isAngled && depth === 0 && eatAngle(p)) angles--;
    else {
      if (BRACKETS.has(kind)) depth++;
      else if (CLOSERS.has(kind) && kind !== "eof" && depth > 0) depth--;
      else if (kind === "<" && isAngled && depth === 0) angles++;
      else if (!IN_TYPES.has(kind) && !isLabel(p)) return p.unexpected("the rest of this type");
      p.next();
      if (kind === "lident" && previous !== "#") readParenthesisAsAngle(p);
    }
    previous = kind;
  } while (depth > 0 || angles > 0);
  p.noteRole("type", start);
}
