// Sees to it that a layout never makes an operator look as if it were outside a function that it is
// in. Where the author's own brace does that, it stays as written, and so does the warning.
import type { Document } from "../document/document.ts";
import { Reflow } from "../document/reflow.ts";
import { isBlock, lastBodyOf, runOnsOf, type RunOn } from "../document/run-ons.ts";
import { LIMITS } from "../parser/limits.ts";
import { inBraces, replacement, type Edit } from "../text/edits.ts";
import { keyOf } from "../text/lines.ts";
import type { Run } from "./runs.ts";

/** Puts braces around a body such as `({…} <|> b)`, which would mislead once its parentheses go. */
export function guardingBraces(document: Document, runs: Run[]): Edit[] {
  const { chains, layout } = document;
  const steps = runs.flatMap(({ joints }) => joints.flatMap(({ step }) => step ?? []));
  if (steps.length === 0) return [];
  const firstOperands = new Map(
    chains.map((chain) => [keyOf(chain), layout.unwrap(chain.operands[0])]),
  );
  const misleading = misleadingBlocks(document);
  return steps.flatMap((literal) => {
    const body = lastBodyOf(document, literal);
    let first = firstOperands.get(keyOf(layout.unwrap(body)));
    while (first && firstOperands.has(keyOf(first))) first = firstOperands.get(keyOf(first));
    const needsGuard = first && isBlock(document, first) && !misleading.has(first.start);
    return needsGuard ? inBraces(body) : [];
  });
}

export const misleadingBlocks = (document: Document): Set<number> =>
  new Set(runOnsOf(document).flatMap(({ block }) => block?.start ?? []));

/** The last touch to a layout, since the printer knows nothing of how these should stand. */
export function withRunOnsSettled(laidOut: Document): Document {
  let document = laidOut;
  // Moving one function's lines moves those of the functions in it, so each round takes the outer ones.
  for (let rounds = 0; rounds < LIMITS["levels of nesting"]; rounds++) {
    const reflow = new Reflow(document);
    let reach = 0;
    for (const runOn of runOnsOf(document))
      if (runOn.link.start >= reach)
        reach = (runOn.block ? raiseBrace : indentLines)(reflow, runOn) ?? reach;
    if (reach === 0) break;
    document = document.edited(reflow.finish());
  }
  return document;
}

/** Moves the body's opening brace to the arrow's line. Gives the end of what has moved. */
function raiseBrace(reflow: Reflow, { literal, block }: RunOn): number | undefined {
  const gap = { start: reflow.startOfSpaceBefore(block!.start), end: block!.start };
  if (!reflow.lineBreakIn(gap) || !reflow.document.source.endsWith("=>", gap.start))
    return undefined;
  const shift = reflow.lineBreakAt(gap.start).length - reflow.lineBreakAt(gap.end).length;
  reflow.indent({ start: gap.end, end: literal.end }, shift);
  reflow.add(replacement(gap, " "));
  return literal.end;
}

/** Indents the rest of the function. Gives the end of what has moved. */
function indentLines(reflow: Reflow, { literal, link, leftEnd, column }: RunOn): number {
  const indent = reflow.lineBreakAt(link.start).length - "\n".length;
  reflow.indent({ start: leftEnd, end: literal.end }, column! + 2 - indent);
  return literal.end;
}
