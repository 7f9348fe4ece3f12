// Takes the disguise off the printer's result. Printing keeps operators in order, so the n-th
// operator of the result is the n-th of the source.
import {
  needsParentheses,
  operatorTrees,
  parenthesesOf,
  type OperatorNode,
} from "../rewrite/trees.ts";
import type { Findings } from "../syntax/findings.ts";
import { recognise } from "../syntax/recognise.ts";
import {
  applyEdits,
  inParentheses,
  insertion,
  removal,
  replacement,
  type Edit,
} from "../text/edits.ts";
import type { Span } from "../text/lines.ts";
import { rescueComments } from "./comments.ts";
import type { Disguise } from "./disguise.ts";
import { afterOperator, breaksLine, type Gap } from "./gaps.ts";
import { keepReading } from "./misreadings.ts";
import { isAndInOr } from "./substitutes.ts";

/** An operator as printed. Where an operand was added to break the line, `link` takes that in. */
export type Shown = Pick<OperatorNode, "leafBefore" | "leafAfter"> & { link: Span };

/** Undefined where the printer's result does not have the source's operators. */
export function restore(printed: string, source: Findings, disguise: Disguise): string | undefined {
  const { trees, substitutes, gaps, steps, aliases, breaker } = disguise;
  const findings = recognise(printed, { layout: true, ignoreAnnotations: true });
  const printedNodes = operatorTrees(findings).inTextOrder;
  const shown: Shown[] = [];
  const addedOperand = new RegExp(`\\{\\s*${breaker}`, "y");
  const sourceIndex = printedNodes.map(({ link, leafBefore, leafAfter }) => {
    addedOperand.lastIndex = leafBefore.start;
    const first = addedOperand.test(printed) ? shown.pop()! : { link, leafBefore };
    return (
      shown.push({
        link: { start: first.link.start, end: link.end },
        leafBefore: first.leafBefore,
        leafAfter,
      }) - 1
    );
  });
  if (findings.problems.length > 0 || shown.length !== trees.inTextOrder.length) return undefined;

  // The printer's parentheses, by the first and last operator inside them.
  const unclaimed = new Map<string, Span[]>();
  for (const { index, first, last, parent, parentheses } of printedNodes) {
    const isDisguised = substitutes.has(trees.inTextOrder[sourceIndex[index]]);
    if (isDisguised && parent && parentheses.length > 0)
      unclaimed.set(`${sourceIndex[first.index]} ${sourceIndex[last.index]}`, parentheses);
  }
  const extentOf = ({ first, last }: OperatorNode): Span => ({
    start: shown[first.index].leafBefore.start,
    end: shown[last.index].leafAfter.end,
  });

  const edits: Edit[] = rescueComments(source, disguise, findings, shown);
  const gapEnds = new Set<number>();
  for (const [node, { isFaithful }] of substitutes) {
    const { link, leafBefore } = shown[node.index];
    const { operator } = node.link;
    const gap = gaps.get(node);
    edits.push(
      ...(gap
        ? withComments(printed, link, operator.symbol, gap, breaker)
        : [replacement(link, operator.symbol)]),
    );
    if (gap) gapEnds.add(edits.at(-1)!.end);
    // `await` would take in an operator of the pipe's level, which its substitute did not show.
    const isAtPipeLevel = operator.level.isBuiltIn && operator.model === "->";
    if (isAtPipeLevel && printed.startsWith("await ", leafBefore.start))
      edits.push(...inParentheses(leafBefore));
    if (!node.parent) continue;
    // Parentheses for the reader's sake would have to take in a step's whole function.
    const isFree = !steps.has(node.last.link.start);
    const isWanted = needsParentheses(node) || (isFree && isAndInOr(node));
    // The printer has more such habits, which hold where it saw the real levels.
    const isHabit = isFree && isFaithful && substitutes.get(node.parent)!.isFaithful;
    const key = `${node.first.index} ${node.last.index}`;
    if ((isWanted || isHabit) && !unclaimed.delete(key) && isWanted)
      edits.push(...inParentheses(extentOf(node)));
  }
  for (const one of [...unclaimed.values()].flat().flatMap(parenthesesOf)) edits.push(removal(one));
  for (const occurrence of aliases.occurrences(printed)) edits.push(occurrence);
  for (const { 0: stray, index: start } of printed.matchAll(new RegExp(`//${breaker}\\s*`, "g"))) {
    if (!gapEnds.has(start + stray.length))
      edits.push(removal({ start, end: start + stray.length }));
  }

  const text = applyEdits(printed, edits);
  // The usual case, of a file that was formatted already, is known to read as it should.
  if (text === source.source) return text;
  const operators = trees.inTextOrder.map((node) => ({
    start: shown[node.index].link.start,
    tree: extentOf(node.root),
  }));
  return keepReading(text, operators, edits);
}

function withComments(
  printed: string,
  link: Span,
  symbol: string,
  gap: Gap,
  breaker: string,
): Edit[] {
  const following = new RegExp(`\\s*(//${breaker}\\s*)?`, "y");
  following.lastIndex = link.end;
  const end = link.end + following.exec(printed)![0].length;
  const line = printed.slice(printed.lastIndexOf("\n", link.start) + 1, link.start);
  const unbroken = breaksLine(gap) ? `\n${/^ */.exec(line)![0]}  ` : " ";
  // An added operand ends at the indent of its chain, whether or not the next has a line of its own.
  const space = printed.slice(link.start, end).match(/\n */g)?.at(-1) ?? unbroken;
  return [
    insertion(link.start, gap.before.map((text) => `${text} `).join("")),
    { start: link.start, end, text: symbol + afterOperator(gap, space) },
  ];
}
