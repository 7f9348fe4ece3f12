// Colours an editor's text with the same tokens that the language server sends.
import { StateField, type EditorState } from "@codemirror/state";
import { Decoration, EditorView, type DecorationSet } from "@codemirror/view";
import { Document } from "../src/document/document.ts";
import { allColoursOf } from "../src/editor/features/colours.ts";
import { analysis } from "./analysis.ts";

function paint(state: EditorState): DecorationSet {
  // Only the source's editor has an analysis.
  const file = state.field(analysis, false)?.file ?? new Document(state.doc.toString());
  const marks = allColoursOf(file).map(({ start, end, colour }) =>
    Decoration.mark({ class: `colour-${colour}` }).range(start, end),
  );
  return Decoration.set(marks, true);
}

export const colours = StateField.define<DecorationSet>({
  create: paint,
  update: (known, { docChanged, state }) => (docChanged ? paint(state) : known),
  provide: (field) => EditorView.decorations.from(field),
});
