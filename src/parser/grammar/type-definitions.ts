// `type`, `exception` and `external` items.
import type { Binding } from "../../scope/bindings.ts";
import type { Parser } from "../parser.ts";
import { attributes, continuesWithAnd } from "./attributes.ts";
import { readParenthesisAsAngle } from "./dropped-errors.ts";
import { allowName } from "./keywords.ts";
import { typeBrackets, typeExpression, typePath } from "./types.ts";

export function typeDefinitions(p: Parser): void {
  p.next();
  if (p.at("rec") || p.atWord("nonrec")) p.next();
  const constructors: Binding[] = [];
  do {
    typeName(p);
    while (p.eat("=") || p.eat("+=")) representation(p, constructors);
    typeConstraints(p);
  } while (continuesWithAnd(p));
  p.bind(constructors);
}

export function typeName(p: Parser): void {
  typePath(p);
  readParenthesisAsAngle(p);
  if (p.at("<") && !p.startsLine) typeBrackets(p);
}

export function typeConstraints(p: Parser): void {
  while (p.eat("constraint")) {
    typeExpression(p);
    p.expect("=");
    typeExpression(p);
  }
}

function representation(p: Parser, constructors: Binding[]): void {
  p.eat("private");
  attributes(p);
  if (p.eat("..")) return;
  const isVariant = p.at("|") || p.at("...") || (p.at("uident") && p.peek() !== ".");
  if (!isVariant) return typeExpression(p);
  while (p.eat("|"));
  do {
    attributes(p);
    if (p.eat("...")) {
      typeExpression(p);
      // We do not follow types, so a spread may bring in any constructor.
      p.open({ kind: "unknown", mayHold: (name) => /^[A-Z]/.test(name) }, true);
    } else constructor(p, constructors);
    if (p.at("doc") && p.peek() === "|") p.next();
  } while (p.eat("|"));
}

function constructor(p: Parser, constructors: Binding[]): void {
  if (!p.at("uident")) return p.unexpected("a constructor");
  p.bindings.constructors.add(p.text);
  p.takeBinding(constructors);
  if (p.at("(")) typeBrackets(p);
  if (p.eat(":")) typeExpression(p);
  else if (p.eat("=")) typePath(p);
}

export function exceptionDefinition(p: Parser): void {
  p.next();
  const names: Binding[] = [];
  constructor(p, names);
  p.bind(names);
}

/** A string or a template, or a comment, in which a quote begins neither. */
const QUOTED = /"(?:[^"\\]|\\[^])*"|`[^`]*`|\/\/.*|\/\*[^]*?\*\//g;

/** `start` is that of its attributes, since `@scope("a")` names JavaScript too. */
export function externalDefinition(p: Parser, start: number): void {
  p.next();
  allowName(p);
  if (!p.at("lident")) return p.unexpected("a name");
  const names: Binding[] = [];
  p.takeBinding(names);
  p.bind(names);
  for (const name of names) p.bindings.externals.add(name);
  p.expect(":");
  typeExpression(p);
  p.expect("=");
  p.expect("string", "the JavaScript name, in quotes");
  for (const [text] of p.source.slice(start, p.previousEnd).matchAll(QUOTED))
    p.bindings.noteJavaScript(text.startsWith("/") ? "" : text);
}
