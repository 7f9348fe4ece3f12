import { Document } from "../document/document.ts";
import { placeOfFunction } from "../document/targets.ts";
import { occurrenceAt } from "../editor/features/occurrence.ts";
import type { Position, Range } from "../text/lines.ts";

export interface Definition {
  /** The `@@infix` in force. */
  annotation: Range;
  /** The function's name as the annotation gives it. */
  function: string;
  /** The name in the function's binding, where this file holds it. */
  binding?: Range;
}

/** Finds what defines the operator at `position`: a use, or one of its annotation's strings. */
export function definition(source: string, position: Position): Definition | undefined {
  const document = new Document(source);
  const { lines } = document;
  const occurrence = occurrenceAt(document, lines.offset(position));
  if (!occurrence) return undefined;
  const { annotation } = occurrence.operator;
  const binding = placeOfFunction(document, occurrence.operator, occurrence.use)?.span;
  return {
    annotation: lines.range(annotation),
    function: annotation.target.value,
    ...(binding && { binding: lines.range(binding) }),
  };
}
