// Explains the operator or the option under the pointer, or at the cursor on a key.
import { activateHover, hoverTooltip, type EditorView, type Tooltip } from "@codemirror/view";
import { describe } from "../src/editor/features/hover.ts";
import { optionHoverAt } from "../src/editor/features/in-annotation.ts";
import { occurrenceAt } from "../src/editor/features/occurrence.ts";
import { contains, type Span } from "../src/text/lines.ts";
import { analysis, type Analysis } from "./analysis.ts";
import { element, fromMarkdown } from "./dom.ts";

function explanationAt(
  { file, doubts }: Analysis,
  offset: number,
): (Span & { markdown: string }) | undefined {
  const occurrence = occurrenceAt(file, offset);
  if (!occurrence) {
    const option = optionHoverAt(file, offset);
    return option && { ...file.lines.span(option.range), markdown: option.value };
  }
  // The string of a `sameAs` is in one annotation, and stands for the operator of another.
  const subject = occurrence.use ?? occurrence.operator.annotation;
  const doubt = doubts.find((one) => contains(one, subject));
  const markdown = doubt
    ? `${doubt.cause}, so what this stands for is not known.`
    : describe(file, occurrence).contents.value;
  return { start: occurrence.start, end: occurrence.end, markdown };
}

function tooltipAt(view: EditorView, position: number, side: -1 | 1): Tooltip | null {
  const found = explanationAt(view.state.field(analysis), side < 0 ? position - 1 : position);
  if (!found) return null;
  const dom = element("div", "hover", ...fromMarkdown(found.markdown));
  return { pos: found.start, end: found.end, create: () => ({ dom }) };
}

export const hover = hoverTooltip(tooltipAt, { hideOnChange: true });

export function hoverAtCursor(view: EditorView): boolean {
  const { head } = view.state.selection.main;
  const side = tooltipAt(view, head, 1) ? 1 : -1;
  activateHover(view, head, side, { until: (change) => change.docChanged || !!change.selection });
  return true;
}
