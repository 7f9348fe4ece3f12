// Patterns. They hold no operators; they are read to find their end and the names they bind.
import { kinds } from "../lexer/tokens.ts";
import type { Binding } from "../scope/bindings.ts";
import { attributes, extension } from "./attributes.ts";
import { close, commaList } from "./brackets.ts";
import { moduleTerm } from "./modules.ts";
import type { Parser } from "./parser.ts";
import { template, variantTag } from "./primaries.ts";
import { typeExpression, typePath } from "./types.ts";

const CONSTANTS = kinds("number string character true false _");
const AFTER_LAZY = kinds("lident uident number string character _ ( [ { # list{");

export function pattern(p: Parser, names: Binding[]): void {
  p.descend();
  simplePattern(p, names);
  patternTail(p, names);
  p.ascend();
}

/** Aliases and alternatives. */
export function patternTail(p: Parser, names: Binding[]): void {
  for (;;) {
    if (p.eat("|")) simplePattern(p, names);
    else if (!p.eat("as")) return;
    else if (p.at("lident")) p.takeBinding(names);
    else return p.unexpected("a name");
  }
}

export function constrainedPattern(p: Parser, names: Binding[]): void {
  pattern(p, names);
  if (p.eat(":")) typeExpression(p);
}

function simplePattern(p: Parser, names: Binding[]): void {
  do attributes(p);
  while (p.eat("exception") || eatLazy(p));
  switch (p.kind) {
    case "lident":
      p.takeBinding(names);
      if (p.at("`")) template(p);
      return;
    case "uident":
      typePath(p);
      return constructorArguments(p, names);
    case "#":
      if (p.peek() === "...") {
        p.next();
        return simplePattern(p, names);
      }
      variantTag(p);
      return constructorArguments(p, names);
    case "...":
      p.next();
      return typePath(p);
    case "(":
      return constructorArguments(p, names);
    case "[":
    case "list{": {
      const closer = p.at("[") ? "]" : "}";
      p.next();
      return commaList(p, closer, listElement, names);
    }
    case "{":
    case "dict{":
      p.next();
      return commaList(p, "}", field, names);
    case "`":
      return template(p);
    case "%":
      return extension(p);
    case "module":
      return unpackedModule(p, names);
    default:
      constant(p);
      if (p.eat("..")) constant(p);
  }
}

/** ReScript 11's `lazy` pattern. In 12 it is a name, and no pattern can follow one. */
const eatLazy = (p: Parser): boolean =>
  p.atWord("lazy") && AFTER_LAZY.has(p.peek()) && p.eat("lident");

function constant(p: Parser): void {
  if (!p.eat("-")) p.eat("+");
  if (CONSTANTS.has(p.kind)) p.next();
  else p.unexpected("a pattern");
}

function constructorArguments(p: Parser, names: Binding[]): void {
  if (p.eat("(")) commaList(p, ")", constrainedPattern, names);
}

function listElement(p: Parser, names: Binding[]): void {
  p.eat("...");
  constrainedPattern(p, names);
}

function field(p: Parser, names: Binding[]): void {
  attributes(p);
  if (p.eat("_")) return;
  p.eat("?");
  while (p.eat("uident")) p.expect(".");
  if (!p.at("lident") && !p.at("string")) return p.unexpected("a field's name");
  const count = names.length;
  p.takeBinding(names);
  if (!p.eat(":")) return;
  names.length = count;
  p.eat("?");
  pattern(p, names);
}

function unpackedModule(p: Parser, names: Binding[]): void {
  p.next();
  if (!p.eat("(")) return p.unexpected("`(`");
  if (p.at("uident")) p.takeBinding(names, true);
  else p.eat("_");
  if (p.eat(":")) moduleTerm(p);
  close(p, ")");
}
