// Expressions as flat chains of operands and operators. Precedence is applied later.
import { isDeclared, type Operator } from "../scope/operator.ts";
import { problem, quote } from "../text/problem.ts";
import { attributes } from "./attributes.ts";
import type { Link } from "./chains.ts";
import { forLoop, ifElse, switchCases, tryCatch, whileLoop } from "./control-flow.ts";
import { asyncFunction, atParameters, functionAfterName, functionLiteral } from "./functions.ts";
import { LimitReached, LIMITS } from "./limits.ts";
import {
  ATOM_STARTS,
  atPlain,
  awaitedKeywords,
  Context,
  operatorHere,
  startsOperand,
  symbolHere,
  UNARY,
} from "./operators.ts";
import type { Parser } from "./parser.ts";
import { callOfName } from "./arguments.ts";
import { atom, path, postfix } from "./primaries.ts";
import { typeExpression } from "./types.ts";

export function expression(p: Parser, context: number = Context.Anywhere): void {
  p.descend();
  for (let where = context; ; where = awaitedKeywords(context)) {
    const { start } = p;
    operand(p, where);
    chain(p, start, where);
    if (p.layout) noteEnd(p, start, where);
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

/** Reads the operators and operands that follow a first operand. */
function chain(p: Parser, start: number, context: number): void {
  let operator = operatorAfterOperand(p, context);
  if (!operator) return;

  const operands = [{ start, end: Math.max(start, p.previousEnd) }];
  const links: Link[] = [];
  let isWanted = p.layout !== undefined;
  do {
    const link = takeLink(p, operator);
    links.push(link);
    isWanted ||= isDeclared(operator);
    if (p.operatorCount + links.length > LIMITS.operators)
      throw new LimitReached("operators", link);
    if (isDeclared(operator) && !startsOperand(p.kind)) missingOperand(p, link);
    const operandStart = p.start;
    operand(p, context & ~Context.PipesOnly);
    const end = p.previousEnd;
    // A missing operand is an empty one, right after its operator.
    operands.push({ start: end === link.end ? end : operandStart, end });
    operator = operatorAfterOperand(p, context);
  } while (operator);

  if (!isWanted) return;
  p.operatorCount += links.length;
  p.chains.push({ start, end: p.previousEnd, operands, links, context });
}

function operatorAfterOperand(p: Parser, context: number): Operator | undefined {
  p.afterOperand = p.start;
  if (p.faultAt !== p.start) p.layout?.afterOperands.add(p.start);
  return operatorHere(p, context);
}

function noteEnd(p: Parser, start: number, context: number): void {
  const { closedEnds, groups, innermostStarts } = p.layout!;
  if (!innermostStarts.has(p.previousEnd)) innermostStarts.set(p.previousEnd, start);
  if (p.at("?") || context & ~Context.TernaryBranch) closedEnds.add(p.previousEnd);
  const group = groups.get(start);
  if (group?.end === p.previousEnd) group.isWhole = true;
}

function takeLink(p: Parser, operator: Operator): Link {
  const { start, startsLine, environment } = p;
  const end = start + operator.symbol.length;
  p.seek(end);
  return { start, end, operator, startsLine, environment };
}

function missingOperand(p: Parser, link: Link): void {
  // More symbol right after it means a longer, undeclared one, which is explained elsewhere.
  if (p.start === link.end && !/^[)\]},;]?$/.test(p.text)) return;
  const message = `${quote(link.operator.symbol)} needs an operand on its right.`;
  p.fail(problem("missing-operand", link, message, "Add an expression, or remove the operator."));
}

function operand(p: Parser, context: number): void {
  if (p.kind === "@" || p.kind === "doc") {
    attributes(p);
    p.layout?.attributed.add(p.start);
  }
  const allowsFunction = (context & Context.NoFunction) === 0;
  switch (p.kind) {
    case "lident":
    case "uident":
      return namedOperand(p, context);
    case "_":
      if (!allowsFunction || p.peek() !== "=>") break;
      return functionLiteral(p, context);
    case "(":
      if (!allowsFunction || !atParameters(p, context)) break;
      return functionLiteral(p, context);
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
      return expression(p, awaitedKeywords(context));
    case "await":
      return awaited(p, awaitedKeywords(context));
  }
  while (UNARY.has(p.kind)) p.next();
  const { start, kind } = p;
  atom(p);
  if (kind === "lident" || kind === "uident") callOfName(p, start);
  postfix(p, context);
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
  postfix(p, context);
}

/** `lazy` is a prefix in ReScript 11 and a name in 12; what follows it tells which. */
function takesLazyOperand(p: Parser, context: number): boolean {
  if (p.startsLine || symbolHere(p) || p.scope.builtIns.has(p.kind)) return false;
  if (p.at("{")) return !(context & Context.NoFunction);
  return ATOM_STARTS.has(p.kind) && !(p.at("lident") && awaitedKeywords(context));
}

function awaited(p: Parser, context: number): void {
  p.descend();
  p.next();
  const { start } = p;
  operand(p, context);
  chain(p, start, context | Context.PipesOnly);
  p.ascend();
}
