// The editor's two conversions, of one call or one use. No formatter follows, so they are tidy.
import { analyse, type Analysis, type Use } from "../rewrite/analyse.ts";
import { callEdits } from "../rewrite/calls.ts";
import { parenthesesOf } from "../rewrite/trees.ts";
import { applyEdits, removal, type Edit } from "../text/edits.ts";
import { touches, type Span } from "../text/lines.ts";
import { findCandidates, operatorEdits, type Candidate } from "./calls-to-operators.ts";

export interface Action {
  title: string;
  edits: Edit[];
}

/** The analysis must have been made with `layout`. */
export function conversionsAt(analysis: Analysis, offset: number): Action[] {
  if (analysis.problems.length > 0 || analysis.operators.length === 0) return [];
  const use = analysis.uses.find(({ link }) => touches(link, offset));
  if (use) return [{ title: "Replace with a call", edits: asCall(analysis, use) }];

  // Inside a callback's body, the cursor is no longer on the call.
  const isOn = ({ call }: Candidate): boolean =>
    touches(call, offset) &&
    !call.arguments.some((argument) => {
      const body = analysis.layout!.functionAt(argument)?.body;
      return body && touches(body, offset);
    });
  const here = findCandidates(analysis).filter(isOn);
  const innermost = Math.max(...here.map(({ call }) => call.start));
  return here
    .filter(({ call }) => call.start === innermost)
    .flatMap((candidate) => {
      const edits = asOperator(analysis, candidate);
      return edits ? [{ title: `Use ${candidate.operator.symbol}`, edits }] : [];
    });
}

/** The ways to put parentheses, fewest first. */
const CHOICES = [0, 1, 2, 4, 3, 5, 6, 7].map((bits) => ({
  whole: (bits & 1) !== 0,
  left: (bits & 2) !== 0,
  right: (bits & 4) !== 0,
}));

/** Takes the first choice in which the operator gets exactly the call's arguments. */
function asOperator(analysis: Analysis, candidate: Candidate): Edit[] | undefined {
  const { left, right, start } = candidate;
  for (const parentheses of CHOICES) {
    const edits = operatorEdits(analysis, candidate, parentheses);
    const leftStart = start + edits[0].text.length;
    const rightEnd = leftStart + lengthOf(left) + edits[1].text.length + lengthOf(right);
    const after = analyse(applyEdits(analysis.source, edits));
    const isExact = after.uses.some(
      (use) =>
        use.start === leftStart - Number(parentheses.left) &&
        use.leftEnd === leftStart + lengthOf(left) + Number(parentheses.left) &&
        use.end === rightEnd + Number(parentheses.right),
    );
    if (isExact && after.problems.length === 0 && after.uses.length === analysis.uses.length + 1)
      return edits;
  }
  return undefined;
}

const lengthOf = ({ start, end }: Span): number => end - start;

function asCall(analysis: Analysis, use: Use): Edit[] {
  const { groups } = analysis.layout!;
  const operands = [
    { start: use.start, end: use.leftEnd },
    { start: use.rightStart, end: use.end },
  ].filter(
    ({ start, end }) =>
      groups.get(start)?.end === end && !analysis.source.startsWith("/**", start + 1),
  );
  const around = [...groups.values()].find(
    ({ inner }) => inner.start === use.start && inner.end === use.end,
  );
  // Elsewhere, as in JSX, even a call may need them.
  const isOperand = analysis.chains.some((chain) =>
    chain.operands.some(({ start, end }) => start === around?.start && end === around.end),
  );
  const needless = around && (around.isWhole || isOperand) ? [...operands, around] : operands;
  // Without a space, what they held would run into a word beside them.
  const isFree = ({ start, end }: Span): boolean =>
    !/\w/.test((analysis.source[start - 1] ?? "") + (analysis.source[end] ?? ""));
  return [
    ...callEdits(analysis, [use]),
    ...needless.filter(isFree).flatMap(parenthesesOf).map(removal),
  ];
}
