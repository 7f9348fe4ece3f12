// How an operator groups, in terms that hold in any file: its level is measured from a built-in,
// whatever anchors its own annotation names on the way.
import { levelOf } from "./levels.ts";
import { isDeclared, stopOf, type DeclaredOperator, type Operator } from "./operator.ts";
import { levelOption, type OptionName } from "./options.ts";
import { stoppingCase } from "./stop.ts";

/** Each `tighterThan` or `looserThan` on the way from the built-in `operator.model` to its level. */
export function movesOf(operator: DeclaredOperator): OptionName[] {
  const moves: OptionName[] = [];
  for (let at: Operator | undefined = operator; at && isDeclared(at); at = at.anchor) {
    const relation = levelOption(at.annotation.options);
    if (relation && relation !== "sameAs") moves.unshift(relation);
  }
  return moves;
}

/** The same text for two operators if and only if they group alike. */
export function groupingOf(operator: DeclaredOperator): string {
  const { annotation, anchor, associativity, model } = operator;
  if (annotation.form !== "infix") return annotation.form;
  if (levelOption(annotation.options) && !anchor) return "unknown";
  return [associativity, levelOf(model), ...movesOf(operator)].join(" ");
}

/** The same text for two operators if their right operands run alike. Empty if they always run. */
export function lazinessOf({ annotation }: DeclaredOperator): string {
  const stop = stopOf(annotation);
  return stop ? stoppingCase(stop, "v") : annotation.options.lazyRight ? "lazy" : "";
}

/** All of an operator's meaning but for its function. */
export const fixityOf = (operator: DeclaredOperator): string =>
  `${groupingOf(operator)} ${lazinessOf(operator)}`;
