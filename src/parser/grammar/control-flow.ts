// `if`, `switch`, `try`, `for` and `while`. Each is an operand that ends with its last brace.
import type { Binding } from "../../scope/bindings.ts";
import type { Case } from "../layout.ts";
import type { Parser } from "../parser.ts";
import { Context } from "../records.ts";
import { block, statements } from "./blocks.ts";
import { close } from "./brackets.ts";
import { expression } from "./expressions.ts";
import { pattern, patternTail } from "./patterns.ts";

export function ifElse(p: Parser): void {
  while (p.eat("if")) {
    expression(p, Context.NoFunction);
    block(p);
    if (!p.eat("else")) return;
  }
  block(p);
}

export function switchCases(p: Parser): void {
  const { start } = p;
  p.next();
  const subjectStart = p.start;
  expression(p, Context.NoFunction);
  const subject = { start: subjectStart, end: p.previousEnd };
  const found: Case[] | undefined = p.layout && [];
  cases(p, found);
  p.layout?.switches.set(start, { start, end: p.previousEnd, subject, cases: found! });
}

export function tryCatch(p: Parser): void {
  p.next();
  expression(p, Context.NoFunction | Context.BeforeCatch);
  if (!p.atWord("catch")) return p.unexpected("`catch`");
  p.next();
  cases(p);
}

function cases(p: Parser, found?: Case[]): void {
  if (!p.eat("{")) return p.unexpected("`{`");
  const { environment } = p;
  if (!p.at("|")) p.unexpected("`|` and a case");
  while (p.eat("|")) {
    const names: Binding[] = [];
    const { start } = p;
    pattern(p, names);
    p.bind(names);
    if (p.eat("if") || p.eat("when")) expression(p, Context.NoFunction);
    const headEnd = p.previousEnd;
    p.expect("=>");
    p.eat("->");
    const bodyStart = p.start;
    const statementCount = statements(p);
    found?.push({
      head: { start, end: headEnd },
      body: { start: bodyStart, end: p.previousEnd },
      statementCount,
    });
    p.environment = environment;
  }
  close(p, "}");
}

export function whileLoop(p: Parser): void {
  p.next();
  expression(p, Context.NoFunction);
  block(p);
}

export function forLoop(p: Parser): void {
  p.next();
  const { environment } = p;
  const names: Binding[] = [];
  // `for … of` and `for await … of` are ReScript 13's.
  const isAwaited = p.eat("await");
  const isHeaderInParentheses = loopVariable(p, names);
  if (isAwaited) p.expect("of");
  else if (!p.eat("of")) lowerBound(p);
  expression(p, Context.NoFunction);
  if (isHeaderInParentheses) close(p, ")");
  p.bind(names);
  block(p);
  p.environment = environment;
}

function lowerBound(p: Parser): void {
  p.expect("in");
  expression(p, Context.BeforeTo);
  if (p.atWord("to") || p.atWord("downto")) p.next();
  else p.unexpected("`to` or `downto`");
}

/** Says whether a `(` is still open: it may wrap the header, or belong to the pattern. */
function loopVariable(p: Parser, names: Binding[]): boolean {
  const { start } = p;
  if (!p.eat("(")) {
    pattern(p, names);
    return false;
  }
  while (!p.at(")")) {
    pattern(p, names);
    if (p.at("in") || p.at("of")) return true;
    if (!p.eat(",")) break;
  }
  close(p, ")");
  patternTail(p, names, start);
  return false;
}
