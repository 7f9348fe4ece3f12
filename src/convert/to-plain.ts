// Takes operators out: their uses become pipes, calls or `switch`es, and their annotations go.
import { deleteAnnotations } from "../document/annotations.ts";
import type { Document } from "../document/document.ts";
import { hasPrefix } from "../document/operands.ts";
import { isBlock } from "../document/run-ons.ts";
import { needsParentheses, operatorTrees } from "../document/trees.ts";
import { operandsOf, type Use } from "../parser/records.ts";
import { callEdits } from "../rewrite/calls.ts";
import { isConstructor, isPipe, type DeclaredOperator } from "../scope/operator.ts";
import { bracketsOf, insertion, offsetsAfter, replacement, type Edit } from "../text/edits.ts";
import { isSameSpan, keyOf } from "../text/lines.ts";
import { withoutNeedless } from "./parentheses.ts";

export function withoutOperators(
  document: Document,
  operators: DeclaredOperator[],
  asCalls: boolean,
): Document {
  // Each edit gives a new Document with new operators, but their order stays the same.
  const indexes = operators.map((operator) => document.operators.indexOf(operator));
  const usesIn = ({ uses, operators: all }: Document): Use[] =>
    uses.filter(({ operator }) => indexes.some((index) => all[index] === operator));
  const pipes = asCalls ? [] : usesIn(document).filter((use) => readsAsPipe(document, use));
  const piped = withPipes(document, pipes);
  if (piped.problems.length > 0) return piped;
  const going = indexes.map((index) => piped.operators[index]);
  const rest = usesIn(piped);
  return piped.edited([
    ...deleteAnnotations(piped, going),
    ...callEdits(piped, rest),
    ...rest.flatMap((use) => needlessBraces(piped, use)),
  ]);
}

/** A case holds statements without braces. The printer would keep those of `a ?? {log(); 0}`. */
function needlessBraces(document: Document, { stop, rightStart: start, end }: Use): Edit[] {
  if (!stop || !isBlock(document, { start, end })) return [];
  return bracketsOf({ start, end }).map((brace) => replacement(brace, " "));
}

function readsAsPipe({ placeholders }: Document, use: Use): boolean {
  const { operator } = use;
  const hasPlaceholder = operandsOf(use).some((at) =>
    placeholders.some((one) => isSameSpan(one, at)),
  );
  const { form, target } = operator.annotation;
  // Nobody pipes into a quoted operator, such as `\"<*>"`.
  return (
    form === "infix" &&
    !use.stop &&
    !isConstructor(operator) &&
    !hasPlaceholder &&
    !target.value.endsWith('"')
  );
}

/** Turns `a ⊕ b` into `a->f(b)`. The `->` goes after any comments and line breaks. */
function withPipes(document: Document, uses: Use[]): Document {
  if (uses.length === 0) return document;
  const { source } = document;
  const going = new Set(uses.map(({ link }) => link));
  const tops = new Map(operatorTrees(document).topDown.map((node) => [keyOf(node), node.link]));
  const [openers, closers, pipes]: Edit[][] = [[], [], []];
  for (const { start, end, link, leftEnd, rightStart, operator } of uses) {
    const { target, options } = operator.annotation;
    // Wrap the left operand only if needed, since a `)` would separate it from its comment.
    const top = tops.get(keyOf({ start, end: leftEnd }));
    if (top ? !going.has(top) && !isPipe(top.operator) : hasPrefix(document, { start, end })) {
      openers.push(insertion(start, "("));
      closers.push(insertion(leftEnd, ")"));
    }
    // An argument cannot begin with a doc comment, though an operand can.
    const [open, close] = source.startsWith("/**", rightStart) ? "()" : ["", ""];
    pipes.push(
      insertion(rightStart, `->${target.value}(${options.lazyRight ? "() => " : ""}${open}`),
    );
    closers.push(replacement(link, " "), insertion(end, `${close})`));
  }
  const edits = [...closers, ...pipes, ...openers];
  const moved = offsetsAfter(edits);
  const gaps = uses.map(({ link, rightStart }) => ({
    start: moved(link.start),
    end: moved(rightStart),
  }));
  return withoutNeedless(document.edited(edits), gaps, needsParentheses);
}
