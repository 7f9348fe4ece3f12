// Connects an operator with its uses, and with the binding of the function that it calls.
import type { Outline, Use } from "../parser/records.ts";
import type { Environment } from "../scope/bindings.ts";
import type { Entity } from "../scope/entity.ts";
import { namesOf, placementOf, type DeclaredOperator } from "../scope/operator.ts";
import { Resolver } from "../scope/resolve.ts";
import type { Span } from "../text/lines.ts";

/** In the order of their symbols, which neither formatting nor `change` alters. */
export const inTextOrder = (uses: Use[]): Use[] =>
  uses.toSorted((a, b) => a.link.start - b.link.start);

export const usesOf = ({ uses }: Outline, operator: DeclaredOperator): Use[] =>
  inTextOrder(uses.filter((use) => use.operator === operator));

/**
 * Where an operator's function is looked up: at each use. For an unused operator, that is at its
 * annotation and at the end of its scope, since the function may be bound in between.
 */
export function lookUpPoints(
  outline: Outline,
  operator: DeclaredOperator,
  uses = usesOf(outline, operator),
): (Environment | undefined)[] {
  const { bindings } = outline;
  return uses.length > 0
    ? uses.map(({ link }) => bindings.at(link.start))
    : [bindings.at(operator.annotation.start), operator.scope.lastNames];
}

/** Where the operator's function is bound, or with `length` the module in its path. */
export const placeOfFunction = (
  outline: Outline,
  operator: DeclaredOperator,
  use?: Use,
  resolver = new Resolver(outline.bindings),
  length = namesOf(operator).length,
): Entity["place"] =>
  lookUpPoints(outline, operator, use && [use])
    .map(
      (from) =>
        resolver.resolve(
          from,
          namesOf(operator).slice(0, length),
          length < namesOf(operator).length,
        ).place,
    )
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

/** Whether it is only there for the next annotation, of the same symbol, to be measured from. */
export function isRung({ source, operators }: Outline, index: number): boolean {
  const [operator, next] = [operators[index], operators[index + 1]];
  return (
    next?.anchor === operator &&
    next.symbol === operator.symbol &&
    source.slice(operator.annotation.end, next.annotation.start).trim() === ""
  );
}
