// Carries out `@@infix.add` and `@@infix.remove`. The formatter tidies the result, and checks it.
import { layOut, type Outline, type Use } from "../rewrite/outline.ts";
import { annotationRemoval, callEdits } from "../rewrite/calls.ts";
import type { DeclaredOperator } from "../scope/operator.ts";
import { isReplaceable } from "../scope/scope.ts";
import { applyEdits, removal, type Edit } from "../text/edits.ts";
import { Lines, type Span } from "../text/lines.ts";
import { problem, quote, type Problem } from "../text/problem.ts";
import { findCandidates, operatorEdits } from "./calls-to-operators.ts";

const isAdded = ({ annotation }: DeclaredOperator): boolean =>
  annotation.instruction?.value === "add";
const isRemoved = ({ annotation }: DeclaredOperator): boolean =>
  annotation.instruction?.value === "remove";

/** Gives the same outline back where there is nothing to do, and a problem where it must not be done. */
export function convert(outline: Outline): Outline | Problem {
  const refusal = refusalOf(outline);
  if (refusal) return refusal;
  // Removing comes first, so that one run can take a function from one symbol to another.
  return [removeEdits, addEdits].reduce((current, editsOf) => {
    const edits = editsOf(current);
    return edits.length > 0 ? layOut(applyEdits(current.source, edits)) : current;
  }, outline);
}

/**
 * A use of an added operator that is valid ReScript without it: `a + b`, but also `x<-1`, or a line
 * that starts with the symbol.
 */
function capturedUse({ source, uses, annotations }: Outline): Use | undefined {
  const added = uses.filter(({ operator }) => isAdded(operator));
  const replacing = added.find(({ operator }) => isReplaceable(operator.symbol));
  if (replacing) return replacing;
  const firstUses = new Map(added.toReversed().map((use) => [use.operator, use]));
  return [...firstUses.values()].find(({ operator }) => {
    const item = annotations.find(({ start }) => start === operator.annotation.start)!;
    const { problems } = layOut(applyEdits(source, annotationRemoval(source, item)));
    // Another annotation may name its level.
    return problems.every(({ code }) => code === "invalid-option");
  });
}

function refusalOf(outline: Outline): Problem | undefined {
  const { source, operators } = outline;
  const lineOf = ({ start }: Span): number => new Lines(source).lineOf(start) + 1;
  const captured = capturedUse(outline);
  if (captured) {
    const { symbol, annotation } = captured.operator;
    return problem(
      "unsafe-format",
      captured.link,
      `The \`@@infix.add\` on line ${lineOf(annotation)} replaces ${quote(symbol)}, so this use ` +
        `would come to call ${quote(annotation.target.value)}. The file is left as it is.`,
      "Choose another symbol, or move the annotation below this use or into a module without any. " +
        "If this use is meant to call the function, write it as a call for now.",
    );
  }
  const dependent = operators.find(
    (operator) =>
      operator.anchor?.annotation?.instruction?.value === "remove" && !isRemoved(operator),
  );
  if (!dependent) return undefined;
  const removed = quote(dependent.anchor!.symbol);
  return problem(
    "unsafe-format",
    dependent.annotation.placement!.anchor,
    `${removed} cannot be removed: the annotation of ${quote(dependent.symbol)}, on line ` +
      `${lineOf(dependent.annotation)}, names its level. The file is left as it is.`,
    `Name another operator in place of ${removed} there.`,
  );
}

function addEdits(outline: Outline): Edit[] {
  const added = outline.operators.filter(isAdded);
  if (added.length === 0) return [];
  const candidates = findCandidates(outline).filter(({ operator }) => isAdded(operator));
  // The formatter takes away whichever of the parentheses are not needed.
  const parentheses = { whole: true, left: true, right: true };
  return [
    ...added.map(({ annotation }) => removal(annotation.instruction!)),
    ...candidates
      .filter(({ call }, index) => call !== candidates[index - 1]?.call)
      .flatMap((candidate) => operatorEdits(outline, candidate, parentheses)),
  ];
}

function removeEdits(outline: Outline): Edit[] {
  const { source, operators, annotations, uses } = outline;
  const starts = new Set(operators.filter(isRemoved).map(({ annotation }) => annotation.start));
  const deletions = annotations
    .filter(({ start }) => starts.has(start))
    .flatMap((item) => {
      const rest = /^[ \t]*\n/.exec(source.slice(item.end, item.end + 200));
      const isAlone =
        rest &&
        source.slice(source.lastIndexOf("\n", item.start) + 1, item.start).trim() === "" &&
        outline.layout!.commentsIn(item).length === 0;
      const edits = annotationRemoval(source, item);
      if (!isAlone) return edits;
      // Its lines go too.
      const { start, text } = edits.pop()!;
      return [...edits, { start, end: item.end + rest[0].length, text: text.trim() }];
    });
  return [
    ...deletions,
    ...callEdits(
      outline,
      uses.filter(({ operator }) => isRemoved(operator)),
    ),
  ];
}
