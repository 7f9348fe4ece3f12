// Modules and module types. Their grammars overlap so much that one function reads both, which
// also spares it from knowing whether the file is an interface.
import { UNKNOWN, type Binding, type ModuleShape } from "../../scope/bindings.ts";
import type { Parser } from "../parser.ts";
import { attributes, continuesWithAnd, extension } from "./attributes.ts";
import { close, commaList } from "./brackets.ts";
import { expression } from "./expressions.ts";
import { items } from "./items.ts";
import { typeConstraints, typeName } from "./type-definitions.ts";
import { typeExpression, typePath } from "./types.ts";

export function moduleDefinition(p: Parser): void {
  p.next();
  if (p.eat("type")) {
    if (!p.eat("uident")) p.expect("lident", "a name");
    if (p.eat("=")) moduleTerm(p);
    return;
  }
  const names: Binding[] = [];
  const isRecursive = p.eat("rec");
  if (isRecursive) p.bind(names);
  do {
    p.eat("module");
    if (!p.at("uident")) return p.unexpected("a module's name");
    p.takeBinding(names, true);
    if (!p.at(":") && !p.at("=")) return p.unexpected("`=`");
    const signature = p.eat(":") && moduleTerm(p);
    const shape = sealedBy(signature, p.eat("=") ? moduleTerm(p) : UNKNOWN);
    if (names.length > 0) names[names.length - 1].shape = shape;
  } while (isRecursive && continuesWithAnd(p));
  if (!isRecursive) p.bind(names);
}

const sealedBy = (signature: ModuleShape | false, inner: ModuleShape): ModuleShape =>
  signature ? { kind: "sealed", inner, signature } : inner;

export function openModule(p: Parser): void {
  p.next();
  p.eat("!");
  p.open(modulePath(p), false);
}

export function includeModule(p: Parser): void {
  p.next();
  p.open(moduleTerm(p), true);
}

/** `module(M: S)` in an expression. */
export function packedModule(p: Parser): void {
  p.next();
  if (p.eat("(")) commaList(p, ")", constrainedModule, []);
  else p.unexpected("`(`");
}

/** Reads a module or module type. */
export function moduleTerm(p: Parser, takesArrow = true): ModuleShape {
  p.descend();
  const { environment } = p;
  p.eat("await");
  attributes(p);
  const parameters: Binding[] = [];
  const isParenthesised = p.at("(");
  let shape = moduleAtom(p, parameters);
  while (p.at("(") && !p.startsLine) {
    p.next();
    commaList(p, ")", constrainedModule, []);
    shape = { kind: "instance", of: shape };
  }
  if (takesArrow) {
    p.bind(parameters);
    const signature = isParenthesised && p.eat(":") && moduleTerm(p, false);
    if (p.eat("=>")) shape = { kind: "instance", of: sealedBy(signature, moduleTerm(p)) };
  }
  while (p.atWord("with") && startsConstraint(p.peek())) {
    do withConstraint(p);
    while (p.at("and") && startsConstraint(p.peek()));
  }
  p.environment = environment;
  p.ascend();
  return shape;
}

function moduleAtom(p: Parser, parameters: Binding[]): ModuleShape {
  if (p.eat("{")) {
    const outer = p.environment;
    items(p, "}");
    const shape = { kind: "body", last: p.environment, outer } as const;
    p.environment = outer;
    close(p, "}");
    return shape;
  }
  if (p.eat("(")) {
    let shape = UNKNOWN;
    commaList(p, ")", () => (shape = constrainedModule(p, parameters)));
    return shape;
  }
  if (p.atWord("unpack") && p.peek() === "(") {
    p.next();
    p.next();
    expression(p);
    if (p.eat(":")) moduleTerm(p);
    close(p, ")");
  } else if (p.eat("module")) {
    p.expect("type");
    p.expect("of");
    moduleTerm(p);
  } else if (p.at("%")) extension(p);
  else if (!p.eat("_")) return modulePath(p);
  return UNKNOWN;
}

/** `M`, `M: S` or `_: S`: a module in parentheses, or a functor's parameter. */
function constrainedModule(p: Parser, parameters: Binding[]): ModuleShape {
  attributes(p);
  const parameter = p.at("uident") && p.peek() === ":" && { ...p.span, name: p.text };
  const inner = moduleTerm(p);
  const signature = p.eat(":") && moduleTerm(p);
  if (parameter)
    parameters.push({ ...parameter, isModule: true, shape: sealedBy(signature, UNKNOWN) });
  return sealedBy(signature, inner);
}

function modulePath(p: Parser): ModuleShape {
  const { start, environment } = p;
  if (!p.at("uident") && !p.at("lident")) {
    p.unexpected("a module");
    return UNKNOWN;
  }
  typePath(p);
  p.noteRole("module", start);
  const path = p.source.slice(start, p.previousEnd).match(/[\w']+/g) ?? [""];
  return { kind: "path", path, seenFrom: environment };
}

const startsConstraint = (kind: string): boolean => kind === "type" || kind === "module";

/** Reads one `with type …` constraint, starting at its `with` or `and`. */
function withConstraint(p: Parser): void {
  p.next();
  p.next();
  typeName(p);
  if (!p.eat(":=")) p.expect("=");
  p.eat("private");
  typeExpression(p);
  typeConstraints(p);
}
