// The source as the compiler's printer must see it: built-ins for the operators, parentheses
// wherever those would group differently, and aliases for what it would harm.
import type { Outline } from "../rewrite/outline.ts";
import { blankWhatCompilerRefuses } from "../rewrite/mask.ts";
import { BUILT_IN_LEVELS } from "../scope/levels.ts";
import { applyEdits, inParentheses, replacement, type Edit } from "../text/edits.ts";
import { firstIndex, type Span } from "../text/lines.ts";
import { Aliases } from "./aliases.ts";
import { breaksLine, inlineWidth, readGap, type Gap } from "./gaps.ts";
import type { Form } from "./steps.ts";
import { chooseSubstitutes, type Substitute } from "./substitutes.ts";
import {
  continuesParent,
  operatorTrees,
  parenthesesOf,
  rootsWithDeclared,
  type OperatorNode,
  type Trees,
} from "../rewrite/trees.ts";

export interface Disguise {
  text: string;
  trees: Trees;
  substitutes: Map<OperatorNode, Substitute>;
  gaps: Map<OperatorNode, Gap>;
  steps: Map<number, Form>;
  aliases: Aliases;
  /** The word in what breaks the line after an operator: `//word`, or an operand `{word; word}`. */
  breaker: string;
}

/** The printer would turn a call such as `\"+"(a, b)` into `a + b`. */
const QUOTED_BUILT_INS = new Set(
  [...BUILT_IN_LEVELS.flat(), "<>"].map((symbol) => `\\"${symbol}"`),
);

/** `steps` has the form of each operator that is followed by a function without parentheses. */
export function disguise(outline: Outline, isLegacy: boolean, steps: Map<number, Form>): Disguise {
  const { source, annotations, layout } = outline;
  const trees = operatorTrees(outline);
  const gaps = commentedGaps(outline, trees);
  const breaksAfter = (node: OperatorNode): boolean =>
    gaps.has(node) && breaksLine(gaps.get(node)!);
  const substitutes = chooseSubstitutes(trees, isLegacy, breaksAfter);
  const aliases = new Aliases(source);
  const breaker = aliases.reserve();
  const textOf = ({ start, end }: Span): string => source.slice(start, end);

  const edits = blankWhatCompilerRefuses(outline);
  for (const [node, substitute] of substitutes) {
    const gap = gaps.get(node);
    const more = breaksAfter(node) ? lineBreak(outline, node, substitute, breaker) : "";
    edits.push(
      ...grouping(source, node, substitutes),
      replacement(node.link, ` ${substitute.symbol} ${more}`),
    );
    for (const comment of gap?.comments ?? []) edits.push(replacement(comment, " "));
    substitute.extraWidth +=
      (gap ? inlineWidth(gap) : 0) - (steps.get(node.link.start) === "line" ? 2 : 0);
  }
  for (const atom of layout!.atoms) {
    const text = textOf(atom);
    const alias = QUOTED_BUILT_INS.has(text) && aliases.word(text, text.length);
    if (alias) edits.push(replacement(atom, alias));
  }
  for (const [atom, extraWidth] of paddedAtoms(outline, substitutes)) {
    const isString = source[atom.start] === '"';
    const inner = isString ? { start: atom.start + 1, end: atom.end - 1 } : atom;
    const text = textOf(inner);
    const alias = aliases.word(
      text,
      Math.max(1, text.length + extraWidth),
      !isString && /^\d/.test(text),
    );
    if (alias) edits.push(replacement(atom, isString ? `"${alias}"` : alias));
  }
  for (const attribute of annotations.flatMap(({ attributes }) => attributes)) {
    edits.push(replacement(attribute, aliases.comment(textOf(attribute))));
  }
  return { text: applyEdits(source, edits), trees, substitutes, gaps, steps, aliases, breaker };
}

/** In expressions with a declared operator. The printer does well by the comments of a pipe. */
function commentedGaps(outline: Outline, trees: Trees): Map<OperatorNode, Gap> {
  const roots = rootsWithDeclared(trees);
  const gaps = new Map<OperatorNode, Gap>();
  for (const node of trees.topDown) {
    if (!roots.has(node.root) || node.link.operator.symbol === "->") continue;
    const gap = readGap(
      outline,
      outline.layout!.between(node.leafBefore, node.leafAfter),
      node.link,
    );
    if (gap.comments.length > 0) gaps.set(node, gap);
  }
  return gaps;
}

/**
 * A comment leaves the printer's indent as it is, but slips inside any parentheses that follow. An
 * operand in braces cannot slip, and leaves the indent of a longer run.
 */
function lineBreak(
  { source, layout }: Outline,
  node: OperatorNode,
  substitute: Substitute,
  word: string,
): string {
  const { symbol, isInRun, isSpecial } = substitute;
  const next = source
    .slice(node.link.end, node.leafAfter.start + 6)
    .replace(/\/\/.*|\/\*[^]*?\*\//g, "");
  const isBare = !/^\s*(\(|\{|<|@|\/|await\b)/.test(next) && !layout!.functionAt(node.leafAfter);
  return isSpecial || (!isInRun && isBare) ? `\n//${word}\n` : `{${word}; ${word}} ${symbol} `;
}

function grouping(
  source: string,
  node: OperatorNode,
  substitutes: Disguise["substitutes"],
): Edit[] {
  const { parent, parentheses, start, end } = node;
  const tighterBy = parent ? substitutes.get(node)!.level - substitutes.get(parent)!.level : 0;
  if (parent && tighterBy === 0 && continuesParent(node)) {
    if (parentheses.length === 0) return [];
    // Without them, a function at the end would run on.
    return [
      ...parentheses.flatMap((pair) => parenthesesOf(pair).map((one) => replacement(one, " "))),
      ...inParentheses(node.last.leafAfter),
    ];
  }
  // The compiler reads `a["b"` as an object's field, whatever follows.
  const isIndex =
    source[start] === '"' && /\[\s*$/.test(source.slice(Math.max(0, start - 200), start));
  const wouldRegroup = parent ? tighterBy <= 0 : node.isAwaited || isIndex;
  return wouldRegroup && parentheses.length === 0 ? inParentheses({ start, end }) : [];
}

const PADDABLE = /^(?:(?!async$|lazy$)[\w'.]+|"[ -~]*")$/;

/** Where no built-in has a symbol's width, a name or literal beside it makes up the difference. */
function paddedAtoms(
  { source, layout }: Outline,
  substitutes: Disguise["substitutes"],
): Map<Span, number> {
  const atoms = layout!.atoms.filter(
    ({ start, end }) => PADDABLE.test(source.slice(start, end)) && !/[:`]/.test(source[end] ?? ""),
  );
  const atomIn = (leaf: Span): Span | undefined => {
    const last = atoms[firstIndex(atoms.length, (index) => atoms[index].end > leaf.end) - 1];
    const first = atoms[firstIndex(atoms.length, (index) => atoms[index].start >= leaf.start)];
    // A call's name is on the operator's line whenever the width matters; its arguments may not be.
    return last?.end === leaf.end ? last : first && first.end <= leaf.end ? first : undefined;
  };
  const padded = new Map<Span, number>();
  for (const [node, { extraWidth }] of substitutes) {
    const atom = extraWidth === 0 ? undefined : (atomIn(node.leafBefore) ?? atomIn(node.leafAfter));
    if (atom) padded.set(atom, (padded.get(atom) ?? 0) + extraWidth);
  }
  return padded;
}
