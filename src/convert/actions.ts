// The editor's two conversions, of one call or one use. No formatter follows, so they are tidy.
import { outlineOf, type Outline, type Use } from "../rewrite/outline.ts";
import { callEdits } from "../rewrite/calls.ts";
import { parenthesesOf } from "../rewrite/trees.ts";
import { isGroup } from "../syntax/operands.ts";
import { operandsOf } from "../syntax/uses.ts";
import { applyEdits, offsetsAfter, removal, type Edit } from "../text/edits.ts";
import { touches, type Span } from "../text/lines.ts";
import { findCandidates, operatorEdits, type Candidate } from "./candidates.ts";

export interface Action {
  title: string;
  edits: Edit[];
}

/** The outline must have been made with `layout`. */
export function conversionsAt(outline: Outline, offset: number): Action[] {
  if (outline.problems.length > 0 || outline.operators.length === 0) return [];
  const use = outline.uses.find(({ link }) => touches(link, offset));
  if (use) {
    const what = use.operator.annotation.form === "constant" ? "its name" : "a call";
    return [{ title: `Replace with ${what}`, edits: asCall(outline, use) }];
  }

  // Inside a callback's body, the cursor is no longer on the call.
  const isOn = ({ call }: Candidate): boolean =>
    touches(call, offset) &&
    !call.arguments.some((argument) => {
      const body = outline.layout!.functionAt(argument)?.body;
      return body && touches(body, offset);
    });
  const here = findCandidates(outline).filter(isOn);
  const innermost = Math.max(...here.map(({ call }) => call.start));
  return here
    .filter(({ call }) => call.start === innermost)
    .flatMap((candidate) => {
      const edits = asOperator(outline, candidate);
      return edits ? [{ title: `Use ${candidate.operator.symbol}`, edits }] : [];
    });
}

/** The ways to put parentheses, fewest first. */
const CHOICES = [0, 1, 2, 4, 3, 5, 6, 7].map((bits) => ({
  whole: (bits & 1) !== 0,
  operands: [(bits & 2) !== 0, (bits & 4) !== 0],
}));

/** Takes the first choice in which the operator gets exactly the call's arguments. */
function asOperator(outline: Outline, candidate: Candidate): Edit[] | undefined {
  const { operands, operator } = candidate;
  for (const { whole, operands: wrapped } of CHOICES) {
    const edits = operatorEdits(outline, candidate, {
      whole,
      operands: wrapped.slice(0, operands.length),
    });
    const moved = offsetsAfter(edits);
    const wanted = operands.map(({ start, end }, index) => {
      const more = Number(wrapped[index]);
      return { start: moved(start) - more, end: moved(start) + end - start + more };
    });
    const after = outlineOf(applyEdits(outline.source, edits));
    const isExact = after.uses.some(
      (use) =>
        use.operator.symbol === operator.symbol &&
        JSON.stringify(operandsOf(use)) === JSON.stringify(wanted),
    );
    if (isExact && after.problems.length === 0 && after.uses.length === outline.uses.length + 1)
      return edits;
  }
  return undefined;
}

function asCall(outline: Outline, use: Use): Edit[] {
  const { groups } = outline.layout!;
  const operands = operandsOf(use).filter(
    (operand) => isGroup(outline, operand) && !outline.source.startsWith("/**", operand.start + 1),
  );
  const around = [...groups.values()].find(
    ({ inner }) => inner.start === use.start && inner.end === use.end,
  );
  // Elsewhere, as in JSX, even a call may need them.
  const isOperand = outline.chains.some((chain) =>
    chain.operands.some(({ start, end }) => start === around?.start && end === around.end),
  );
  const needless = around && (around.isWhole || isOperand) ? [...operands, around] : operands;
  // Without a space, what they held would run into a word beside them.
  const isFree = ({ start, end }: Span): boolean =>
    !/\w/.test((outline.source[start - 1] ?? "") + (outline.source[end] ?? ""));
  return [
    ...callEdits(outline, [use]),
    ...needless.filter(isFree).flatMap(parenthesesOf).map(removal),
  ];
}
