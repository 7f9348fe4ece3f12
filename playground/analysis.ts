// What the project knows about the text in the source editor, worked out once for each change.
import { StateField, type ChangeSpec, type EditorState } from "@codemirror/state";
import type { TextEdit } from "vscode-languageserver";
import { diagnose, type Diagnosis } from "../src/diagnostics/diagnose.ts";
import { Document } from "../src/document/document.ts";
import { operatorTrees, type OperatorNode } from "../src/document/trees.ts";

interface Analysis {
  file: Document;
  diagnosis: Diagnosis;
  /** Every binary operator, parents before their children. */
  nodes: OperatorNode[];
}

function analyse({ doc }: EditorState): Analysis {
  const file = new Document(doc.toString());
  // An editor leaves the syntax errors of a file without annotations to the compiler. The page has
  // no compiler, so it shows those that our parser finds.
  const outline =
    file.annotations.length > 0
      ? file
      : {
          ...file,
          bindings: file.bindings,
          chains: file.chains,
          functionEnds: file.functionEnds,
          problems: file.parseErrors,
        };
  return { file, diagnosis: diagnose(outline), nodes: operatorTrees(file, true).topDown };
}

export const analysis = StateField.define<Analysis>({
  create: analyse,
  update: (known, { docChanged, state }) => (docChanged ? analyse(state) : known),
});

/** The editor's features answer in LSP's terms, and CodeMirror wants offsets. */
export const changesOf = ({ lines }: Document, edits: TextEdit[]): ChangeSpec =>
  edits.map(({ range, newText }) => ({
    from: lines.offset(range.start),
    to: lines.offset(range.end),
    insert: newText,
  }));
