// Explains the operator or the option under the pointer, or at the cursor on a key.
import { activateHover, hoverTooltip, type EditorView, type Tooltip } from "@codemirror/view";
import { describe } from "../src/editor/features/hover.ts";
import { optionHoverAt } from "../src/editor/features/in-annotation.ts";
import { occurrenceAt } from "../src/editor/features/occurrence.ts";
import { analysis } from "./analysis.ts";
import { element, fromMarkdown } from "./dom.ts";

function tooltipAt(view: EditorView, position: number, side: -1 | 1): Tooltip | null {
  const { file } = view.state.field(analysis);
  const offset = side < 0 ? position - 1 : position;
  const occurrence = occurrenceAt(file, offset);
  const described = occurrence && describe(file, occurrence);
  const found = described ? { ...described, ...described.contents } : optionHoverAt(file, offset);
  if (!found) return null;
  const { start, end } = file.lines.span(found.range);
  const dom = element("div", "hover", ...fromMarkdown(found.value));
  return { pos: start, end, create: () => ({ dom }) };
}

export const hover = hoverTooltip(tooltipAt, { hideOnChange: true });

export function hoverAtCursor(view: EditorView): boolean {
  const { head } = view.state.selection.main;
  const side = tooltipAt(view, head, 1) ? 1 : -1;
  activateHover(view, head, side, { until: (change) => change.docChanged || !!change.selection });
  return true;
}
