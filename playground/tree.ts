// Draws a chain as nested lists, which the style sheet lays out as a tree.
import type { EditorState } from "@codemirror/state";
import { isLeftChild, type OperatorNode } from "../src/document/trees.ts";
import { fixityInWords } from "../src/scope/in-words.ts";
import { isDeclared } from "../src/scope/operator.ts";
import { isSameSpan, type Span } from "../src/text/lines.ts";
import { quote } from "../src/text/problem.ts";
import { analysis } from "./analysis.ts";
import { byId, element, fromMessage } from "./dom.ts";
import { nodeAt, shownOffset } from "./shown-chain.ts";

/** A larger tree is of no use to a reader, and browsers limit how deeply elements nest. */
const MOST_OPERATORS = 100;

/** A tree shrinks to fit its frame, but only as far as its text stays readable. */
const LEAST_ZOOM = 0.75;

export function showTree(state: EditorState): void {
  const { file, doubts, nodes } = state.field(analysis);
  const current = nodeAt(state, state.field(shownOffset));
  const chain = nodes.filter(({ root }) => root === current?.root);
  if (!current) return show("Put the cursor in a chain of operators to see how it groups.");
  const doubt = doubts.find((one) => isSameSpan(one, current.root));
  if (doubt) return show(`${doubt.cause}, so the grouping is not known.`);
  if (chain.length > MOST_OPERATORS)
    return show(`This chain has more than ${MOST_OPERATORS} operators, too many to draw.`);

  const leaf = (operand: Span): HTMLElement =>
    element("li", "", element("span", "operand", file.textOf(operand)));
  const branch = (node: OperatorNode): HTMLElement => {
    const symbol = element("span", "symbol", file.textOf(node.link));
    symbol.classList.toggle("declared", isDeclared(node.link.operator));
    symbol.ariaCurrent = String(node === current);
    const children = chain.filter(({ parent }) => parent === node);
    const left = children.find(isLeftChild);
    const right = children.find((child) => !isLeftChild(child));
    const operands = [
      left ? branch(left) : leaf(node.leafBefore),
      right ? branch(right) : leaf(node.leafAfter),
    ];
    return element("li", "", symbol, element("ul", "", ...operands));
  };
  const { operator, start } = current.link;
  const fixity = isDeclared(operator) ? fixityInWords(operator, quote) : "built in";
  const caption = `Line ${state.doc.lineAt(start).number}: ${quote(operator.symbol)} is ${fixity}.`;
  show(caption, element("ul", "", branch(current.root)));
}

function show(caption: string, tree?: HTMLElement): void {
  byId("tree-caption").replaceChildren(...fromMessage(caption));
  const frame = byId("tree");
  frame.replaceChildren(tree ?? "");
  if (!tree) return;
  const { clientWidth, clientHeight } = frame;
  const fit = Math.min(1, clientWidth / tree.offsetWidth, clientHeight / tree.offsetHeight);
  tree.style.zoom = String(Math.max(LEAST_ZOOM, Math.floor(fit * 50) / 50));
  // A tree that is still too large scrolls, with the operator at the cursor in the middle.
  const current = tree.querySelector("[aria-current=true]")!.getBoundingClientRect();
  const { left, top } = frame.getBoundingClientRect();
  frame.scrollBy(current.left - left - clientWidth / 2, current.top - top - clientHeight / 2);
}
