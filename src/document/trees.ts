// Binary expressions as trees, for the formatter and the converter. A tree goes on through
// parentheses, since the printer drops and adds them.
import { KEYWORDS, kinds } from "../lexer/tokens.ts";
import { Context, type Chain, type Link } from "../parser/records.ts";
import { fold } from "../rewrite/fold.ts";
import { levelOf } from "../scope/levels.ts";
import { isDeclared, isPipe, isPipeLast, type Operator } from "../scope/operator.ts";
import { levelOption } from "../scope/options.ts";
import { isReplaceable } from "../scope/scope.ts";
import type { Span } from "../text/lines.ts";
import type { Document } from "./document.ts";

/** One binary operator. Its span covers both operands, but not the parentheses around them. */
export interface OperatorNode extends Span {
  link: Link;
  /** The operator's number in the order of the file, which printing does not change. */
  index: number;
  /** The leftmost and rightmost operators in this subtree. */
  first: OperatorNode;
  last: OperatorNode;
  /** The nearest operands on either side that are not operator expressions themselves. */
  leafBefore: Span;
  leafAfter: Span;
  parentheses: Span[];
  parent: OperatorNode | undefined;
  root: OperatorNode;
  isAwaited: boolean;
  isBranch: boolean;
}

export interface Trees {
  /** Parents come before their children. */
  topDown: OperatorNode[];
  inTextOrder: OperatorNode[];
}

export const isLeftChild = (node: OperatorNode): boolean => node.index < node.parent!.index;

export function operatorTrees(document: Document, withPatterns = false): Trees {
  const { chains, layout, source } = document;
  const nodes: OperatorNode[] = [];
  /** The finished trees that are in parentheses, by the offset of their outermost `(`. */
  const wrapped = new Map<number, OperatorNode>();

  for (const chain of chains) {
    const isPattern = (chain.context & Context.Pattern) !== 0;
    if (isPattern && !withPatterns) continue;
    const root = addChain(chain, wrapped, nodes);
    // The parser records no parentheses in patterns.
    const around = (span: Span): Span | undefined => {
      if (!isPattern) return layout.groupAround(span);
      const [start, end] = [
        document.endOfCodeBefore(span.start) - 1,
        document.startOfCodeAfter(span.end) + 1,
      ];
      return source[start] === "(" && source[end - 1] === ")" ? { start, end } : undefined;
    };
    for (let pair = around(chain); pair; pair = around(pair)) root.parentheses.push(pair);
    if (root.parentheses.length > 0) wrapped.set(root.parentheses.at(-1)!.start, root);
  }

  const topDown = nodes.toReversed();
  for (const node of topDown) node.root = node.parent?.root ?? node;
  const inTextOrder = nodes.toSorted((a, b) => a.link.start - b.link.start);
  inTextOrder.forEach((node, index) => (node.index = index));
  return { topDown, inTextOrder };
}

function addChain(
  chain: Chain,
  wrapped: Map<number, OperatorNode>,
  nodes: OperatorNode[],
): OperatorNode {
  const { links, operands, context } = chain;
  const isAwaited = (context & Context.PipesOnly) !== 0;
  // For each operand, the largest tree so far that starts or ends with it.
  const trees = operands.map(({ start, end }) => {
    const inner = wrapped.get(start);
    return inner?.parentheses.at(-1)!.end === end ? inner : undefined;
  });
  fold(links, (index, first, last) => {
    const [left, right] = [trees[index], trees[index + 1]];
    const node = {
      start: operands[first].start,
      end: operands[last].end,
      link: links[index],
      leafBefore: left?.last.leafAfter ?? operands[index],
      leafAfter: right?.first.leafBefore ?? operands[index + 1],
      parentheses: [] as Span[],
      isAwaited,
      isBranch: (context & Context.TernaryBranch) !== 0,
    } as OperatorNode;
    node.first = left?.first ?? node;
    node.last = right?.last ?? node;
    for (const child of [left, right]) if (child) child.parent = node;
    trees[first] = trees[last] = node;
    nodes.push(node);
  });
  return trees[0]!;
}

/** Whether associativity alone puts `node` under its parent, like the `a ⊕ b` of `a ⊕ b ⊕ c`. */
export function continuesParent(node: OperatorNode): boolean {
  const [own, parent] = [node.link.operator, node.parent!.link.operator];
  const side = isLeftChild(node) ? "left" : "right";
  return own.level === parent.level && own.associativity === side && parent.associativity === side;
}

export const needsParentheses = (node: OperatorNode): boolean =>
  node.link.operator.level.rank <= node.parent!.link.operator.level.rank && !continuesParent(node);

/** Whether the node is a declared operator in parentheses before a `?`: `(a ⊕ b) ? c : d`. */
export function isCondition(document: Document, { link, parentheses }: OperatorNode): boolean {
  const end = parentheses.at(-1)?.end;
  if (end === undefined || !isDeclared(link.operator) || !document.layout.closedEnds.has(end))
    return false;
  return document.source[document.startOfCodeAfter(end)] === "?";
}

/** Whether the operator starts a line in a broken chain, like `->`. Others end one, like `+`. */
export const leadsLine = (operator: Operator): boolean =>
  isPipe(operator) ||
  isPipeLast(operator) ||
  (isDeclared(operator) &&
    !isReplaceable(operator.symbol) &&
    !KEYWORDS.has(operator.symbol) &&
    !isAssignment(operator));

/** Whether it is on the level of `:=`. */
export const isAssignment = ({ level, model }: Operator): boolean =>
  level.isBuiltIn && levelOf(model) === 0;

/** Whether it is a new infix symbol whose annotation leaves its level to the default. */
export const lacksLevel = ({ annotation, symbol }: Operator): boolean =>
  annotation?.form === "infix" && !levelOption(annotation.options) && !isReplaceable(symbol);

/** Arithmetic, shifts and bitwise operators. A replaced `*` counts too, since it reads as the built-in. */
const ON_NUMBERS = kinds("+ +. - -. * *. / /. % ** << >> >>> &&& ||| ^^^");

/** JavaScript refuses this pair without parentheses, so its readers know no order for it. */
export const isRefusedPair = (own: Operator, other: Operator): boolean =>
  own.symbol === "??" && (other.symbol === "&&" || other.symbol === "||");

/** Whether a reader could guess wrong how the declared `own` binds beside `other`. */
export function isUnclearBeside(own: Operator, other: Operator): boolean {
  if (isRefusedPair(own, other)) return true;
  // Other languages give these two a loose level, which a reader expects here too.
  const seemsLoose = own.symbol === "??" || own.symbol === "<|>";
  const isOtherSymbol = isDeclared(other) && other.symbol !== own.symbol;
  return lacksLevel(own) && (ON_NUMBERS.has(other.symbol) || (seemsLoose && isOtherSymbol));
}

export const isUnclearPair = (a: Operator, b: Operator): boolean =>
  isUnclearBeside(a, b) || isUnclearBeside(b, a);
