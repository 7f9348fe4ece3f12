// Takes the disguise off the printer's result. Printing keeps operators in order, so the n-th
// operator of the result is the n-th of the disguise.
import type { Outline } from "../rewrite/outline.ts";
import { operatorTrees, parenthesesOf, type OperatorNode } from "../rewrite/trees.ts";
import { isDeclared } from "../scope/operator.ts";
import { recognise } from "../syntax/recognise.ts";
import { applyEdits, inParentheses, insertion, removal, replacement } from "../text/edits.ts";
import { endOfCodeBefore, Reflow } from "../syntax/reflow.ts";
import type { Span } from "../text/lines.ts";
import { isFaithful, isInBrackets, isInCall, type Disguise } from "./disguise.ts";
import { restoreForms } from "./forms.ts";
import { breaksLine, commentLines } from "./gaps.ts";
import { keepReading } from "./misreadings.ts";
import { misfits } from "./misfits.ts";
import { isPipe, leadsLine } from "../syntax/operators.ts";
import { isRun, type Joint, type Run, type Runs } from "./runs.ts";

/** An operator as printed. `first` is the extra one before it, where there is one. */
export interface Shown {
  first: OperatorNode;
  own: OperatorNode;
}

export type ShownAs = (node: OperatorNode) => Shown;

/** `isLaidOut` is false for the source with more line breaks, which is to be printed anew. */
export type Pass = { text: string; isLaidOut: boolean };

/** Undefined where the printer's result does not have the source's operators. */
export function restore(
  printed: string,
  source: Outline,
  { runs, nodes }: Runs,
  disguise: Disguise,
): Pass | undefined {
  const findings = recognise(printed, { layout: true, ignoreAnnotations: true });
  const printedNodes = operatorTrees(findings).inTextOrder;
  if (findings.problems.length > 0 || printedNodes.length !== nodes.length + disguise.doubled.size)
    return undefined;
  const doubled = new Set([...disguise.doubled].map(({ node }) => node));
  let next = 0;
  const all = nodes.map((node) => ({
    first: printedNodes[doubled.has(node) ? next++ : next],
    own: printedNodes[next++],
  }));
  const shown: ShownAs = ({ index }) => all[index];

  const breaks = misfits(source, runs, disguise, findings, shown);
  if (breaks.length > 0) return { text: applyEdits(source.source, breaks), isLaidOut: false };

  const reflow = new Reflow(findings);
  restoreForms(reflow, disguise.aliases);
  for (const { node, side } of disguise.bracketed) {
    const { first, own } = shown(node);
    roundBrackets(reflow, side === "before" ? first.leafBefore : own.leafAfter);
  }
  for (const run of runs) restoreParentheses(reflow, run, shown);
  for (const run of runs)
    for (const joint of run.joints) restoreJoint(reflow, run, joint, shown, disguise);
  const edits = reflow.finish([...disguise.aliases.occurrences(printed)]);
  const text = applyEdits(printed, edits);
  // The usual case, of a file that was formatted already, is known to read as it should.
  if (text === source.source) return { text, isLaidOut: true };
  const expected = nodes.map((node) => ({
    gap: {
      start: endOfCodeBefore(findings, shown(node).first.link.start),
      end: shown(node).own.leafAfter.start,
    },
    tree: {
      start: shown(node.root.first).first.leafBefore.start,
      end: shown(node.root).own.root.end,
    },
  }));
  return { text: keepReading(text, expected, edits), isLaidOut: true };
}

/** The printed node that covers the whole run. */
export function shownRun({ joints }: Run, shown: ShownAs): OperatorNode {
  const nodes = joints.flatMap(({ node }) => [shown(node).first, shown(node).own]);
  return nodes.reduce((top, node) => (node.start <= top.start && node.end >= top.end ? node : top));
}

function restoreParentheses(reflow: Reflow, run: Run, shown: ShownAs): void {
  const { top, outer, hasParentheses } = run;
  const printed = shownRun(run, shown);
  if (!outer) {
    // `await` takes in a pipe, but not what the pipe stands for.
    if (hasParentheses || (printed.isAwaited && !top.isAwaited))
      reflow.add(...inParentheses(printed));
  } else if (!isInCall(run) && !isInBrackets(run)) {
    const isHabit = [top, top.parent!].every(
      ({ link }) => !isDeclared(link.operator) || isFaithful(link.operator),
    );
    const [pair] = printed.parentheses;
    if (hasParentheses && !pair) reflow.add(...inParentheses(printed));
    if (pair && !hasParentheses && !(isHabit && !run.isPipeline))
      reflow.add(...parenthesesOf(pair).map(removal));
  }
}

