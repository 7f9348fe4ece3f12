// Chooses the built-in that the printer sees in place of each operator.
//
// The choice decides only the layout. Whatever parentheses the printer then prints, `restore`
// corrects them by the real levels; a good choice leaves it nothing to correct, and so keeps the
// printer's idea of each line's width true.
import { stringWidth } from "../system/width.ts";
import { BUILT_IN_LEVELS } from "../scope/levels.ts";
import { isDeclared, type Operator } from "../scope/operator.ts";
import {
  continuesParent,
  needsParentheses,
  rootsWithDeclared,
  type OperatorNode,
  type Trees,
} from "../rewrite/trees.ts";

export interface Substitute {
  symbol: string;
  /** An index into BUILT_IN_LEVELS. */
  level: number;
  /** Whether the printer's habits for this built-in are right for the real operator. */
  isFaithful: boolean;
  /** Whether a neighbour on its level leans the same way. */
  isInRun: boolean;
  /** Whether the printer has a layout of its own for this built-in. */
  isSpecial: boolean;
  /** How much wider the real symbol is. */
  extraWidth: number;
}

const levelOf = (symbol: string): number =>
  BUILT_IN_LEVELS.findIndex((level) => level.includes(symbol));

const [COMPARISON, PRODUCT, POWER, PIPE] = ["<", "*", "**", "->"].map(levelOf);

/** The levels that a substitute may move to: the printer has no special habits at these. */
const PLAIN_LEVELS = ["||", "&&", "<", "+", "*"].map(levelOf);
const PLAIN_LEVELS_OF_12 = ["||", "&&", "|||", "^^^", "&&&", "<", "<<", "+", "*"].map(levelOf);

const EQUALITIES = ["==", "==="];
const isEquality = (symbol: string): boolean => /^[=!]=/.test(symbol);

/** Has an entry for every operator of each tree that holds a declared one. */
export function chooseSubstitutes(
  trees: Trees,
  isLegacy: boolean,
  breaksAfter: (node: OperatorNode) => boolean,
): Map<OperatorNode, Substitute> {
  const levels = isLegacy ? PLAIN_LEVELS : PLAIN_LEVELS_OF_12;
  const roots = rootsWithDeclared(trees);
  const inRuns = new Set(
    trees.topDown.flatMap((node) =>
      node.parent && continuesParent(node) ? [node, node.parent] : [],
    ),
  );
  const substitutes = new Map<OperatorNode, Substitute>();
  for (const node of trees.topDown) {
    if (!roots.has(node.root)) continue;
    const { operator } = node.link;
    const parent = node.parent && substitutes.get(node.parent);
    const own = ownLevel(operator, levels);
    // The printer lays a real pipe out in a way of its own, so that one stays as it is.
    const level = parent && own !== PIPE ? levelUnder(node, own, parent.level, levels) : own;
    const isInRun = inRuns.has(node);
    // The printer puts parentheses between two equalities, and indents them differently.
    const mayBeEquality = !(isInRun && isDeclared(operator)) && !breaksAfter(node);
    const symbol = symbolAt(level, operator, mayBeEquality);
    const isFaithful = level === levelOf(operator.model) && isLikeBuiltIn(operator);
    substitutes.set(node, {
      symbol,
      level,
      isFaithful,
      isInRun,
      isSpecial: !levels.includes(level),
      extraWidth: widthOf(operator) - symbol.length,
    });
  }
  return substitutes;
}

function isLikeBuiltIn({ level, model, associativity }: Operator): boolean {
  return level.isBuiltIn && (associativity === "right") === (model === "**");
}

function ownLevel(operator: Operator, levels: number[]): number {
  const level = levelOf(operator.model);
  if (!isDeclared(operator)) return level;
  if (level === PIPE || (level === POWER && !isLikeBuiltIn(operator))) return PRODUCT;
  if (level === POWER || (level === 0 && isLikeBuiltIn(operator))) return level;
  return levels.find((usable) => usable >= level)!;
}

function levelUnder(node: OperatorNode, own: number, parent: number, levels: number[]): number {
  if (continuesParent(node)) return parent === PIPE ? own : parent;
  if (!needsParentheses(node))
    return own > parent ? own : (levels.find((level) => level > parent) ?? own);
  const { operator } = node.link;
  const printerAgrees =
    own === parent &&
    isLikeBuiltIn(operator) &&
    (operator.associativity !== "none" || isEquality(operator.model));
  if (own < parent || printerAgrees) return own;
  return levels.findLast((level) => level < parent) ?? own;
}

/** The printer writes `(a && b) || c` for the reader's sake. */
export const isAndInOr = ({ link, parent }: OperatorNode): boolean =>
  link.operator.model === "&&" &&
  parent!.link.operator.model === "||" &&
  [link, parent!.link].every(({ operator }) => isLikeBuiltIn(operator));

function symbolAt(level: number, operator: Operator, mayBeEquality: boolean): string {
  const isKept = mayBeEquality || !isEquality(operator.symbol);
  if (!isDeclared(operator) && levelOf(operator.symbol) === level && isKept) return operator.symbol;
  const wantsEquality = mayBeEquality && isEquality(operator.model) && isLikeBuiltIn(operator);
  const comparisons = wantsEquality ? EQUALITIES : ["<", "<="];
  const candidates = level === COMPARISON ? comparisons : BUILT_IN_LEVELS[level];
  const distance = (symbol: string): number => Math.abs(symbol.length - widthOf(operator));
  return candidates.reduce((best, symbol) => (distance(symbol) < distance(best) ? symbol : best));
}

const widths = new WeakMap<Operator, number>();

function widthOf(operator: Operator): number {
  if (!widths.has(operator)) widths.set(operator, stringWidth(operator.symbol));
  return widths.get(operator)!;
}
