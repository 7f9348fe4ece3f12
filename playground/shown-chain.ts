// Decides which chain the tree shows. It is the one at the cursor. Outside any chain the last one
// stays, so that one can watch it regroup while changing a level in an annotation.
import { StateField, type EditorState } from "@codemirror/state";
import type { OperatorNode } from "../src/document/trees.ts";
import { touches } from "../src/text/lines.ts";
import { analysis } from "./analysis.ts";
import { setCounterpart } from "./counterpart.ts";

/** The innermost operator that has `offset` in its symbol, its operands or their parentheses. */
export function nodeAt(state: EditorState, offset: number): OperatorNode | undefined {
  const { nodes } = state.field(analysis);
  return (
    nodes.find(({ link }) => touches(link, offset)) ??
    nodes.findLast((node) => touches(node.parentheses.at(-1) ?? node, offset))
  );
}

/** With the cursor in an annotation: a use of its operator, unless the shown chain has one. */
function useOfAnnotationAt(state: EditorState, cursor: number, shown: number): number | undefined {
  const uses = state
    .field(analysis)
    .nodes.filter(
      ({ link: { operator } }) => operator.annotation && touches(operator.annotation, cursor),
    )
    .toSorted((a, b) => a.index - b.index);
  const shownRoot = nodeAt(state, shown)?.root;
  return uses.some(({ root }) => root === shownRoot) ? undefined : uses[0]?.link.start;
}

/** An offset in the shown chain. */
export const shownOffset = StateField.define<number>({
  create: () => 0,
  update(known, { state, changes, effects, docChanged, selection }) {
    const shown = changes.mapPos(known);
    const cursor =
      docChanged || selection
        ? state.selection.main.head
        : effects.find((effect) => effect.is(setCounterpart))?.value?.start;
    if (cursor === undefined) return shown;
    return nodeAt(state, cursor) ? cursor : (useOfAnnotationAt(state, cursor, shown) ?? shown);
  },
});
