// Warns of a `??` that reads as JavaScript's, but always runs its right operand.
import { shortened } from "../document/reading.ts";
import { strayStepsOf } from "../document/stray-steps.ts";
import { MAX_PROBLEMS } from "../parser/limits.ts";
import type { Outline, Use } from "../parser/records.ts";
import { callEdits } from "../rewrite/calls.ts";
import { withActiveRight } from "../rewrite/inert.ts";
import { lazinessOf } from "../scope/fixity.ts";
import type { DeclaredOperator } from "../scope/operator.ts";
import { optionInsertion } from "../scope/option-insertion.ts";
import { likelyStop } from "../scope/stop.ts";
import { choice, problem, quote, type Warning } from "../text/problem.ts";
import { unclearLevels } from "./unclear-levels.ts";

const isEager = (operator: DeclaredOperator): boolean =>
  operator.symbol === "??" && lazinessOf(operator) === "";

export function eagerOperands(outline: Outline): Warning[] {
  const active = withActiveRight(outline, isEager);
  // In `a ?? b ?? f()`, one warning at the last `??` says it all.
  const ends = new Set<number>();
  const innermost = active.filter(({ end }) => !ends.has(end) && ends.add(end));
  if (innermost.length === 0) return [];
  // Where the grouping is in doubt, so is the right operand, and that warning comes first.
  const inDoubt = new Set([
    ...unclearLevels(outline).map(({ start }) => start),
    ...strayStepsOf(outline).map(({ taker }) => taker.start),
  ]);
  return innermost
    .filter(({ link }) => !inDoubt.has(link.start))
    .slice(0, MAX_PROBLEMS)
    .map((use) => warningAt(outline, use));
}

function warningAt(outline: Outline, use: Use): Warning {
  const { source } = outline;
  const { annotation } = use.operator;
  const target = annotation.target.value;
  const stopAt = likelyStop(target);
  const operand = quote(shortened(source.slice(use.rightStart, use.end)));
  const message = `${operand} always runs, even where it is not needed, since this \`??\` is a plain call of ${quote(target)}.`;
  const hint = `For JavaScript's behaviour, add \`stopAt: "${stopAt}"\` to the annotation. In all files: \`rescript-infix change '??' --stop-at '${stopAt}'\`.`;
  return {
    ...problem("eager-operand", use.link, message, hint),
    fixes: [
      choice(`Make ?? stop at ${stopAt}`, [optionInsertion(source, annotation, { stopAt })]),
      { title: `Write ${target} in place of ?? here`, edits: callEdits(outline, [use]) },
    ],
  };
}
