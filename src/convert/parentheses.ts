// Which parentheses a conversion to operators writes. `add` and the editor's action both start
// with every pair that could be needed, and both keep those that `wantsParentheses` asks for.
import type { Document } from "../document/document.ts";
import { hasPrefix, isCompound, isOpenEnded } from "../document/operands.ts";
import { blankParentheses } from "../document/reflow.ts";
import { isCondition, isUnclearPair, needsParentheses, operatorTrees } from "../document/trees.ts";
import type { OperatorNode } from "../document/trees.ts";
import { isDeclared, type Operator } from "../scope/operator.ts";
import { inParentheses } from "../text/edits.ts";
import { firstIndex, isSameSpan, matchAt, type Span } from "../text/lines.ts";
import type { Candidate, Parentheses } from "./candidates.ts";

/** The pairs to start with: all, but in a pattern only needed ones, as none is dropped later. */
export function initialParentheses(
  document: Document,
  { call, operator, operands, start, end, cases }: Candidate,
  convertedPatterns: Map<number, Candidate> = new Map(),
): Parentheses {
  const { form } = operator.annotation;
  const { source, uses } = document;
  // The formatter would keep the pair of `a ?? (await b)`, taking it for the author's.
  if (cases)
    return { whole: true, operands: [true, cases.isBlock || !mayStandBare(document, operands[1])] };
  if (!call.isPattern) return { whole: form === "infix", operands: operands.map(() => true) };
  const side = ["left", "right"].indexOf(operator.associativity);
  return {
    whole: form === "infix" && uses.some((use) => use.start === start || use.end === end),
    operands: operands.map((operand, index) => {
      const inner = convertedPatterns.get(operand.start);
      if (inner?.end === operand.end && inner.operator.annotation.form === "infix")
        return inner.operator !== operator || index !== side;
      let outside = source.slice(operand.start, operand.end);
      for (let last; last !== outside;)
        [last, outside] = [outside, outside.replace(/[([{][^()[\]{}]*[)\]}]/g, "")];
      const isUse = uses.some((use) => isSameSpan(use, operand));
      return isUse || /\||\b(as|exception|lazy)\s/.test(outside);
    }),
  };
}

/** Whether it is an `assert` or a single `await`, which needs no parentheses as the last operand. */
export function mayStandBare({ source, layout, chains }: Document, operand: Span): boolean {
  if (matchAt(/assert[\s(]/y, source, operand.start)) return true;
  return (
    matchAt(/await\s/y, source, operand.start) !== "" &&
    layout.innermostStarts.get(operand.end) === operand.start &&
    !chains.some(({ start }) => start === operand.start)
  );
}

/**
 * Whether `node`, an operand of another operator, should have parentheses. Beyond the needed ones,
 * it gets them where a declared level meets a built-in, as in `(count ?? 0) + 1`, since a reader
 * cannot know their order. Every reader does know that `->` binds tightest and `:=` loosest.
 */
export function wantsParentheses(node: OperatorNode): boolean {
  const pair = [node.link.operator, node.parent!.link.operator];
  const isBuiltIn = (operator: Operator): boolean =>
    !isDeclared(operator) && !["->", ":="].includes(operator.symbol);
  const hasOwnLevel = ({ annotation, symbol, model }: Operator): boolean =>
    annotation !== undefined && annotation.options.sameAs === undefined && symbol !== model;
  return (
    needsParentheses(node) ||
    isUnclearPair(pair[0], pair[1]) ||
    (pair.some(isBuiltIn) && pair.some(hasOwnLevel))
  );
}

/** For the editor, where no formatter follows: whether `add` would end up with this pair. */
export function isWantedPair(document: Document, pair: Span, { annotation }: Operator): boolean {
  const { layout } = document;
  // The parentheses of `(a: t)` and of a pattern are not recorded as groups. They must stay.
  const inner = layout.groups.get(pair.start)?.inner;
  if (!inner) return true;
  if (layout.isGroup(inner) || layout.groupAround(pair)) return false;
  if (annotation?.form !== "infix") return isCompound(document, inner);
  const node = operatorTrees(document).topDown.find((one) => isSameSpan(one, inner));
  if (!node) return hasPrefix(document, inner);
  return node.parent ? wantsParentheses(node) : isCondition(document, node);
}

/** In `(x >>= e => g(e)) <&> h`, the pair also ends the function, which would then need its own. */
export const endsOpenOperand = (document: Document, { parentheses, last }: OperatorNode): boolean =>
  parentheses.length > 0 &&
  !document.layout.isGroup(last.leafAfter) &&
  isOpenEnded(document, last.leafAfter);

/**
 * Drops the pairs around nested operators, as in `(a ⊕ b) * c`, unless `isWanted`. The formatter
 * drops all other needless pairs, but would take these for the author's. Only pairs that involve a
 * new operator are dropped, and `gaps` say where those operators are.
 */
export function withoutNeedless(
  document: Document,
  gaps: Span[],
  isWanted: (node: OperatorNode) => boolean,
): Document {
  if (document.problems.length > 0 || gaps.length === 0) return document;
  const sorted = gaps.toSorted((a, b) => a.end - b.end);
  const isNew = ({ link }: OperatorNode): boolean =>
    sorted[firstIndex(sorted.length, (index) => sorted[index].end > link.start)]?.start <=
    link.start;
  const openEnds = new Set<Span>();
  const needless = operatorTrees(document).topDown.flatMap((node) => {
    const { parent, parentheses, last } = node;
    if (parent && (!(isNew(node) || isNew(parent)) || isWanted(node))) return [];
    if (parent) {
      if (endsOpenOperand(document, node)) openEnds.add(last.leafAfter);
      return parentheses;
    }
    // The compiler takes `(…): t`, and `(…)}=>` in a template, for the start of a function.
    const isMisread =
      document.layout.groups.get(parentheses[0]?.start)?.isWhole &&
      /[:}]/.test(document.source[document.startOfCodeAfter(parentheses[0].end)] ?? "");
    return isNew(node) && isMisread ? parentheses.slice(0, 1) : [];
  });
  const edits = needless.flatMap((pair) => blankParentheses(document.source, pair));
  return document.edited([...[...openEnds].reverse().flatMap(inParentheses), ...edits]);
}
