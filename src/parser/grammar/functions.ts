// Arrow functions. The body runs as far right as it can, so a function is always a last operand.
import type { Binding, Environment } from "../../scope/bindings.ts";
import { withoutNeedlessQuotes } from "../../scope/names.ts";
import type { Parser } from "../parser.ts";
import { Context } from "../records.ts";
import { attributes } from "./attributes.ts";
import { commaList } from "./brackets.ts";
import { constrainedExpression, expression } from "./expressions.ts";
import { allowLabel, allowName, isKeywordName } from "./keywords.ts";
import { atPlain, inheritedFlags } from "./operators.ts";
import { afterParentheses } from "./parameter-scan.ts";
import { constrainedPattern } from "./patterns.ts";
import { typeExpression } from "./types.ts";

/** At `(`: whether it opens a function's parameters. */
export function atParameters(p: Parser, context: number): boolean {
  const after = afterParentheses(p);
  if (typeof after === "boolean") return after;
  if (context & Context.TernaryBranch) return false;
  // A colon follows. It begins a return type if `=>` comes after that type.
  return p.foresee(after, () => {
    p.seek(after + 1);
    typeExpression(p, false);
    return p.at("=>");
  });
}

/** Reads a function if one starts here. `async` is also a name, whose call looks much the same. */
export function asyncFunction(p: Parser, context: number): boolean {
  const head = { start: p.start, outer: p.environment, hasReturnType: false };
  const isFunction = p.attempt(p.start, () => {
    p.next();
    if (isKeywordName(p, p.scope)) allowName(p);
    if (!(p.at("(") ? atParameters(p, context) : p.at("lident") || p.at("_"))) return false;
    const mayHaveType = p.at("(") && !(context & Context.TernaryBranch);
    parameters(p);
    head.hasReturnType = mayHaveType && returnType(p);
    return atPlain(p, "=>");
  });
  if (isFunction) body(p, inheritedFlags(context), head);
  return isFunction;
}

export function functionLiteral(p: Parser, context: number): void {
  const { start, environment: outer } = p;
  parameters(p);
  body(p, context, { start, outer, hasReturnType: returnType(p) });
}

function returnType(p: Parser): boolean {
  if (!p.eat(":")) return false;
  typeExpression(p, false);
  return true;
}

function parameters(p: Parser): void {
  if (p.eat("(")) return commaList(p, ")", bindParameter);
  const names: Binding[] = [];
  p.takeBinding(names);
  p.bind(names);
}

/** Each is bound in turn, since a default value can use the parameters before it. */
function bindParameter(p: Parser): void {
  const names: Binding[] = [];
  parameter(p, names);
  p.bind(names);
}

interface Head {
  start: number;
  outer: Environment | undefined;
  hasReturnType: boolean;
}

function body(p: Parser, context: number, { start, outer, hasReturnType }: Head): void {
  const arrow = p.span;
  p.expect("=>");
  const bodyStart = p.start;
  expression(p, context);
  p.environment = outer;
  const end = p.previousEnd;
  const inner = { start: bodyStart, end };
  p.functionEnds.set(start, end);
  p.layout?.functions.set(start, { start, end, arrow, body: inner, hasReturnType });
}

/** The single parameter began at `start` and has been read as if it were a value. */
export function functionAfterName(p: Parser, start: number, context: number): void {
  const { environment, previousEnd: end } = p;
  p.layout?.atoms.pop();
  p.bind([
    { start, end, name: withoutNeedlessQuotes(p.source.slice(start, end)), isModule: false },
  ]);
  body(p, context, { start, outer: environment, hasReturnType: false });
}

function parameter(p: Parser, names: Binding[]): void {
  while (p.eat("."));
  if (p.at(")")) return;
  attributes(p);
  if (p.eat("type")) {
    while (p.eat("lident"));
    return;
  }
  if (!p.eat("~")) return constrainedPattern(p, names);
  allowLabel(p);
  if (!p.at("lident")) return p.unexpected("a label");
  p.takeBinding(names);
  if (p.eat("as")) {
    names.length = 0;
    constrainedPattern(p, names);
  } else if (p.eat(":")) typeExpression(p);
  if (p.eat("=") && !p.eat("?")) constrainedExpression(p);
}
