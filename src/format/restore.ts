// Takes the disguise off the printer's result. Printing keeps operators in order, so the n-th
// operator of the result is the n-th of the disguise.
import type { Document } from "../document/document.ts";
import { breaksLine, commentLines, withInline } from "../document/gaps.ts";
import { Reflow } from "../document/reflow.ts";
import { leadsLine, operatorTrees, type OperatorNode } from "../document/trees.ts";
import { isDeclared, isPipe, isPipeLast } from "../scope/operator.ts";
import {
  applyEdits,
  bracketsOf,
  inParentheses,
  insertion,
  removal,
  replacement,
  type Edit,
} from "../text/edits.ts";
import type { Span } from "../text/lines.ts";
import { isFaithful, isInBrackets, isInCall, type Disguise } from "./disguise.ts";
import { restoreForms } from "./forms.ts";
import type { Expected } from "./misreadings.ts";
import { breaksAt, breaksForOverflow, type ShownAs } from "./overflow.ts";
import { isRun, type Joint, type Run, type Runs } from "./runs.ts";

export interface Restored {
  text: string;
  /** False if the pass only prepared the source, with line breaks or parentheses. */
  isLaidOut: boolean;
  /** For `mendMisreadings`, where the text is a new layout. */
  toMend?: { expected: Expected[]; edits: Edit[] };
}

/** Undefined where the printer's result does not have the source's operators. */
export function restore(
  printed: string,
  before: Document,
  { runs, nodes: inSource }: Runs,
  disguise: Disguise,
): Restored | undefined {
  const { doubled, bracketed, aliases } = disguise;
  const document = before.withSource(printed, { ignoreAnnotations: true });
  const printedNodes = operatorTrees(document).inTextOrder;
  // In uncurried mode, ReScript 11 prints each `|>` that it sees as a call.
  const isRespelt = !printedNodes.some(({ link }) => isPipeLast(link.operator));
  const disguised = new Set(runs.flatMap(({ joints }) => joints.map(({ node }) => node)));
  const nodes = inSource.filter(
    (node) => disguised.has(node) || !(isRespelt && isPipeLast(node.link.operator)),
  );
  if (document.parseErrors.length > 0 || printedNodes.length !== nodes.length + doubled.size)
    return undefined;
  let next = 0;
  const pairs = new Map(
    nodes.map((node) => [
      node,
      { first: printedNodes[doubled.has(node) ? next++ : next], own: printedNodes[next++] },
    ]),
  );
  const shown: ShownAs = (node) => pairs.get(node)!;

  const breaks = breaksForOverflow(before, runs, document, shown);
  if (breaks.length > 0) return { text: applyEdits(before.source, breaks), isLaidOut: false };

  const reflow = new Reflow(document);
  restoreForms(reflow, aliases);
  for (const { node, side, term } of bracketed) {
    const array = side === "before" ? shown(node).first.leafBefore : shown(node).own.leafAfter;
    const [opener, closer] = bracketsOf(array);
    if (term) restoreTerm(reflow, array, term, shown);
    else {
      reflow.add(replacement(opener, "("), replacement(closer, ")"));
      reflow.dropCommaBefore(closer.start);
    }
  }
  for (const run of runs) restoreParentheses(reflow, run, shown);
  const gaps = new Map<OperatorNode, Span>();
  for (const run of runs)
    for (const joint of run.joints) gaps.set(joint.node, restoreJoint(reflow, run, joint, shown));
  const edits = reflow.finish([...aliases.occurrences(printed)]);
  const text = applyEdits(printed, edits);
  // An unchanged file is the usual case, and needs no check that it is still read correctly.
  if (text === before.source) return { text, isLaidOut: true };
  const expected = nodes.map((node) => ({
    gap: gaps.get(node) ?? shown(node).own.link,
    tree: shown(node).own.root,
  }));
  return { text, isLaidOut: true, toMend: { expected, edits } };
}

/** Takes the brackets off a sum's first term. If it is itself broken, it keeps the indent that they gave. */
function restoreTerm(reflow: Reflow, array: Span, term: Run, shown: ShownAs): void {
  const { document } = reflow;
  const start = reflow.endOfSpaceAfter(array.start + 1);
  const { end } = shown(term.joints.at(-1)!.node).own;
  const isBroken = term.joints.some(({ node }) => breaksAt(document, shown(node)));
  if (reflow.lineBreakIn({ start: array.start, end: start }) && !isBroken)
    reflow.indent({ start, end }, -2);
  reflow.join({ start: array.start, end: start });
  reflow.join({ start: end, end: array.end });
}

