// Literals, names and bracketed expressions, and the calls, fields and indexes that follow them.
import { endOfRegex, endOfTemplateText, UNCLOSED } from "../../lexer/raw-text.ts";
import { BRACKETS, isWordKind } from "../../lexer/tokens.ts";
import { problem } from "../../text/problem.ts";
import type { Parser } from "../parser.ts";
import { argumentList } from "./arguments.ts";
import { extension } from "./attributes.ts";
import { atInterpolationEnd, braces, field, statements } from "./blocks.ts";
import { close, commaList } from "./brackets.ts";
import { constrainedExpression, constraints, expression } from "./expressions.ts";
import { jsx } from "./jsx.ts";
import { allowLabel } from "./keywords.ts";
import { packedModule } from "./modules.ts";
import { atPlain, inheritedFlags } from "./operators.ts";
import { eatConstant, eatPostfix } from "./uses.ts";

export function atom(p: Parser): void {
  switch (p.kind) {
    case "lident":
    case "uident":
      path(p, false);
      return;
    case "string":
      p.keyStart = p.start;
      p.keyEnd = p.end;
      return takeAtom(p);
    case "number":
      if (beginsRange(p)) p.end--;
      return takeAtom(p);
    case "character":
    case "true":
    case "false":
      return p.next();
    case "#":
      return variantTag(p);
    case "`":
      return template(p);
    case "/":
    case "/.":
      return regex(p);
    case "<":
      return jsx(p);
    case "%":
      return extension(p);
    case "module":
      return packedModule(p);
  }
  const bracket = BRACKETS.get(p.kind);
  if (bracket?.holds === "group") parentheses(p);
  else if (bracket?.holds === "block") braces(p);
  else if (bracket) {
    p.next();
    commaList(p, bracket.closer, bracket.holds === "fields" ? field : element);
  } else if (!eatConstant(p)) p.unexpected("an expression", "operand");
}

/** Whether the dot that ends this number is the first of a declared `..`, as in `0..10`. */
function beginsRange({ source, end, scope }: Parser): boolean {
  // In `1...2.`, the number keeps its dot, since a symbol follows that too.
  if (!source.startsWith("..", end - 1) || scope.match(source, end)) return false;
  return scope.match(source, end - 1)?.symbol.startsWith("..") ?? false;
}

function takeAtom(p: Parser): void {
  p.layout?.atoms.push(p.span);
  p.next();
}

/** Reads `A.B.c` or `A.B`, and says whether it names a value. */
export function path(p: Parser, operatorMayFollow: boolean): boolean {
  const { start } = p;
  while (p.kind === "uident") {
    p.next();
    if (!(operatorMayFollow ? atPlain(p, ".") : atPathDot(p))) return false;
    p.next();
    allowLabel(p);
  }
  if (p.kind !== "lident") {
    p.unexpected("a name");
    return false;
  }
  p.keyStart = start;
  p.keyEnd = p.end;
  takeAtom(p);
  return true;
}

export const atPathDot = (p: Parser): boolean =>
  p.at(".") && (atPlain(p, ".") || isWordKind(p.peek()));

/** Reads the calls, fields, indexes and postfixes after an operand that began at `start`. */
export function postfix(p: Parser, start: number, context: number): void {
  for (;;) {
    if (eatPostfix(p, start)) continue;
    if (p.kind === "(" && !p.startsLine) {
      argumentList(p);
      continue;
    }
    if (p.kind === "`" && !p.startsLine) {
      template(p);
      continue;
    }
    if (atPlain(p, ".")) {
      p.next();
      allowLabel(p);
      path(p, true);
    } else if (p.kind === "[" && !p.startsLine) {
      p.next();
      constrainedExpression(p);
      close(p, "]");
    } else return;
    if (atPlain(p, "=")) {
      p.next();
      return expression(p, inheritedFlags(context));
    }
  }
}

function element(p: Parser): void {
  p.eat("...");
  expression(p);
  constraints(p);
}

function parentheses(p: Parser): void {
  const open = p.start;
  p.next();
  if (p.eat(")")) return;
  const { start } = p;
  expression(p);
  if (p.layout && p.at(")")) {
    const inner = { start, end: p.previousEnd };
    p.layout.groups.set(open, { start: open, end: p.end, inner, isWhole: false });
  }
  constraints(p);
  if (p.eat(",")) commaList(p, ")", constrainedExpression);
  else close(p, ")");
}

export function variantTag(p: Parser): void {
  p.next();
  allowLabel(p);
  if (isWordKind(p.kind) || p.at("string") || p.at("number")) p.next();
  else p.unexpected("a variant's name");
}

export function template(p: Parser): void {
  const opener = p.span;
  for (;;) {
    const { start } = p;
    const end = endOfTemplateText(p.source, p.end);
    if (end === UNCLOSED) {
      p.fail(problem("syntax", opener, "This template is never closed.", "Add a backtick."));
      p.seek(p.source.length);
      return p.noteRole("string", start);
    }
    p.seek(end);
    p.noteRole("string", start);
    if (p.source[end - 1] === "`") {
      p.layout?.templates.set(opener.start, { start: opener.start, end });
      return;
    }
    if (statements(p, atInterpolationEnd) === 1 && p.at("}"))
      p.layout?.interpolations.set(end - 1, { start: end - 1, end: p.end });
    if (p.at("eof") || p.atRestart()) return p.unexpected("`}`");
  }
}

function regex(p: Parser): void {
  const { start } = p;
  const { end, isClosed } = endOfRegex(p.source, p.end);
  if (!isClosed) p.unexpected("an expression", "operand");
  p.seek(end);
  p.noteRole("regexp", start);
  p.layout?.regexes.set(start, { start, end });
}
