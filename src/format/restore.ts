// Takes the disguise off the printer's result. Printing keeps operators in order, so the n-th
// operator of the result is the n-th of the source.
import type { Outline } from "../syntax/outline.ts";
import { recognise } from "../syntax/recognise.ts";
import { applyEdits, insertion, replacement, type Edit } from "../text/edits.ts";
import type { Span } from "../text/lines.ts";
import { rescueComments } from "./comments.ts";
import type { Disguise } from "./disguise.ts";
import { keepReading } from "./misreadings.ts";
import { needsParentheses, operatorTrees, parenthesesOf, type OperatorNode } from "./trees.ts";

/** Undefined where the printer's result does not have the source's operators. */
export function restore(
  printed: string,
  source: Outline,
  { trees, standIns, aliases }: Disguise,
): string | undefined {
  const outline = recognise(printed, { layout: true, ignoreAnnotations: true });
  const shown = operatorTrees(outline).inTextOrder;
  if (outline.problems.length > 0 || shown.length !== trees.inTextOrder.length) return undefined;

  const keyOf = ({ first, last }: OperatorNode): string => `${first.index} ${last.index}`;
  const unclaimed = new Map<string, Span[]>();
  for (const node of shown) {
    const isDisguised = standIns.has(trees.inTextOrder[node.index]);
    if (isDisguised && node.parent && node.parentheses.length > 0)
      unclaimed.set(keyOf(node), node.parentheses);
  }

  const extentOf = ({ first, last }: OperatorNode): Span => ({
    start: shown[first.index].leafBefore.start,
    end: shown[last.index].leafAfter.end,
  });
  const edits: Edit[] = rescueComments(source, trees.inTextOrder, outline, shown);
  const wrap = ({ start, end }: Span): number =>
    edits.push(insertion(start, "("), insertion(end, ")"));
  for (const [node, { isFaithful }] of standIns) {
    const { link, leafBefore } = shown[node.index];
    const { operator } = node.link;
    edits.push(replacement(link, operator.symbol));
    // `await` would take in an operator of the pipe's level, which its stand-in did not show.
    const isAtPipeLevel = operator.level.isBuiltIn && operator.model === "->";
    if (isAtPipeLevel && printed.startsWith("await ", leafBefore.start)) wrap(leafBefore);
    if (!node.parent) continue;
    // Some of the printer's parentheses are for the reader, as in `(a && b) || c`.
    const isHabit = isFaithful && standIns.get(node.parent)!.isFaithful;
    const isNeeded = needsParentheses(node);
    if ((isNeeded || isHabit) && !unclaimed.delete(keyOf(node)) && isNeeded) wrap(extentOf(node));
  }
  for (const one of [...unclaimed.values()].flat().flatMap(parenthesesOf))
    edits.push(replacement(one, ""));
  for (const occurrence of aliases.occurrences(printed)) edits.push(occurrence);

  const operators = trees.inTextOrder.map((node) => ({
    start: shown[node.index].link.start,
    tree: extentOf(node.root),
  }));
  return keepReading(applyEdits(printed, edits), operators, edits);
}
