// Finds the places where an operator would read worse than the call. `add` converts them all the
// same, but `suggest` does not count them.
import type { Document } from "../document/document.ts";
import { isOpenEnded } from "../document/operands.ts";
import { isCondition, operatorTrees, type OperatorNode } from "../document/trees.ts";
import { groupBy } from "../text/collections.ts";
import type { Span } from "../text/lines.ts";
import { mentionsOf, type Candidate } from "./candidates.ts";
import { mayStandBare } from "./parentheses.ts";
import { withOperators } from "./to-operators.ts";

/** Each says what is wrong with some places, after their number. */
export const DRAWBACKS = {
  function: "with a function literal on the right",
  parentheses: "that would need new parentheses",
  optional: "after `=?`",
  neighbours: "among calls that must stay",
};

export type Drawback = keyof typeof DRAWBACKS;

/** The first drawback of each of `chosen`, if all of them are converted. */
export function drawbacksOf(document: Document, chosen: Candidate[]): (Drawback | undefined)[] {
  if (chosen.length === 0) return [];
  const { source, layout } = document;
  const inParentheses = needingParentheses(document, chosen);
  const converted = new Set(chosen.map(({ call }) => call.start));
  const staying = groupBy(
    mentionsOf(document).filter(
      ({ call, operands }) => operands.length > 0 && !converted.has(call.start),
    ),
    ({ call }) => document.textOf(call.name),
  );
  return chosen.map((candidate) => {
    const { start, operands, operator } = candidate;
    if (operands.length === 2 && layout.functionAt(operands[1])) return "function";
    if (inParentheses.has(candidate)) return "parentheses";
    if (/[=:]\s*\?[\s({]*$/.test(source.slice(Math.max(0, start - 80), start))) return "optional";
    const others = staying.get(operator.annotation.target.value) ?? [];
    return others.some((other) => areNeighbours(document, candidate, other))
      ? "neighbours"
      : undefined;
  });
}

/** Whether they share a line, or stand on lines that touch. */
const areNeighbours = ({ lines }: Document, a: Span, b: Span): boolean =>
  lines.lineOf(a.start) <= lines.lineOf(b.end) + 1 &&
  lines.lineOf(b.start) <= lines.lineOf(a.end) + 1;

function needingParentheses(document: Document, chosen: Candidate[]): Set<Candidate> {
  const after = withOperators(document, chosen);
  // Converting keeps the symbols in order, so each candidate's use is found by counting.
  const symbols = [
    ...document.uses.map(({ link }) => ({ at: link.start, candidate: undefined })),
    ...chosen.map((candidate) => ({
      at: candidate.operands[0]?.end ?? candidate.start,
      candidate,
    })),
  ].sort((a, b) => a.at - b.at || Number(!a.candidate) - Number(!b.candidate));
  const links = after.uses.map(({ link }) => link.start).sort((a, b) => a - b);
  const { topDown } = operatorTrees(after);
  const nodes = new Map(topDown.map((node) => [node.link.start, node]));
  const children = groupBy(topDown, ({ parent }) => parent);

  const needs = (candidate: Candidate, node: OperatorNode): boolean => {
    const { operands, cases } = candidate;
    const isNew = (span: Span): boolean => !document.layout.isGroup(span);
    const isEnclosed = (one: OperatorNode): boolean =>
      one.parentheses.length > 0 && (one.parent !== undefined || isCondition(after, one));
    const enclosedSides = (children.get(node) ?? [])
      .filter(isEnclosed)
      .map((child) => operands[Number(child.index > node.index)]);
    const openSides = operands.filter(
      (one, index) =>
        isOpenEnded(document, one) && (index === 0 || !(cases && mayStandBare(document, one))),
    );
    const hadPair = document.layout.groupAround(candidate);
    return (
      (isEnclosed(node) && !hadPair) ||
      [...enclosedSides, ...openSides].some(isNew) ||
      cases?.isBlock === true
    );
  };
  return new Set(
    symbols.flatMap(({ candidate }, index) => {
      const node = nodes.get(links[index]);
      return candidate && node && needs(candidate, node) ? candidate : [];
    }),
  );
}
