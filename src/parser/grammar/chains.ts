// Flat runs of operands and operators, such as `a ⊕ b * c`, before precedence is applied.
import { fitsForm } from "../../scope/annotation.ts";
import { formChange } from "../../scope/option-insertion.ts";
import { isDeclared, takesPlaceholder, type Operator } from "../../scope/operator.ts";
import { insertion } from "../../text/edits.ts";
import { choice, problem, quote } from "../../text/problem.ts";
import { checkLimit } from "../limits.ts";
import type { Parser } from "../parser.ts";
import { Context, type Link } from "../records.ts";
import { allowName } from "./keywords.ts";
import { atOperand, symbolHere } from "./operators.ts";
import { takeLink } from "./uses.ts";

/** Reads the operators and operands that follow a first operand, which began at `start`. */
export function readChain(
  p: Parser,
  start: number,
  context: number,
  operatorHere: (p: Parser, context: number) => Operator | undefined,
  operand: (p: Parser, context: number, followsDeclared: boolean) => void,
): void {
  let operator = operatorHere(p, context);
  if (!operator) return;

  const operands = [{ start, end: Math.max(start, p.previousEnd) }];
  const links: Link[] = [];
  let isWanted = p.layout !== undefined;
  do {
    const link = takeLink(p, operator);
    links.push(link);
    isWanted ||= isDeclared(operator);
    checkLimit("operators", p.operatorCount + links.length, link);
    if (isDeclared(operator) && context !== Context.Pattern) expectOperand(p, link);
    const operandStart = p.start;
    operand(p, context, isDeclared(operator));
    const end = p.previousEnd;
    // A missing operand is an empty one, right after its operator.
    operands.push({ start: end === link.end ? end : operandStart, end });
    operator = operatorHere(p, context);
  } while (operator);

  if (!isWanted) return;
  p.operatorCount += links.length;
  // An array that has grown has room for 16 more items, and its copy has none.
  p.chains.push({
    start,
    end: p.previousEnd,
    operands: operands.slice(),
    links: links.slice(),
    context,
  });
}

export function expectOperand(p: Parser, link: Link): void {
  allowName(p);
  if (atOperand(p)) return;
  // Unknown text, or text that touches the symbol, gets a better message from explain.ts.
  if (p.at("unknown") && !symbolHere(p)) return;
  if (p.start === link.end && !/^[)\]},;]?$/.test(p.text)) return;
  const { symbol, annotation } = link.operator;
  const section = annotation?.form === "prefix" ? `${symbol}_` : `a ${symbol} _`;
  const clings =
    annotation?.form === "infix" &&
    fitsForm(symbol, "postfix") &&
    /[\w)\]]/.test(p.source[link.start - 1]);
  const isSection = p.at(")") && takesPlaceholder(link.operator, "right");
  const hint = clings
    ? `It is declared as infix. For ${quote(`a${symbol}`)}, give its annotation the option {form: "postfix"}.`
    : isSection
      ? `Add an expression. For a function of that operand, write a placeholder: ${quote(section)}.`
      : "Add an expression, or remove the operator.";
  const placeholder = insertion(link.end, annotation?.form === "prefix" ? "_" : " _");
  const fixes = [
    ...(clings ? formChange(p.source, annotation, "postfix") : []),
    ...(isSection ? [choice("Write a placeholder", [placeholder])] : []),
  ];
  const message = `${quote(symbol)} needs an operand on its right.`;
  p.fail(problem("missing-operand", link, message, hint, fixes));
}