function roundBrackets(reflow: Reflow, array: Span): void {
  const [opener, closer] = parenthesesOf(array);
  reflow.add(replacement(opener, "("), replacement(closer, ")"));
  reflow.dropCommaBefore(closer.start);
}

function restoreJoint(
  reflow: Reflow,
  run: Run,
  joint: Joint,
  shown: ShownAs,
  disguise: Disguise,
): void {
  const { node, gap } = joint;
  const { operator } = node.link;
  const { first, own } = shown(node);
  const { source, layout } = reflow.findings;
  const commentsIn = (span: Span): string[] =>
    layout!.commentsIn(span).map(({ start, end }) => source.slice(start, end).trimEnd());
  const leftEnd = endOfCodeBefore(reflow.findings, first.link.start);
  const call =
    run.isPipeline && !isPipe(operator) ? layout!.calls.get(own.leafAfter.start) : undefined;
  const symbol = [...gap.before, operator.symbol, ...gap.after].join(" ");
  const space = isPipe(operator) && gap.after.length === 0 ? "" : " ";

  if (run.isPipeline && leadsLine(operator)) {
    const lineBreak = reflow.lineBreakIn({ start: leftEnd, end: own.link.start });
    const lineEnd = reflow.startOfSpaceBefore(first.link.start);
    reflow.add(insertion(lineEnd, commentLines(gap, lineBreak ?? "")));
    if (first !== own) reflow.join({ start: lineEnd, end: first.leafAfter.end });
    const lead = lineBreak !== undefined || symbol === "->" ? "" : " ";
    reflow.add(replacement(own.link, lead + symbol + space));
  } else {
    const end = reflow.endOfSpaceAfter(own.link.end);
    const after = { start: first.link.end, end: first === own ? end : first.leafAfter.start };
    // The symbol stays on its operand's line, so line comments that the printer moved here follow it.
    const moved = commentsIn({ start: leftEnd, end });
    const isLine = (comment: string): boolean => comment.startsWith("//");
    const comments = { ...gap, ownLines: [...moved.filter(isLine), ...gap.ownLines] };
    const lineBreak =
      reflow.lineBreakIn(after) ?? (breaksLine(comments) ? reflow.lineBreakAt(leftEnd, 2) : " ");
    const head = ["", ...moved.filter((one) => !isLine(one)), ...gap.before, operator.symbol].join(
      " ",
    );
    const tail = lineBreak + [...gap.after, ""].join(" ");
    reflow.add(
      replacement({ start: leftEnd, end }, head + commentLines(comments, lineBreak) + tail),
    );
  }
  if (!call) return;

  const [argument] = call.arguments;
  // The printer writes `m(())` as `m()`.
  if (!argument || disguise.enclosed.has(joint)) {
    reflow.add(removal(call.name));
    return reflow.dropCommaBefore(call.end - 1);
  }
  const opener: Span = { start: call.start, end: argument.start };
  // A tighter chain that breaks keeps the indent that it had as an argument.
  const staysIn = isRun(joint.operand) && isBrokenAsShown(reflow, joint.operand, shown);
  if (reflow.lineBreakIn(opener) !== undefined && !staysIn) reflow.indent(argument, -2);
  // Comments that the printer moved out of the operand must not part it from a symbol that begins a line.
  const before = commentsIn(opener)
    .map((comment) => comment + reflow.lineBreakAt(own.link.start))
    .join("");
  if (leadsLine(operator)) reflow.add(insertion(own.link.start, before), removal(opener));
  else reflow.join(opener);
  reflow.join({ start: argument.end, end: call.end });
}

function isBrokenAsShown(reflow: Reflow, { joints }: Run, shown: ShownAs): boolean {
  return joints.some(({ node }) => {
    const { first, own } = shown(node);
    return (
      reflow.lineBreakIn({ start: first.leafBefore.end, end: own.leafAfter.start }) !== undefined
    );
  });
}
