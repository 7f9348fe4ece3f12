import { outlineOf } from "../rewrite/outline.ts";
import { Lines, type Position, type Range } from "../text/lines.ts";
import { bindingOf, targetAt } from "./target.ts";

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
  const lines = new Lines(source);
  const outline = outlineOf(source, { bindings: true });
  const target = targetAt(outline, lines.offset(position));
  if (!target) return undefined;
  const { annotation } = target.operator;
  const binding = bindingOf(outline, target);
  return {
    annotation: lines.range(annotation),
    function: annotation.target.value,
    ...(binding && { binding: lines.range(binding) }),
  };
}
