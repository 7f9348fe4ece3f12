// Connects an operator with its uses, and with the binding of the function that it calls.
import type { Outline, Use } from "../parser/records.ts";
import { findBinding, type Binding, type Environment } from "../scope/bindings.ts";
import { namesOf, placementOf, type DeclaredOperator } from "../scope/operator.ts";
import type { Span } from "../text/lines.ts";
import type { Document } from "./document.ts";

export const usesOf = ({ uses }: Outline, operator: DeclaredOperator): Use[] =>
  uses.filter((use) => use.operator === operator).toSorted((a, b) => a.link.start - b.link.start);

/**
 * The names among which to look for an operator's function: those visible at `use`, or at its first
 * use. For an unused operator, they are those at the annotation and then those at the file's end.
 */
export function namesVisibleTo(
  document: Document,
  operator: DeclaredOperator,
  use: Use | undefined = usesOf(document, operator)[0],
): (Environment | undefined)[] {
  const { visibleAt, exported } = document.bindings;
  if (use) return [visibleAt.get(use.link.start)];
  return [visibleAt.get(operator.annotation.start), exported];
}

/** The binding of the operator's function, where this file holds it. */
export const bindingOf = (
  document: Document,
  operator: DeclaredOperator,
  use?: Use,
): Binding | undefined =>
  namesVisibleTo(document, operator, use)
    .map((environment) => findBinding(environment, namesOf(operator), false))
    .find(Boolean);

/** The strings in other annotations that name this operator, as in `sameAs: "⊕"`. */
export const namingsOf = ({ operators }: Outline, operator: DeclaredOperator): Span[] =>
  operators
    .filter(({ anchor }) => anchor === operator)
    .map(({ annotation }) => insideQuotes(placementOf(annotation)!));

export const insideQuotes = ({ start, end }: Span): Span => ({ start: start + 1, end: end - 1 });

/** The operators that nothing uses or measures its level from. */
export function unusedOperators({
  operators,
  uses,
}: Pick<Outline, "operators" | "uses">): DeclaredOperator[] {
  const needed = new Set([
    ...uses.map(({ operator }) => operator),
    ...operators.map(({ anchor }) => anchor),
  ]);
  return operators.filter((operator) => !needed.has(operator) && !operator.annotation.instruction);
}
