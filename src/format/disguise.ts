// The source as the compiler's printer must see it: built-ins for the operators, parentheses
// wherever those would group differently, and aliases for what it would harm.
import type { Analysis } from "../rewrite/analyse.ts";
import { blankWhatCompilerRefuses } from "../rewrite/mask.ts";
import { BUILT_IN_LEVELS } from "../scope/levels.ts";
import { applyEdits, insertion, replacement, type Edit } from "../text/edits.ts";
import { firstIndex, type Span } from "../text/lines.ts";
import { Aliases } from "./aliases.ts";
import { chooseStandIns, type StandIn } from "./stand-ins.ts";
import {
  continuesParent,
  operatorTrees,
  parenthesesOf,
  type OperatorNode,
  type Trees,
} from "./trees.ts";

export interface Disguise {
  text: string;
  trees: Trees;
  standIns: Map<OperatorNode, StandIn>;
  aliases: Aliases;
}

/** The printer would turn a call such as `\"+"(a, b)` into `a + b`. */
const QUOTED_BUILT_INS = new Set(
  [...BUILT_IN_LEVELS.flat(), "<>"].map((symbol) => `\\"${symbol}"`),
);

export function disguise(analysis: Analysis, isLegacy: boolean): Disguise {
  const { source, annotations, layout } = analysis;
  const trees = operatorTrees(analysis);
  const standIns = chooseStandIns(trees, isLegacy);
  const aliases = new Aliases(source);
  const textOf = ({ start, end }: Span): string => source.slice(start, end);

  const edits = blankWhatCompilerRefuses(analysis);
  for (const [node, { symbol }] of standIns) {
    edits.push(...grouping(source, node, standIns), replacement(node.link, ` ${symbol} `));
  }
  for (const atom of layout!.atoms) {
    const text = textOf(atom);
    const alias = QUOTED_BUILT_INS.has(text) && aliases.word(text, text.length);
    if (alias) edits.push(replacement(atom, alias));
  }
  for (const [atom, extraWidth] of paddedAtoms(analysis, standIns)) {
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
  return { text: applyEdits(source, edits), trees, standIns, aliases };
}

function grouping(source: string, node: OperatorNode, standIns: Disguise["standIns"]): Edit[] {
  const { parent, parentheses, start, end } = node;
  const tighterBy = parent ? standIns.get(node)!.level - standIns.get(parent)!.level : 0;
  if (parent && tighterBy === 0 && continuesParent(node)) {
    return parentheses.flatMap((pair) => parenthesesOf(pair).map((one) => replacement(one, " ")));
  }
  // The compiler reads `a["b"` as an object's field, whatever follows.
  const isIndex =
    source[start] === '"' && /\[\s*$/.test(source.slice(Math.max(0, start - 200), start));
  const wouldRegroup = parent ? tighterBy <= 0 : node.isAwaited || isIndex;
  return wouldRegroup && parentheses.length === 0
    ? [insertion(start, "("), insertion(end, ")")]
    : [];
}

const PADDABLE = /^(?:(?!async$|lazy$)[\w'.]+|"[ -~]*")$/;

/** Where no built-in has a symbol's width, a name or literal beside it makes up the difference. */
function paddedAtoms(
  { source, layout }: Analysis,
  standIns: Disguise["standIns"],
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
  for (const [node, { extraWidth }] of standIns) {
    const atom = extraWidth === 0 ? undefined : (atomIn(node.leafBefore) ?? atomIn(node.leafAfter));
    if (atom) padded.set(atom, (padded.get(atom) ?? 0) + extraWidth);
  }
  return padded;
}
