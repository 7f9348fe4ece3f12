// Expressions as flat chains of operands and operators. Precedence is applied later.
import type { Operator } from "../../scope/operator.ts";
import type { Layout } from "../layout.ts";
import type { Parser } from "../parser.ts";
import { Context } from "../records.ts";
import { atOwnAnnotation, misplacedAnnotation } from "./annotations.ts";
import { callOfName } from "./arguments.ts";
import { attributes } from "./attributes.ts";
import { expectOperand, readChain } from "./chains.ts";
import { forLoop, ifElse, switchCases, tryCatch, whileLoop } from "./control-flow.ts";
import { asyncFunction, atParameters, functionAfterName, functionLiteral } from "./functions.ts";
import { allowName } from "./keywords.ts";
import {
  ATOM_STARTS,
  atPlain,
  infixHere,
  inheritedFlags,
  operatorHere,
  patternOperatorHere,
  symbolHere,
  UNARY,
} from "./operators.ts";
import { atom, path, postfix } from "./primaries.ts";
import { typeExpression } from "./types.ts";
import { endPrefixes, takePrefixes } from "./uses.ts";

export function expression(p: Parser, context: number = Context.Anywhere): void {
  p.descend();
  for (let where = context; ; where = inheritedFlags(context)) {
    const { start } = p;
    const known = p.placeholders.length;
    operand(p, where);
    chain(p, start, where);
    for (let index = known; index < p.placeholders.length; index++)
      p.placeholders[index].expression ??= { start, end: p.previousEnd };
    if (p.layout) noteEnd(p, p.layout, start, where);
    if (!p.eat("?")) break;
    expression(p, Context.TernaryBranch);
    p.expect(":");
  }
  p.ascend();
}

/** An expression that may end in `: type` or `:> type`. */
export function constrainedExpression(p: Parser): void {
  expression(p);
  constraints(p);
}

export function constraints(p: Parser): void {
  if (p.eat(":")) typeExpression(p);
  if (p.eat(":>")) typeExpression(p);
}

const chain = (p: Parser, start: number, context: number): void =>
  readChain(p, start, context, operatorAfterOperand, laterOperand);

const laterOperand = (p: Parser, context: number, followsDeclared: boolean): void =>
  operand(p, context & ~Context.PipesOnly, followsDeclared);

function operatorAfterOperand(p: Parser, context: number): Operator | undefined {
  p.afterOperand = p.start;
  if (p.faultAt !== p.start) p.layout?.afterOperands.add(p.start);
  return operatorHere(p, context);
}

function noteEnd(p: Parser, layout: Layout, start: number, context: number): void {
  const { closedEnds, groups, innermostStarts } = layout;
  if (!innermostStarts.has(p.previousEnd)) innermostStarts.set(p.previousEnd, start);
  if (p.at("?") || context & ~Context.TernaryBranch) closedEnds.add(p.previousEnd);
  const group = groups.get(start);
  if (group?.end === p.previousEnd) group.isWhole = true;
}

function operand(p: Parser, context: number, followsDeclared = false): void {
  if (p.kind === "@" || p.kind === "doc") {
    const { start } = p;
    attributes(p);
    p.layout?.attributed.add(p.start);
    p.layout?.afterAttributes.set(start, p.start);
  }
  allowName(p);
  const allowsFunction = (context & Context.NoFunction) === 0;
  switch (p.kind) {
    case "lident":
    case "uident":
      return namedOperand(p, context);
    case "_":
      if (!allowsFunction || afterUnderscore(p) !== "arrow") break;
      return functionLiteral(p, context);
    case "(":
      if (!allowsFunction || !atParameters(p, context)) break;
      return functionLiteral(p, context);
    case "@@":
      if (!atOwnAnnotation(p)) break;
      misplacedAnnotation(p);
      p.descend();
      operand(p, context);
      return p.ascend();
    case "if":
      return ifElse(p);
    case "switch":
      return switchCases(p);
    case "try":
      return tryCatch(p);
    case "for":
      return forLoop(p);
    case "while":
      return whileLoop(p);
    case "assert":
      p.next();
      return expression(p, inheritedFlags(context));
    case "await":
      return awaited(p, inheritedFlags(context));
  }
  const prefixes = takePrefixes(p, false, UNARY);
  allowName(p);
  const { start, kind } = p;
  if (prefixes.at(-1)?.link.end === p.previousEnd) expectOperand(p, prefixes.at(-1)!.link);
  if (kind === "_" && (followsDeclared || prefixes.length > 0 || afterUnderscore(p) === "symbol")) {
    p.placeholders.push(p.span);
    p.next();
  } else atom(p);
  if (kind === "lident" || kind === "uident") callOfName(p, start);
  postfix(p, start, context);
  endPrefixes(p, prefixes);
}

/** Looks past a `_`, which is a parameter before `=>` and a placeholder before a symbol. */
export function afterUnderscore(p: Parser): "arrow" | "symbol" | "other" {
  const { previousEnd, indent } = p;
  p.next();
  const isArrow = p.at("=>") && !patternOperatorHere(p);
  const isSymbol = symbolHere(p) !== undefined;
  p.indent = indent;
  p.seek(previousEnd);
  return isArrow ? "arrow" : isSymbol ? "symbol" : "other";
}

function namedOperand(p: Parser, context: number): void {
  if (p.atWord("async") && asyncFunction(p, context)) return;
  const { start } = p;
  const isLazy = p.atWord("lazy");
  const isValue = path(p, true);
  if (isValue && !(context & Context.NoFunction) && atPlain(p, "=>")) {
    return functionAfterName(p, start, context);
  }
  if (isLazy && takesLazyOperand(p, context)) atom(p);
  else callOfName(p, start);
  postfix(p, start, context);
}

/** `lazy` is a prefix in ReScript 11 and a name in 12; what follows it tells which. */
function takesLazyOperand(p: Parser, context: number): boolean {
  if (p.startsLine || infixHere(p) || p.scope.builtIns.has(p.kind)) return false;
  if (p.at("{")) return !(context & Context.NoFunction);
  if (symbolHere(p)?.annotation.form === "constant") return true;
  return ATOM_STARTS.has(p.kind) && !(p.at("lident") && inheritedFlags(context));
}

function awaited(p: Parser, context: number): void {
  p.descend();
  p.next();
  const { start } = p;
  operand(p, context);
  chain(p, start, context | Context.PipesOnly);
  p.ascend();
}
