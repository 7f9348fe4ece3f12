// What braces hold in an expression: statements, or the fields of a record, object or dict.
import { CLOSERS, kinds } from "../../lexer/tokens.ts";
import type { Binding } from "../../scope/bindings.ts";
import { problem, type Problem } from "../../text/problem.ts";
import type { Parser } from "../parser.ts";
import { annotationItem, atOwnAnnotation, leadingAttributes } from "./annotations.ts";
import { attributes, continuesWithAnd } from "./attributes.ts";
import { close, commaList, skipStray } from "./brackets.ts";
import { constrainedExpression, expression } from "./expressions.ts";
import { allowField, allowNameAsStatement, eatBeforePattern } from "./keywords.ts";
import { moduleDefinition, openModule } from "./modules.ts";
import { atOperand, symbolHere } from "./operators.ts";
import { pattern } from "./patterns.ts";
import { path } from "./primaries.ts";
import { exceptionDefinition } from "./type-definitions.ts";
import { typeExpression } from "./types.ts";

export function block(p: Parser): void {
  if (!p.eat("{")) return p.unexpected("`{`");
  statements(p);
  close(p, "}");
}

export function braces(p: Parser): void {
  const { start } = p;
  p.next();
  const isBlock = blockOrFields(p);
  p.layout?.braces.set(start, { start, end: p.previousEnd, isBlock });
}

/** Reads the inside of braces. True for a block; a `:` or `,` after a first name means fields. */
function blockOrFields(p: Parser): boolean {
  allowField(p);
  const { start, kind } = p;
  if (p.at("}") || p.at("...") || p.at("?")) {
    commaList(p, "}", field);
    return false;
  }
  if (kind === "lident" || kind === "uident" || kind === "string") {
    expression(p);
    if (p.keyStart === start && p.keyEnd === p.previousEnd) {
      if (p.at(":") || p.at(",")) {
        fieldValue(p);
        // The compiler does without the comma after an object's first field.
        if (p.eat(",") || (kind === "string" && p.at("string"))) commaList(p, "}", field);
        else close(p, "}", "`,` or `}`");
        return false;
      }
    }
    p.layout?.statements.add(start);
    guardSecondStatement(p, start);
    endStatement(p);
    if (!atEnd(p)) statements(p, atEnd, "second");
  } else statements(p, atEnd, "brace");
  close(p, "}");
  return true;
}

export function field(p: Parser): void {
  attributes(p);
  if (p.eat("...")) return constrainedExpression(p);
  if (p.eat("?") && p.at("}")) return;
  allowField(p);
  if (!p.eat("string")) path(p, false);
  fieldValue(p);
}

function fieldValue(p: Parser): void {
  if (!p.eat(":")) return;
  p.eat("?");
  expression(p);
}

const atEnd = (p: Parser): boolean => CLOSERS.has(p.kind) || p.kind === "|" || p.atRestart();

const STATEMENT_KEYWORDS = kinds("; :> let open exception unknown unclosed");

/** The compiler ends a `${` at any token that cannot go on, not only at `}`. */
export const atInterpolationEnd = (p: Parser): boolean =>
  atEnd(p) ||
  !(atOperand(p) || STATEMENT_KEYWORDS.has(p.kind) || symbolHere(p) || atOwnAnnotation(p));

/**
 * Reads statements, by default up to a closing bracket or the next case. They are a scope for
 * operators. Gives the number of statements and annotations.
 */
export function statements(p: Parser, isEnd = atEnd, from?: "brace" | "second"): number {
  const { environment } = p;
  const outerCount = p.scope.enter();
  let isFirst = from !== "second";
  // Whether the last statement, annotations aside, has no `;` to end it.
  let lacksSemicolon = !isFirst && p.source[p.previousEnd - 1] !== ";";
  if (isEnd(p)) p.unexpected("an expression", "operand");
  let count = 0;
  for (; !isEnd(p); count++) {
    const { start } = p;
    if (isEnd === atEnd) p.layout?.statements.add(start);
    const leading = leadingAttributes(p);
    if (atOwnAnnotation(p)) {
      lacksSemicolon = annotationItem(p, leading, lacksSemicolon, true);
      if (isFirst && isEnd(p)) p.fail(nothingFollows(p));
      continue;
    }
    statement(p);
    if (p.start === start) p.next();
    if (isFirst && from === "brace") guardSecondStatement(p, start);
    isFirst = false;
    endStatement(p, isEnd);
    lacksSemicolon = p.source[p.previousEnd - 1] !== ";";
  }
  p.scope.leave(outerCount, p.start, p.environment);
  p.environment = environment;
  return count;
}

function nothingFollows(p: Parser): Problem {
  const message = "An annotation is no statement, and this block holds nothing else.";
  const annotation = p.annotations.at(-1)!;
  return problem("misplaced-annotation", annotation, message, "Add the code that uses it.");
}

/** Records a fragile statement: the compiler reads `{a`, a line break and a name as two fields. */
function guardSecondStatement(p: Parser, start: number): void {
  const use = p.uses.at(-1);
  const isConstant = use?.link.start === start && use.link.end === p.previousEnd;
  const isName = p.keyStart === start && p.keyEnd === p.previousEnd && p.source[start] !== '"';
  if (!p.startsLine || atEnd(p)) return;
  if (isConstant) p.fragileStatements.add(start);
  else if (isName) p.fragileStatements.add(p.start);
}

function statement(p: Parser): void {
  allowNameAsStatement(p);
  if (p.kind === "let") letBindings(p);
  else if (p.kind === "open") openModule(p);
  else if (p.kind === "exception") exceptionDefinition(p);
  else if (p.kind === "module" && p.peek() !== "(") moduleDefinition(p);
  else expression(p);
}

function endStatement(p: Parser, isEnd = atEnd): void {
  if (p.eat(":>")) typeExpression(p);
  if (p.kind === ";") {
    while (p.eat(";"));
  } else if (!p.startsLine && !isEnd(p)) {
    p.unexpected("`;` or a new line");
    while (!p.startsLine && !p.at(";") && !atEnd(p)) skipStray(p);
    p.eat(";");
  }
}

/** Reads a `let`. In a signature it has a type and no value. */
export function letBindings(p: Parser): void {
  p.next();
  const names: Binding[] = [];
  const isRecursive = eatBeforePattern(p, "rec");
  if (isRecursive) p.bind(names);
  do {
    p.eat("let");
    pattern(p, names);
    const hasType = p.eat(":");
    if (hasType) typeExpression(p);
    if (p.eat("=")) {
      expression(p);
      if (p.eat(":>")) typeExpression(p);
    } else if (!hasType) p.unexpected("`=`");
  } while (continuesWithAnd(p));
  if (!isRecursive) p.bind(names);
}
