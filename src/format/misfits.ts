// Chains that were shown to the printer as whole lines, and did not fit. One line break in the
// source opens each, as if its author had done so.
import type { Outline } from "../rewrite/outline.ts";
import type { Findings } from "../syntax/findings.ts";
import { isPipe, operandOnLine } from "../syntax/operators.ts";
import { insertion, type Edit } from "../text/edits.ts";
import type { Span } from "../text/lines.ts";
import type { Disguise } from "./disguise.ts";
import type { ShownAs } from "./restore.ts";
import type { Run } from "./runs.ts";
import { hasBlock, opensBracket, stepsByChain, keyOf } from "./steps.ts";

/** Only of the outermost, since those inside may fit once these have their place. */
export function misfits(
  source: Outline,
  runs: Run[],
  { enclosed }: Disguise,
  printed: Findings,
  shown: ShownAs,
): Edit[] {
  const steps = stepsByChain(source, runs);
  const hasBreak = ({ start, end }: Span): boolean =>
    printed.source.slice(start, end).includes("\n");
  const found = runs.flatMap((run) => {
    const joint = run.joints.at(-1)!;
    const { node, step } = joint;
    const { first, own } = shown(node);
    const call = printed.layout!.calls.get(own.leafAfter.start);
    const argument = call?.arguments[0];
    if (!run.isPipeline || isPipe(node.link.operator) || !argument) return [];
    const isSpread = hasBreak({ start: call.start, end: argument.start });
    const at = (offset: number): Span & { offset: number } => ({
      start: run.start,
      end: run.end,
      offset,
    });
    if (!step) {
      const isWhole = run.joints.length === 1 && !run.isBroken && !enclosed.has(joint);
      const { start, end } = node.link;
      const mayLead = /\s/.test(source.source[end]) && operandOnLine(source.source, end);
      return isWhole && isSpread ? [at(mayLead ? start : end)] : [];
    }
    if (steps.has(keyOf(source.layout!.unwrap(step.body))))
      return hasBreak(own) ? [at(step.arrow.end)] : [];
    const isInPipeline = hasBreak({ start: first.leafBefore.end, end: own.link.start });
    const literal = printed.layout!.functionAt(argument);
    const fits =
      !hasBreak(call) ||
      hasBlock(source, step) ||
      (literal && opensBracket(printed.source, literal));
    return isInPipeline || fits ? [] : [at(step.arrow.end)];
  });
  const isInner = ({ start, end }: Span): boolean =>
    found.some(
      (other) => other.start <= start && end <= other.end && other.end - other.start > end - start,
    );
  return found.filter((misfit) => !isInner(misfit)).map(({ offset }) => insertion(offset, "\n"));
}
