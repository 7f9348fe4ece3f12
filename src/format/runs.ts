// Cuts each operator tree that holds a declared operator into runs. A run is what is laid out as
// one chain, such as all of `a->f ⊕ b ⊕ c`. A joint is one operator in it, with its right operand.
import type { Document } from "../document/document.ts";
import { breaksLine, readGap, type Gap } from "../document/gaps.ts";
import { isOpenEnded } from "../document/operands.ts";
import {
  continuesParent,
  isCondition,
  isLeftChild,
  leadsLine,
  needsParentheses,
  operatorTrees,
} from "../document/trees.ts";
import type { OperatorNode } from "../document/trees.ts";
import type { FunctionLiteral } from "../parser/layout.ts";
import type { Chain } from "../parser/records.ts";
import { isDeclared, isPipe, isPipeLast } from "../scope/operator.ts";
import { contains, isSameSpan, type Span } from "../text/lines.ts";

export interface Joint {
  node: OperatorNode;
  gap: Gap;
  /** What follows the operator, up to the next operator of the run. */
  operand: Span | Run;
  /** Set where the operand is a function that ends the chain, and needs no parentheses. */
  step?: FunctionLiteral;
  /** Whether the operand gets parentheses, in a pipeline. */
  isEnclosed: boolean;
}

export interface Run extends Span {
  top: OperatorNode;
  first: Span | Run;
  joints: Joint[];
  /** Whether it is laid out as pipes are. Otherwise it is laid out as built-in operators are. */
  isPipeline: boolean;
  /** Whether it is a pipeline that its author broke over lines, and that stays broken. */
  isBroken: boolean;
  hasParentheses: boolean;
  /** Whether it is the `a ⊗ b` of a sum of terms such as `a ⊗ b ⊕ c ⊗ d`. */
  isFirstTerm: boolean;
  /** The run of which this one is an operand. `joint` is absent for the first operand. */
  outer?: { run: Run; joint?: Joint };
}

export interface Runs {
  /** Outer ones come first. */
  runs: Run[];
  /** All of the file's operators, in order. */
  nodes: OperatorNode[];
}

export const isRun = (operand: Span | Run): operand is Run => "joints" in operand;

/** The author's parentheses stay between different symbols, whose order a reader cannot know. */
function keepsParentheses({ source }: Document, node: OperatorNode): boolean {
  if (!node.parent || node.parentheses.length === 0) return false;
  const [own, parent] = [node.link.operator, node.parent.link.operator];
  const hasDeclared = isDeclared(own) || isDeclared(parent);
  const hasPlaceholder = [node.leafBefore, node.leafAfter].some(
    ({ start, end }) => source.slice(start, end) === "_",
  );
  return needsParentheses(node) || hasPlaceholder || (hasDeclared && own.symbol !== parent.symbol);
}

/**
 * Whether the printer must not see the operator. ReScript 11's may turn `a |> f(b)` into `f(b, a)`,
 * after which the symbols in `a` and `b` could not be found by counting.
 */
const isOurs = ({ uses }: Document, { link, root }: OperatorNode): boolean =>
  isDeclared(link.operator) ||
  (isPipeLast(link.operator) && uses.some((use) => contains(root, use)));

/** With `takesAll`, trees without a declared operator are disguised too. */
export function runsOf(document: Document, takesAll: boolean): Runs {
  const trees = operatorTrees(document);
  const roots = new Set(
    trees.topDown.filter((node) => isOurs(document, node)).map(({ root }) => root),
  );
  const nodes = trees.topDown.filter(({ root }) => takesAll || roots.has(root));
  const byLink = new Map(nodes.map((node) => [node.link.start, node]));
  const openEnds = new Set<number>();
  const steps = new Map<OperatorNode, FunctionLiteral>();
  for (const chain of document.chains) {
    const last = byLink.get(chain.links.at(-1)!.start);
    if (!last || !isDeclared(last.link.operator) || !mayRunOn(document, chain, last)) continue;
    openEnds.add(last.link.start);
    const functions = chain.operands.map((operand) => document.layout.functionAt(operand));
    // A final function is a step only if no other operand is one. Otherwise all get parentheses.
    if (functions.findIndex(Boolean) === chain.links.length) steps.set(last, functions.at(-1)!);
  }

  const runs: Run[] = [];
  const runOf = new Map<OperatorNode, Run>();
  const tops = topsOfLevels(document, nodes);
  // Operators that are chained at one level with one that ends its line, like `+`, are all laid out so.
  const amongBuiltIns = new Set(
    nodes.flatMap((node) => (leadsLine(node.link.operator) ? [] : tops.get(node)!)),
  );
  const isTerm = (node: OperatorNode): boolean =>
    node.parent !== undefined &&
    tops.get(node) === node &&
    isDeclared(node.link.operator) &&
    !keepsParentheses(document, node);
  const sums = new Set(
    nodes.flatMap((node) =>
      isTerm(node) && node.first !== tops.get(node.parent!)!.first ? tops.get(node.parent!)! : [],
    ),
  );
  for (const node of nodes) {
    const { start, end, parent, link, leafBefore, leafAfter } = node;
    const step = steps.get(node);
    const isPipeline =
      isPipe(link.operator) || step !== undefined || !amongBuiltIns.has(tops.get(node)!);
    const hasParentheses = parent
      ? keepsParentheses(document, node)
      : keepsOuterParentheses(document, node);
    let run = parent && runOf.get(parent);
    const wouldGoOn = run?.isPipeline === isPipeline && !hasParentheses && goesOn(run, node);
    const isFirstTerm = wouldGoOn && isTerm(node) && sums.has(tops.get(parent!)!);
    if (!run || !wouldGoOn || isFirstTerm) {
      const stated = {
        top: node,
        first: node.first.leafBefore,
        isPipeline,
        hasParentheses,
        isFirstTerm,
      };
      run = { start, end, ...stated, joints: [], isBroken: false };
      runs.push(run);
    }
    const gap = readGap(document, document.layout.between(leafBefore, leafAfter), link);
    const isBare = openEnds.has(link.start) && !document.layout.isGroup(leafAfter);
    const isEnclosed = document.layout.functionAt(leafAfter)
      ? !step
      : isOpenEnded(document, leafAfter) && !isBare;
    run.joints.push({ node, gap, operand: leafAfter, step, isEnclosed });
    runOf.set(node, run);
  }

  for (const run of runs) {
    run.joints.sort((a, b) => a.node.index - b.node.index);
    run.isBroken = run.isPipeline && isBroken(document.source, run);
    if (!run.top.parent) continue;
    const outer = runOf.get(run.top.parent)!;
    const after = outer.joints.findIndex(({ node }) => node === run.top.parent);
    const joint = outer.joints[isLeftChild(run.top) ? after - 1 : after];
    run.outer = { run: outer, joint };
    if (joint) [joint.operand, joint.isEnclosed] = [run, run.hasParentheses];
    else outer.first = run;
  }
  return { runs, nodes: trees.inTextOrder };
}

