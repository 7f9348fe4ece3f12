// A conversion writes parentheses around everything. The formatter would take those beside a declared
// operator for the author's, and keep them, so they go here.
import { afterEdits, type Outline } from "../rewrite/outline.ts";
import { operatorTrees, type OperatorNode } from "../rewrite/trees.ts";
import { blankParentheses, startOfCodeAfter } from "../syntax/reflow.ts";
import { firstIndex, type Span } from "../text/lines.ts";

/** Each of `gaps` holds an operator that the conversion wrote. */
export function withoutNeedless(
  outline: Outline,
  gaps: Span[],
  isWanted: (node: OperatorNode) => boolean,
): Outline {
  if (outline.problems.length > 0 || gaps.length === 0) return outline;
  const sorted = gaps.toSorted((a, b) => a.end - b.end);
  const isNew = ({ link }: OperatorNode): boolean =>
    sorted[firstIndex(sorted.length, (index) => sorted[index].end > link.start)]?.start <=
    link.start;
  const needless = operatorTrees(outline).topDown.flatMap((node) => {
    const { parent, parentheses } = node;
    if (parent) return (isNew(node) || isNew(parent)) && !isWanted(node) ? parentheses : [];
    // The compiler takes `(…): t`, and `(…)}=>` in a template, for the start of a function.
    const isMisread =
      outline.layout!.groups.get(parentheses[0]?.start)?.isWhole &&
      /[:}]/.test(outline.source[startOfCodeAfter(outline, parentheses[0].end)] ?? "");
    return isNew(node) && isMisread ? parentheses.slice(0, 1) : [];
  });
  const edits = needless.flatMap((pair) => blankParentheses(outline.source, pair));
  return afterEdits(outline, edits);
}
