// Takes operators out: their uses become pipes or calls, and their annotations go.
import { annotationDeletion, callEdits } from "../rewrite/calls.ts";
import { layOut, type Outline, type Use } from "../rewrite/outline.ts";
import { needsParentheses, operatorTrees } from "../rewrite/trees.ts";
import { isConstructor, type DeclaredOperator } from "../scope/operator.ts";
import { hasPrefix } from "../syntax/operands.ts";
import { isPipe } from "../syntax/operators.ts";
import { operandsOf } from "../syntax/uses.ts";
import {
  applyEdits,
  insertion,
  offsetsAfter,
  removal,
  replacement,
  type Edit,
} from "../text/edits.ts";
import { keyOf } from "../text/lines.ts";
import { withoutNeedless } from "./parentheses.ts";
import { endOfHeader } from "./placing.ts";

export function withoutOperators(
  outline: Outline,
  operators: DeclaredOperator[],
  asCalls: boolean,
): Outline {
  // Each step leaves the operators where they were in the file's order.
  const indexes = operators.map((operator) => outline.operators.indexOf(operator));
  const usesIn = ({ uses, operators: all }: Outline): Use[] =>
    uses.filter(({ operator }) => indexes.some((index) => all[index] === operator));
  const piped = asCalls
    ? outline
    : withPipes(
        outline,
        usesIn(outline).filter((use) => readsAsPipe(outline, use)),
      );
  if (piped.problems.length > 0) return piped;
  const going = indexes.map((index) => piped.operators[index]);
  return layOut(
    applyEdits(piped.source, [...deletions(piped, going), ...callEdits(piped, usesIn(piped))]),
  );
}

function readsAsPipe({ placeholders }: Outline, use: Use): boolean {
  const { operator } = use;
  const hasPlaceholder = operandsOf(use).some(({ start, end }) =>
    placeholders.some((one) => one.start === start && one.end === end),
  );
  return (
    operator.annotation.form === "infix" &&
    operator.associativity !== "right" &&
    !isConstructor(operator) &&
    !hasPlaceholder
  );
}

/** The pipe goes after the comments and line breaks beside the symbol, as it does in a pipeline. */
function withPipes(outline: Outline, uses: Use[]): Outline {
  if (uses.length === 0) return outline;
  const { source } = outline;
  const going = new Set(uses.map(({ link }) => link));
  const tops = new Map(operatorTrees(outline).topDown.map((node) => [keyOf(node), node.link]));
  const [openers, closers, pipes]: Edit[][] = [[], [], []];
  for (const { start, end, link, leftEnd, rightStart, operator } of uses) {
    const { target, lazyRight } = operator.annotation;
    // No more than are needed: a parenthesis would part a comment from the operand before it.
    const top = tops.get(keyOf({ start, end: leftEnd }));
    if (top ? !going.has(top) && !isPipe(top.operator) : hasPrefix(outline, { start, end })) {
      openers.push(insertion(start, "("));
      closers.push(insertion(leftEnd, ")"));
    }
    // An argument cannot begin with a doc comment, though an operand can.
    const [open, close] = source.startsWith("/**", rightStart) ? "()" : ["", ""];
    pipes.push(insertion(rightStart, `->${target.value}(${lazyRight ? "() => " : ""}${open}`));
    closers.push(replacement(link, " "), insertion(end, `${close})`));
  }
  const edits = [...closers, ...pipes, ...openers];
  const moved = offsetsAfter(edits);
  const gaps = uses.map(({ link, rightStart }) => ({
    start: moved(link.start),
    end: moved(rightStart),
  }));
  return withoutNeedless(layOut(applyEdits(source, edits)), gaps, needsParentheses);
}

function deletions(outline: Outline, operators: DeclaredOperator[]): Edit[] {
  const { source, annotations } = outline;
  const items = annotations.filter(({ start }) =>
    operators.some(({ annotation }) => annotation.start === start),
  );
  const edits = items.flatMap((item) => annotationDeletion(source, item));
  // Where they were all that followed the header, the blank line after them came with them.
  let end = endOfHeader(outline);
  const { length } = edits;
  for (const edit of edits)
    if (edit.text === "" && source.slice(end, edit.start).trim() === "" && edit.start >= end)
      end = edit.end;
  const isLast = length > 0 && edits.some((edit) => edit.end === end && source[end - 2] !== "\n");
  return isLast && source[end] === "\n" ? [...edits, removal({ start: end, end: end + 1 })] : edits;
}
