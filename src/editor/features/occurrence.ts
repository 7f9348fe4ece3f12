// Finds the operator under the cursor, which is where every editor feature starts.
import type { Document } from "../../document/document.ts";
import type { Outline, Use } from "../../parser/records.ts";
import { hasRight, isDeclared, placementOf, type DeclaredOperator } from "../../scope/operator.ts";
import type { Position, Span } from "../../text/lines.ts";

/** An operator under the cursor. The span is its symbol in a use, or a string in an annotation. */
export interface Occurrence extends Span {
  operator: DeclaredOperator;
  /** Absent in an annotation. */
  use?: Use;
  /** Whether the cursor is on the annotation's function name, and not on a symbol. */
  isFunctionName: boolean;
}

export function occurrenceAt({ uses, operators }: Outline, offset: number): Occurrence | undefined {
  const isHere = ({ start, end }: Span): boolean => start <= offset && offset < end;
  const on = (
    { start, end }: Span,
    operator: DeclaredOperator,
    isFunctionName = false,
  ): Occurrence => ({ start, end, operator, isFunctionName });
  const use = uses.find(({ link }) => isHere(link));
  if (use) return { ...on(use.link, use.operator), use };

  const operator = operators.find(({ annotation }) => isHere(annotation));
  if (!operator) return undefined;
  const { anchor, annotation } = operator;
  if (isHere(annotation.symbol)) return on(annotation.symbol, operator);
  if (isHere(annotation.target)) return on(annotation.target, operator, true);
  const named = placementOf(annotation);
  return named && isHere(named) && anchor && isDeclared(anchor) ? on(named, anchor) : undefined;
}

/** Like `occurrenceAt`, but a caret just after a symbol counts as on it. */
export function occurrenceAtCaret(document: Document, position: Position): Occurrence | undefined {
  const offset = document.lines.offset(position);
  const isAtEnd = document.uses.some(
    ({ link, rightStart, operator }) =>
      link.end === offset && (offset < rightStart || !hasRight(operator.annotation.form)),
  );
  return (
    occurrenceAt(document, offset) ?? (isAtEnd ? occurrenceAt(document, offset - 1) : undefined)
  );
}
