// What the cursor is on: the core of every editor feature. Pure, like the rewrite.
import type { Outline, Use } from "../rewrite/outline.ts";
import { findBinding, type Binding, type Environment } from "../scope/bindings.ts";
import { isDeclared, namesOf, type DeclaredOperator } from "../scope/operator.ts";
import { hasRight } from "../syntax/uses.ts";
import type { Span } from "../text/lines.ts";

/** Its span is the symbol's, or that of a string in an annotation. */
export interface Target extends Span {
  operator: DeclaredOperator;
  /** Absent in an annotation. */
  use?: Use;
  /** On the string that names the function, as opposed to a symbol. */
  isFunctionName: boolean;
}

export function targetAt({ uses, operators }: Outline, offset: number): Target | undefined {
  const isHere = ({ start, end }: Span): boolean => start <= offset && offset < end;
  const on = (
    { start, end }: Span,
    operator: DeclaredOperator,
    isFunctionName = false,
  ): Target => ({
    start,
    end,
    operator,
    isFunctionName,
  });
  const use = uses.find(({ link }) => isHere(link));
  if (use) return { ...on(use.link, use.operator), use };

  const operator = operators.find(({ annotation }) => isHere(annotation));
  if (!operator) return undefined;
  const { anchor, annotation } = operator;
  if (isHere(annotation.symbol)) return on(annotation.symbol, operator);
  if (isHere(annotation.target)) return on(annotation.target, operator, true);
  const named = annotation.placement?.anchor;
  return named && isHere(named) && anchor && isDeclared(anchor) ? on(named, anchor) : undefined;
}

/** A caret rests at a symbol's end once that is typed or selected. */
export function targetAtCaret(outline: Outline, offset: number): Target | undefined {
  const isAtEnd = outline.uses.some(
    ({ link, rightStart, operator }) =>
      link.end === offset && (offset < rightStart || !hasRight(operator.annotation.form)),
  );
  return targetAt(outline, offset) ?? (isAtEnd ? targetAt(outline, offset - 1) : undefined);
}

/** In the order of the file. */
export const usesOf = ({ uses }: Outline, operator: DeclaredOperator): Use[] =>
  uses.filter((use) => use.operator === operator).toSorted((a, b) => a.link.start - b.link.start);

/** The function's name is looked up where it is used; an unused one, where it could be. */
export function lookupPlaces(
  outline: Outline,
  operator: DeclaredOperator,
  use?: Use,
): (Environment | undefined)[] {
  const firstUse = use ?? usesOf(outline, operator)[0];
  if (firstUse) return [firstUse.link.environment];
  const item = outline.annotations.find(({ start }) => start === operator.annotation.start);
  return [item?.environment, outline.environment];
}

/** The outline must have been made with `bindings`. */
export function bindingOf(outline: Outline, { operator, use }: Target): Binding | undefined {
  return lookupPlaces(outline, operator, use)
    .map((environment) => findBinding(environment, namesOf(operator), false))
    .find(Boolean);
}