/** For each operator, the topmost of those that are chained with it at one level. */
function topsOfLevels(
  document: Document,
  topDown: OperatorNode[],
): Map<OperatorNode, OperatorNode> {
  const tops = new Map<OperatorNode, OperatorNode>();
  for (const node of topDown) {
    const continues = node.parent && continuesParent(node) && !keepsParentheses(document, node);
    tops.set(node, continues ? tops.get(node.parent!)! : node);
  }
  return tops;
}

/** Parentheses around a whole tree stay in a ternary's condition, and around steps after `switch`. */
function keepsOuterParentheses(document: Document, top: OperatorNode): boolean {
  const { source, layout, chains } = document;
  const pair = top.parentheses.at(-1);
  const literal =
    pair && isDeclared(top.last.link.operator) && layout.functionAt(top.last.leafAfter);
  if (!literal || !source.endsWith("switch", document.endOfCodeBefore(pair.start)))
    return isCondition(document, top);
  const body = layout.unwrap(literal.body);
  const next = chains.find((chain) => isSameSpan(chain, body));
  const hasMoreSteps =
    next && isDeclared(next.links.at(-1)!.operator) && layout.functionAt(next.operands.at(-1)!);
  return (
    layout.closedEnds.has(pair.end) &&
    (Boolean(hasMoreSteps) || source.slice(literal.arrow.end, body.start).includes("\n"))
  );
}

/** Whether `node` belongs to its parent's run. A pipeline may go on across levels. */
function goesOn(run: Run, node: OperatorNode): boolean {
  if (!run.isPipeline) return continuesParent(node);
  if (![node, node.parent!].every(({ link }) => leadsLine(link.operator))) return false;
  return continuesParent(node) || (isLeftChild(node) && node.first === run.top.first);
}

function isBroken(source: string, { start, joints }: Run): boolean {
  const { node, gap, step } = joints.at(-1)!;
  if (!leadsLine(node.link.operator)) return false;
  if (joints.some((joint) => breaksLine(joint.gap))) return true;
  // A line break just before a step's function does not count as breaking the chain.
  const end = step ? node.link.start : gap.end;
  if (joints.length > 1) return source.slice(start, end).includes("\n");
  // A single operator is broken only by a break beside it, not by one just inside a parenthesis.
  const beside = { start: node.leafBefore.end, end: Math.min(end, node.leafAfter.start) };
  const text = source.slice(beside.start, beside.end).replace(/\s+\)|\(\s+/g, "");
  return !isPipe(node.link.operator) && text.includes("\n");
}

/** The node that covers all of `chain`, given the node of its last operator. */
export function topOf(chain: Chain, last: OperatorNode): OperatorNode {
  let top = last;
  while (top.parent && top.parent.start >= chain.start && top.parent.end <= chain.end)
    top = top.parent;
  return top;
}

/** Whether the node that covers a whole chain will stand in parentheses. */
export function staysInParentheses(document: Document, top: OperatorNode): boolean {
  if (top.parent) return keepsParentheses(document, top);
  const around = top.parentheses.at(-1);
  return (
    (around && !document.layout.groups.get(around.start)!.isWhole) ||
    keepsOuterParentheses(document, top)
  );
}

/** Whether the last operand can do without parentheses, having nothing after it to swallow. */
function mayRunOn(document: Document, chain: Chain, last: OperatorNode): boolean {
  const { source, layout } = document;
  const top = topOf(chain, last);
  if (staysInParentheses(document, top)) return true;
  // A function with a return type is ambiguous before a ternary's colon.
  let next = document.startOfCodeAfter(chain.end);
  while (source[next] === ")") next = document.startOfCodeAfter(next + 1);
  const isAmbiguous = source[next] === ":" && layout.functionAt(last.leafAfter)?.hasReturnType;
  if (top.parent || top.isAwaited || isAmbiguous) return false;
  return !layout.closedEnds.has((top.parentheses.at(-1) ?? chain).end);
}
