// Marks, in one editor, the text that corresponds to the cursor in the other.
import { StateEffect, StateField, type EditorState } from "@codemirror/state";
import { Decoration, EditorView, type DecorationSet } from "@codemirror/view";
import { occurrenceAtCaret } from "../src/editor/features/occurrence.ts";
import { contains, type Span } from "../src/text/lines.ts";
import type { Analysis } from "./analysis.ts";
import { colours } from "./colours.ts";

export const setCounterpart = StateEffect.define<Span | undefined>();

const MARK = Decoration.mark({ class: "counterpart" });

export const counterpart = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(known, { effects, docChanged, selection }) {
    const span = effects.find((effect) => effect.is(setCounterpart))?.value;
    if (span && span.start < span.end) return Decoration.set(MARK.range(span.start, span.end));
    const isOutdated = docChanged || selection || effects.some((one) => one.is(setCounterpart));
    return isOutdated ? Decoration.none : known;
  },
  // As an outer decoration, the mark stays in one piece across several colours.
  provide: (field) => EditorView.outerDecorations.from(field),
});

/** The selection, or else the token at the cursor, or else the next character. */
function spanAtCursor(state: EditorState): Span {
  const { from, to, empty } = state.selection.main;
  if (!empty) return { start: from, end: to };
  let span = { start: from, end: Math.min(from + 1, state.doc.lineAt(from).to) };
  state.field(colours).between(from, from, (start, end) => void (span = { start, end }));
  return span;
}

export function counterpartInCalls(
  { file, twin }: Analysis,
  source: EditorState,
): Span | undefined {
  const { head, empty } = source.selection.main;
  const occurrence = empty ? occurrenceAtCaret(file, file.lines.position(head)) : undefined;
  const span = occurrence ?? spanAtCursor(source);
  // An annotation leaves nothing behind in the plain calls.
  if (file.annotations.some((annotation) => contains(annotation, span))) return undefined;
  return twin.twinSpan(span);
}

export const counterpartInSource = ({ twin }: Analysis, calls: EditorState): Span =>
  twin.sourceSpan(spanAtCursor(calls));

export function markCounterpart(view: EditorView, span: Span | undefined): void {
  view.dispatch({ effects: setCounterpart.of(span) });
  if (span) reveal(view, span.start);
}

/** Scrolls the editor alone. CodeMirror's `scrollIntoView` would move a phone's whole page too. */
export function reveal(view: EditorView, offset: number): void {
  view.requestMeasure({
    key: counterpart,
    read: () => view.lineBlockAt(Math.min(offset, view.state.doc.length)),
    write({ top, bottom }, { scrollDOM }) {
      const { scrollTop, clientHeight } = scrollDOM;
      if (top < scrollTop || bottom + view.documentPadding.top > scrollTop + clientHeight)
        scrollDOM.scrollTop = top - clientHeight / 3;
    },
  });
}
