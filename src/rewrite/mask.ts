// The source with every declared symbol covered by a built-in of the same length. It groups
// wrongly, but the compiler's tools can parse it and every position in it is the user's own.
import { BYTE_ORDER_MARK } from "../lexer/lexer.ts";
import { isReplaceable } from "../scope/scope.ts";
import { applyEdits, replacement, type Edit } from "../text/edits.ts";
import type { Outline } from "./outline.ts";

export function mask(outline: Outline): string {
  const edits = outline.uses
    .filter(({ operator }) => !isReplaceable(operator.symbol))
    .map(({ link }) => replacement(link, "+".padEnd(link.end - link.start)));
  return applyEdits(outline.source, [...edits, ...blankWhatCompilerRefuses(outline)]);
}

/** We let a byte-order mark pass, a comma after an annotation's tuple, and `!`, which becomes `_`. */
export function blankWhatCompilerRefuses({ source, annotations, operators }: Outline): Edit[] {
  const spans = annotations.flatMap(({ tokens }) => {
    const closer = tokens.findLastIndex(({ start }) => source[start] === ")");
    return closer > 0 && source[tokens[closer - 1].start] === "," ? [tokens[closer - 1]] : [];
  });
  if (source.startsWith(BYTE_ORDER_MARK)) spans.push({ start: 0, end: 1 });
  const marks = operators
    .filter(({ annotation }) => annotation.isMarked)
    .map(({ annotation: { name } }) => replacement({ start: name.end, end: name.end + 1 }, "_"));
  return [...spans.map((span) => replacement(span, " ")), ...marks];
}
