// Connects an operator with its uses, and with the binding of the function that it calls.
import type { Outline, Use } from "../parser/records.ts";
import { findBinding, type Binding, type Environment } from "../scope/bindings.ts";
import { namesOf, type DeclaredOperator } from "../scope/operator.ts";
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
