// Patterns, read to find their end, the names they bind and their uses of declared symbols.
import { BRACKETS, kinds } from "../../lexer/tokens.ts";
import type { Binding } from "../../scope/bindings.ts";
import type { Operator } from "../../scope/operator.ts";
import { inParentheses } from "../../text/edits.ts";
import type { Span } from "../../text/lines.ts";
import { choice, problem, quote, type Problem } from "../../text/problem.ts";
import { callOf, type Layout } from "../layout.ts";
import type { Parser } from "../parser.ts";
import { Context, type Link } from "../records.ts";
import { attributes, extension } from "./attributes.ts";
import { close, commaList } from "./brackets.ts";
import { readChain } from "./chains.ts";
import { allowField, allowName, eatBeforePattern, isKeywordName } from "./keywords.ts";
import { moduleTerm } from "./modules.ts";
import { atOperand, infixHere, patternOperatorHere } from "./operators.ts";
import { atPathDot, template, variantTag } from "./primaries.ts";
import { typeAtom, typeExpression, typePath } from "./types.ts";
import { eatConstant, eatPostfix, endPrefixes, takeLink, takePrefixes } from "./uses.ts";

const CONSTANTS = kinds("number string character true false _");
const AFTER_LAZY = kinds("lident uident number string character _ #");

/** How each kind of bracket reads what stands between its commas. */
const ELEMENTS = { group: constrainedPattern, elements: listElement, block: field, fields: field };

export function pattern(p: Parser, names: Binding[]): void {
  const { start } = p;
  p.descend();
  alternative(p, names);
  patternTail(p, names, start);
  p.ascend();
}

/** Reads any `as name` and `| pattern` after a pattern, which began at `start`. */
export function patternTail(p: Parser, names: Binding[], start: number): void {
  for (;;) {
    if (p.eat("|")) alternative(p, names);
    else if (!p.eat("as")) return;
    else if (p.at("lident") || isKeywordName(p)) p.takeBinding(names);
    else return p.unexpected("a name");
    const operator = patternOperatorHere(p);
    if (operator) return p.fail(looserAlias({ start, end: p.previousEnd }, takeLink(p, operator)));
  }
}

function looserAlias(alias: Span, link: Link): Problem {
  const { symbol } = link.operator;
  const message = `${quote(symbol)} binds tighter than \`as\`, so it cannot follow an alias.`;
  const hint = `Add parentheses: ${quote(`(a as b) ${symbol} c`)}.`;
  return problem("needs-parentheses", link, message, hint, [
    choice("Put the alias in parentheses", inParentheses(alias)),
  ]);
}

export function constrainedPattern(p: Parser, names: Binding[]): void {
  pattern(p, names);
  if (p.eat(":")) typeExpression(p);
}

function alternative(p: Parser, names: Binding[]): void {
  let start;
  do {
    start = p.start;
    attributes(p);
  } while (eatBeforePattern(p, "exception") || eatLazy(p));
  operand(p, names);
  readChain(p, start, Context.Pattern, operatorAfterOperand, () => operand(p, names));
}

function operatorAfterOperand(p: Parser): Operator | undefined {
  p.afterOperand = p.start;
  p.layout?.afterPatterns.add(p.start);
  return patternOperatorHere(p);
}

function operand(p: Parser, names: Binding[]): void {
  attributes(p);
  const prefixes = takePrefixes(p, true);
  const { start } = p;
  simplePattern(p, names);
  while (eatPostfix(p, start, true));
  endPrefixes(p, prefixes);
}

function simplePattern(p: Parser, names: Binding[]): void {
  const { start } = p;
  const bracket = BRACKETS.get(p.kind);
  if (bracket) {
    p.next();
    return commaList(p, bracket.closer, ELEMENTS[bracket.holds], names);
  }
  allowName(p);
  switch (p.kind) {
    case "lident":
      p.takeBinding(names);
      if (p.at("`")) template(p);
      return;
    case "uident":
      while (p.eat("uident") && atPathDot(p)) {
        p.next();
        if (!p.at("uident")) p.expect("lident", "a name");
      }
      return p.layout
        ? recordConstructor(p, p.layout, start, names)
        : constructorArguments(p, names);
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
    case "`":
      return template(p);
    case "%":
      return extension(p);
    case "module":
      return unpackedModule(p, names);
    default:
      if (eatConstant(p, true)) return constructorArguments(p, names);
      constant(p);
      if (!p.at("..") || !/^\.\.[-+]?$/.test(infixHere(p)?.symbol ?? "..")) return;
      p.next();
      constant(p);
  }
}

/** Takes ReScript 11's `lazy` if a pattern follows it. Otherwise it is a name, as in 12. */
function eatLazy(p: Parser): boolean {
  const patternFollows = (): boolean => {
    p.next();
    return p.at("unknown") ? atOperand(p) : AFTER_LAZY.has(p.kind) || BRACKETS.has(p.kind);
  };
  return p.atWord("lazy") && p.attempt(p.start, patternFollows);
}

function constant(p: Parser): void {
  if (!p.eat("-")) p.eat("+");
  if (CONSTANTS.has(p.kind)) p.next();
  else p.unexpected("a pattern", "operand");
}

function constructorArguments(p: Parser, names: Binding[]): void {
  if (p.eat("(")) commaList(p, ")", constrainedPattern, names);
}

/** Reads the arguments of a constructor whose name began at `start`, and records them. */
function recordConstructor(p: Parser, layout: Layout, start: number, names: Binding[]): void {
  const end = p.previousEnd;
  if (!p.eat("(")) return void layout.names.push({ start, end, isPattern: true });
  const call = callOf({ start, end }, true);
  commaList(p, ")", () => {
    const { start } = p;
    pattern(p, names);
    call.arguments.push({ start, end: p.previousEnd });
    if (!p.eat(":")) return;
    typeExpression(p);
    call.isPlain = false;
  });
  call.end = p.previousEnd;
  layout.calls.set(start, call);
}

function listElement(p: Parser, names: Binding[]): void {
  p.eat("...");
  constrainedPattern(p, names);
}

function field(p: Parser, names: Binding[]): void {
  attributes(p);
  if (p.eat("_")) return;
  if (p.eat("...")) return restOfRecord(p, names);
  p.eat("?");
  while (p.eat("uident")) p.expect(".");
  allowField(p);
  if (!p.at("lident") && !p.at("string")) return p.unexpected("a field's name");
  const count = names.length;
  p.takeBinding(names);
  if (!p.eat(":")) return;
  names.length = count;
  p.eat("?");
  pattern(p, names);
}

/** ReScript 13's `...rest`, or `...t as rest` with its type. */
function restOfRecord(p: Parser, names: Binding[]): void {
  if (!p.at("lident") || ![",", "}"].includes(p.peek())) {
    typeAtom(p);
    p.expect("as");
  }
  if (p.at("lident")) p.takeBinding(names);
  else p.unexpected("a name");
}

function unpackedModule(p: Parser, names: Binding[]): void {
  p.next();
  if (!p.eat("(")) return p.unexpected("`(`");
  if (p.at("uident")) p.takeBinding(names, true);
  else p.eat("_");
  if (p.eat(":")) moduleTerm(p);
  close(p, ")");
}
