// Describes how an operator binds, for hovers, warnings and lists.
import type { DeclaredOperator } from "./operator.ts";
import { levelOption } from "./options.ts";

/** `code` marks up a symbol. */
export function levelInWords(
  { annotation, anchor, model }: DeclaredOperator,
  code: (symbol: string) => string,
): string {
  if (annotation.form === "constant") return "binding as a name does";
  if (annotation.form !== "infix")
    return `binding as ${code(annotation.form === "prefix" ? "!" : ".field")} does`;
  const relation = anchor && levelOption(annotation.options);
  const other = code(anchor?.symbol ?? model);
  if (relation === "tighterThan") return `binding just tighter than ${other}`;
  return relation === "looserThan"
    ? `binding just looser than ${other}`
    : `at the level of ${other}`;
}

/** Such as "left-associative, at the level of `*`". */
export function fixityInWords(
  operator: DeclaredOperator,
  code: (symbol: string) => string,
): string {
  const { associativity, annotation } = operator;
  const leaning = associativity === "none" ? "non-associative" : `${associativity}-associative`;
  const kind = annotation.form === "infix" ? leaning : `a ${annotation.form}`;
  return `${kind}, ${levelInWords(operator, code)}`;
}
