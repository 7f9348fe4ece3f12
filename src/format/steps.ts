// Chains that end in a function, such as `a >>= x => b >>= y => c`. Each `… >>= x =>` is a step.
// This finds them, and the layouts that each may have.
import type { Outline } from "../rewrite/outline.ts";
import { needsParentheses, operatorTrees, type OperatorNode } from "../rewrite/trees.ts";
import { isDeclared } from "../scope/operator.ts";
import type { Chain } from "../syntax/chains.ts";
import type { FunctionLiteral, Layout } from "../syntax/layout.ts";
import { Context } from "../syntax/operators.ts";
import type { Span } from "../text/lines.ts";
import { breaksLine, readGap, type Gap } from "./gaps.ts";

export interface Step {
  chain: Chain;
  /** Of the chain's last operator. */
  node: OperatorNode;
  literal: FunctionLiteral;
  /** The function's place among all of the file's, which printing does not change. */
  ordinal: number;
  /** The comments around the operator, and those after the arrow. */
  atOperator: Gap;
  atArrow: Gap;
  /** Without any parentheses. */
  body: Span;
}

/**
 * - `line`: all on one line.
 * - `callback`: one step, whose braces open on its line and close like a last argument's.
 * - `open`: a step to a line.
 */
export type Form = "line" | "callback" | "open";

export interface Steps extends Span {
  steps: Step[];
  endsInBraces: boolean;
  /** The first that the printer can fit is taken. The last is always `open`. */
  forms: Form[];
}

export const functionsInOrder = (layout: Layout): FunctionLiteral[] =>
  [...layout.functions.values()].toSorted((a, b) => a.start - b.start);

/** Outer ones come first. */
export function findSteps(outline: Outline): Steps[] {
  const layout = outline.layout!;
  const candidates = outline.chains.filter((chain) => endsInFunction(chain, layout));
  if (candidates.length === 0) return [];
  const nodes = new Map(operatorTrees(outline).topDown.map((node) => [node.link.start, node]));
  const ordinals = new Map(functionsInOrder(layout).map((literal, index) => [literal, index]));

  const untaken = new Map<number, Step>();
  for (const chain of candidates.toReversed()) {
    const node = nodes.get(chain.links.at(-1)!.start)!;
    const literal = layout.functionAt(chain.operands.at(-1)!)!;
    const body = layout.unwrap(literal.body);
    const operatorGap = { ...layout.between(node.leafBefore, literal), end: literal.start };
    untaken.set(literal.start, {
      chain,
      node,
      literal,
      ordinal: ordinals.get(literal)!,
      atOperator: readGap(outline, operatorGap, node.link),
      atArrow: readGap(outline, { start: literal.arrow.end, end: body.start }, literal.arrow),
      body,
    });
  }
  const bySpan = new Map([...untaken.values()].map((step) => [keyOf(step.chain), step]));

  const found: Steps[] = [];
  for (const first of untaken.values()) {
    if (!mayRunOn(first, layout)) continue;
    const steps = [first];
    for (let next; (next = bySpan.get(keyOf(steps.at(-1)!.body)));) {
      untaken.delete(next.literal.start);
      steps.push(next);
    }
    found.push(withForms(outline, steps));
  }
  return found;
}

/** Chains whose last function keeps its parentheses beside an earlier one, and has a block for a body. */
export function chainsOfCallbacks({ source, chains, layout }: Outline): Chain[] {
  return chains.filter(({ links, operands, end }) => {
    const { operator } = links.at(-1)!;
    const last = layout!.functionAt(operands.at(-1)!);
    return (
      last &&
      isDeclared(operator) &&
      operator.associativity !== "none" &&
      operands.slice(0, -1).some((operand) => layout!.functionAt(operand)) &&
      isTall(source, last.body) &&
      layout!.commentsIn({ start: last.end, end }).length === 0
    );
  });
}

/** Braces that the printer keeps on lines of their own. */
const isTall = (source: string, { start, end }: Span): boolean =>
  /^\{\s*?\n/.test(source.slice(start, end));

const keyOf = ({ start, end }: Span): string => `${start} ${end}`;

/** Beside a function that needs parentheses, the last keeps its own. */
function endsInFunction({ links, operands }: Chain, layout: Layout): boolean {
  const first = operands.findIndex((operand) => layout.functionAt(operand));
  return first === links.length && isDeclared(links.at(-1)!.operator);
}

function rootOf({ node, chain }: Step): OperatorNode {
  let root = node;
  while (root.parent && root.parent.start >= chain.start && root.parent.end <= chain.end)
    root = root.parent;
  return root;
}

/** Whether nothing that follows the chain would become part of a function without parentheses. */
function mayRunOn(step: Step, layout: Layout): boolean {
  const { chain, literal } = step;
  const root = rootOf(step);
  if (root.parent) return needsParentheses(root);
  if (chain.context & Context.TernaryBranch && literal.hasReturnType) return false;
  return !root.isAwaited && !layout.closedEnds.has((root.parentheses.at(-1) ?? chain).end);
}

function withForms({ source, layout }: Outline, steps: Step[]): Steps {
  const [first, last] = [steps[0], steps.at(-1)!];
  const isOnNewLine = ({ literal, body }: Step): boolean =>
    source.slice(literal.arrow.end, body.start).includes("\n");
  const braces = layout!.braces.get(last.body.start);
  const isBodyTall = isTall(source, last.body);
  const hasComment = last.atArrow.comments.length > 0 || breaksLine(last.atOperator);
  const endsInBraces =
    braces?.end === last.body.end &&
    (braces.isBlock || (isBodyTall && !isOnNewLine(last) && !hasComment));

  const isOpen = steps.some((step) =>
    step === last && endsInBraces
      ? hasComment
      : breaksLine(step.atOperator) || breaksLine(step.atArrow) || isOnNewLine(step),
  );
  const forms: Form[] = [];
  if (!isOpen && !(endsInBraces && isBodyTall)) forms.push("line");
  if (!isOpen && endsInBraces && steps.length === 1 && canPassAsCall(first, source, layout!))
    forms.push("callback");
  const { start, end } = first.chain;
  return { start, end, steps, endsInBraces, forms: [...forms, "open"] };
}

/** The callback form shows the printer a call, which needs fewer parentheses than a chain does. */
function canPassAsCall(step: Step, source: string, layout: Layout): boolean {
  const { chain, atOperator, literal } = step;
  const around = rootOf(step).parentheses.at(-1);
  return (
    (!around || layout.groups.get(around.start)!.isWhole) &&
    atOperator.comments.length +
      layout.commentsIn({ start: literal.end, end: chain.end }).length ===
      0 &&
    (chain.links.length === 1
      ? !/^\(*-?\d/.test(source.slice(chain.start, chain.operands[0].end))
      : !layout.groups.has(chain.operands.at(-2)!.start))
  );
}
