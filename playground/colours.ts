// Colours an editor's text with the same tokens that the language server sends.
import { StateField, type EditorState } from "@codemirror/state";
import { Decoration, EditorView, type DecorationSet } from "@codemirror/view";
import { Document } from "../src/document/document.ts";
import { coloursOf } from "../src/editor/features/colours.ts";

// `coloursOf` leaves a text without annotations, such as the plain calls, to an editor's own
// grammar. The page has no grammar, so it colours each text as if this line came first.
const PREAMBLE = '@@infix(("⍼", "unused"))\n';

function paint({ doc }: EditorState): DecorationSet {
  const marks = coloursOf(new Document(PREAMBLE + doc.toString()))
    .filter(({ start }) => start >= PREAMBLE.length)
    .map(({ start, end, colour }) =>
      Decoration.mark({ class: `colour-${colour}` }).range(
        start - PREAMBLE.length,
        end - PREAMBLE.length,
      ),
    );
  return Decoration.set(marks, true);
}

export const colours = StateField.define<DecorationSet>({
  create: paint,
  update: (known, { docChanged, state }) => (docChanged ? paint(state) : known),
  provide: (field) => EditorView.decorations.from(field),
});