function restoreParentheses(reflow: Reflow, run: Run, shown: ShownAs): void {
  const { top, outer, joints, hasParentheses } = run;
  const printed = joints
    .flatMap(({ node }) => [shown(node).first, shown(node).own])
    .reduce((widest, node) =>
      node.start <= widest.start && node.end >= widest.end ? node : widest,
    );
  if (!outer) {
    // `await a->m(b)` awaits the whole pipe, but `await a ⊕ b` only `a`, so add parentheses.
    if (hasParentheses || (printed.isAwaited && !top.isAwaited))
      reflow.add(...inParentheses(printed));
  } else if (!isInCall(run) && !isInBrackets(run)) {
    const isPrintersChoice = [top, top.parent!].every(
      ({ link }) => !isDeclared(link.operator) || isFaithful(link.operator),
    );
    const [pair] = printed.parentheses;
    if (hasParentheses && !pair) reflow.add(...inParentheses(printed));
    if (pair && !hasParentheses && !(isPrintersChoice && !run.isPipeline))
      reflow.add(...bracketsOf(pair).map(removal));
  }
}

/** Puts one symbol back. It gives the span between its operands in the printed text. */
function restoreJoint(reflow: Reflow, run: Run, joint: Joint, shown: ShownAs): Span {
  const { node, gap, operand } = joint;
  const { operator } = node.link;
  const { first, own } = shown(node);
  const start = reflow.document.endOfCodeBefore(first.link.start);
  const isCall = run.isPipeline && !isPipe(operator);
  const call = isCall ? reflow.document.layout.calls.get(own.leafAfter.start) : undefined;
  // The printer writes `m(())` as `m()`, so that call keeps its parentheses too.
  const argument = joint.isEnclosed ? undefined : call?.arguments[0];
  const end = argument?.start ?? call?.name.end ?? reflow.endOfSpaceAfter(own.link.end);

  if (run.isPipeline && leadsLine(operator)) {
    const lineBreak = reflow.lineBreakIn({ start, end: own.link.start });
    const lineEnd = reflow.startOfSpaceBefore(first.link.start);
    reflow.add(insertion(lineEnd, commentLines(gap, lineBreak ?? "")));
    if (first !== own) reflow.join({ start: lineEnd, end: first.leafAfter.end });
    // Comments that the printer moved out of the operand go above the symbol, not after it.
    const symbol = { start: own.link.start, end: call ? end : own.link.end };
    const moved = reflow.commentsIn(symbol).map((one) => one + reflow.lineBreakAt(symbol.start));
    const text = withInline(gap, operator.symbol);
    const spaced = text === "->" ? text : `${lineBreak ? "" : " "}${text} `;
    reflow.add(replacement(symbol, moved.join("") + spaced));
  } else {
    // The symbol stays on its left operand's line. Line comments that the printer moved go after.
    const moved = reflow.commentsIn({ start, end });
    const [lines, blocks] = ["//", "/*"].map((opener) =>
      moved.filter((one) => one.startsWith(opener)),
    );
    const all = { ...gap, ownLines: [...lines, ...gap.ownLines] };
    const after = { start: first.link.end, end: reflow.endOfSpaceAfter(first.link.end) };
    const space =
      reflow.lineBreakIn(after) ?? (breaksLine(all) ? reflow.lineBreakAt(start, 2) : " ");
    const head = ["", ...blocks, ...gap.before, operator.symbol].join(" ");
    const text = head + commentLines(all, space) + space + [...gap.after, ""].join(" ");
    reflow.add(replacement({ start, end }, text));
  }
  if (call && !argument) reflow.dropCommaBefore(call.end - 1);
  if (!call || !argument) return { start, end };
  // An operand that is itself a broken chain keeps the indent that it had as an argument.
  const staysIn =
    isRun(operand) && operand.joints.some((inner) => breaksAt(reflow.document, shown(inner.node)));
  if (reflow.lineBreakIn({ start: call.start, end }) && !staysIn) reflow.indent(argument, -2);
  reflow.join({ start: argument.end, end: call.end });
  return { start, end };
}
