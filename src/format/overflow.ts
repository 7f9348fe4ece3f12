// Finds the chains that the printer could not fit on one line. Each gets one line break in the
// source, and the next pass lays it out as if its author had broken it.
import type { Document } from "../document/document.ts";
import type { OperatorNode } from "../document/trees.ts";
import { operandOnLine } from "../parser/grammar/operators.ts";
import { isPipe } from "../scope/operator.ts";
import { insertion, type Edit } from "../text/edits.ts";
import { contains, keyOf, matchAt, type Span } from "../text/lines.ts";
import type { Run } from "./runs.ts";
import { hasBlock, opensBracket, stepsByChain } from "./steps.ts";

/** Finds an operator in the printed text, as `own`. `first` is its extra copy if it was doubled. */
export type ShownAs = (node: OperatorNode) => { first: OperatorNode; own: OperatorNode };

export const breaksAt = ({ source }: Document, { first, own }: ReturnType<ShownAs>): boolean =>
  source.slice(first.leafBefore.end, own.leafAfter.start).includes("\n");

/** Breaks only the outermost chains, since those inside may fit once these are broken. */
export function breaksForOverflow(
  before: Document,
  runs: Run[],
  printed: Document,
  shown: ShownAs,
): Edit[] {
  const steps = stepsByChain(before, runs);
  const isTall = ({ start, end }: Span): boolean => printed.source.slice(start, end).includes("\n");
  const placeOfBreak = ({ joints, isPipeline, isBroken }: Run): number | false => {
    const { node, step, isEnclosed } = joints.at(-1)!;
    const call = printed.layout.calls.get(shown(node).own.leafAfter.start);
    const argument = call?.arguments[0];
    if (!isPipeline || isPipe(node.link.operator) || !argument) return false;
    if (!step) {
      const { start, end } = node.link;
      const isSpread = isTall({ start: call.start, end: argument.start });
      const mayLead = /\s/.test(before.source[end]) && operandOnLine(before.source, end);
      return joints.length === 1 && !isBroken && !isEnclosed && isSpread && (mayLead ? start : end);
    }
    const isOneOfMany = steps.has(keyOf(before.layout.unwrap(step.body)));
    if (isOneOfMany) return isTall(shown(node).own) && step.arrow.end;
    const literal = printed.layout.functionAt(argument);
    const isHugged = hasBlock(before, step) || (literal && opensBracket(printed.source, literal));
    return isTall(call) && !isHugged && !breaksAt(printed, shown(node)) && step.arrow.end;
  };
  const opened: Run[] = [];
  return runs.flatMap((run) => {
    const isInner = opened.some((outer) => contains(outer, run));
    const offset = !isInner && placeOfBreak(run);
    // Where the line breaks already, another break would change nothing.
    if (!offset || matchAt(/ *\n/y, before.source, offset)) return [];
    opened.push(run);
    return [insertion(offset, "\n")];
  });
}
