// What a new annotation, or the loss of an old one, would do to the rest of a file.
import { annotationRemoval } from "../rewrite/calls.ts";
import { afterEdits, layOut, type Outline, type Use } from "../rewrite/outline.ts";
import type { DeclaredOperator } from "../scope/operator.ts";
import { isReplaceable } from "../scope/scope.ts";
import { endOfCodeBefore } from "../syntax/reflow.ts";
import { applyEdits, insertion, replacement } from "../text/edits.ts";
import { Lines, touches, type Span } from "../text/lines.ts";
import { problem, quote, type Problem } from "../text/problem.ts";

/** The file as it read before `operator` was declared, with every offset kept. */
function without({ source, annotations }: Outline, operator: DeclaredOperator): Outline {
  const item = annotations.find(({ start }) => start === operator.annotation.start)!;
  const blanks = annotationRemoval(source, item).map((edit) =>
    replacement(edit, edit.text.padEnd(edit.end - edit.start)),
  );
  return layOut(applyEdits(source, blanks));
}

/** Another annotation may name the level of the one that is missing. */
const isValid = ({ problems }: Outline): boolean =>
  problems.every(({ code }) => code === "invalid-option");

/** Puts `;` before each statement that begins like a new symbol, as a JSX fragment does like `<>`. */
export function keepStatements(outline: Outline, added: DeclaredOperator[]): Outline {
  const { source } = outline;
  const offsets = added.flatMap((operator) => {
    const { symbol, scope } = operator;
    const isAtRisk = source.split("\n").some((line) => line.trimStart().startsWith(symbol));
    const before = isAtRisk && !isReplaceable(symbol) ? without(outline, operator) : undefined;
    if (!before || !isValid(before)) return [];
    return [...before.layout!.statements]
      .filter(
        (start) =>
          touches(scope, start) &&
          source.startsWith(symbol, start) &&
          before.layout!.afterOperands.has(start),
      )
      .map((start) => endOfCodeBefore(before, start));
  });
  const edits = [...new Set(offsets)].map((offset) => insertion(offset, ";"));
  return afterEdits(outline, edits);
}

/** A use of an added operator that is valid ReScript without it: `a + b`, but also `x<-1`. */
export function capturedUse(outline: Outline, added: DeclaredOperator[]): Use | undefined {
  return added
    .flatMap((operator) => outline.uses.find((use) => use.operator === operator) ?? [])
    .find(({ operator }) => isReplaceable(operator.symbol) || isValid(without(outline, operator)));
}

const lineOf = (source: string, { start }: Span): number => new Lines(source).lineOf(start) + 1;

export function captureProblem(
  { source }: Outline,
  { operator: { symbol, annotation }, link }: Use,
): Problem {
  return problem(
    "unsafe-format",
    link,
    `The \`@@infix.add\` on line ${lineOf(source, annotation)} replaces ${quote(symbol)}, so this use ` +
      `would come to call ${quote(annotation.target.value)}. The file is left as it is.`,
    "Choose another symbol, or move the annotation below this use or into a module without any. " +
      "If this use is meant to call the function, write it as a call for now.",
  );
}

export function lostLevelProblem(
  { source, operators }: Outline,
  removed: DeclaredOperator[],
): Problem | undefined {
  const dependent = operators.find(
    (one) => removed.some((other) => other === one.anchor) && !removed.includes(one),
  );
  if (!dependent) return undefined;
  const symbol = quote(dependent.anchor!.symbol);
  return problem(
    "unsafe-format",
    dependent.annotation.placement!.anchor,
    `${symbol} cannot be removed: the annotation of ${quote(dependent.symbol)}, on line ` +
      `${lineOf(source, dependent.annotation)}, names its level. The file is left as it is.`,
    `Name another operator in place of ${symbol} there.`,
  );
}
