// The source with every declared symbol covered by plain code of the same length. It groups
// wrongly, but the compiler's tools can parse it and every position in it is the user's own.
import { BYTE_ORDER_MARK } from "../lexer/lexer.ts";
import type { Outline } from "../parser/records.ts";
import type { Form } from "../scope/operator.ts";
import { isReplaceable } from "../scope/scope.ts";
import { applyEdits, replacement, type Edit } from "../text/edits.ts";
import type { Span } from "../text/lines.ts";
import { annotationRemoval } from "./calls.ts";

const COVERS: Record<Form, string> = { infix: "+", prefix: "!", postfix: "", constant: "X" };
const PATTERN_COVERS = { ...COVERS, infix: "|", prefix: "" };

export function mask(outline: Outline): string {
  const { source, uses, placeholders, annotations, operators } = outline;
  const cover = (span: Span, text: string): Edit =>
    replacement(span, text.padEnd(span.end - span.start));
  const masked = applyEdits(source, [
    ...uses
      .filter(({ operator, isPattern }) => isPattern || !isReplaceable(operator.symbol))
      .map(({ link, operator, isPattern }) =>
        cover(link, (isPattern ? PATTERN_COVERS : COVERS)[operator.annotation.form]),
      ),
    ...placeholders.map((span) => cover(span, "X")),
    ...blankWhatCompilerRefuses(outline),
    // `@@infix_` is an attribute like any other, where `@@infix!` is a syntax error.
    ...operators
      .filter(({ annotation }) => annotation.isMarked)
      .map(({ annotation: { name } }) => cover({ start: name.end, end: name.end + 1 }, "_")),
  ]);
  // Blank the attributes before an annotation, which may hold symbols, and annotations in blocks.
  const blanks = annotations
    .flatMap((item) =>
      annotationRemoval(source, item).filter(({ start }) => item.isInBlock || start < item.start),
    )
    .map((edit) => {
      const blank = source.slice(edit.start, edit.end).replace(/[^\r\n]/g, " ");
      return replacement(edit, edit.text.startsWith(";") ? `;${blank.slice(1)}` : blank);
    });
  return applyEdits(masked, blanks);
}

/** Blanks a byte-order mark and a comma after an annotation's tuple, which only we accept. */
export function blankWhatCompilerRefuses({ source, annotations }: Outline): Edit[] {
  const spans = annotations.flatMap(({ tokens }) => {
    const closer = tokens.findLastIndex(({ start }) => source[start] === ")");
    return closer > 0 && source[tokens[closer - 1].start] === "," ? [tokens[closer - 1]] : [];
  });
  if (source.startsWith(BYTE_ORDER_MARK)) spans.push({ start: 0, end: 1 });
  return spans.map((span) => replacement(span, " "));
}
