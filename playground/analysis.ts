// What the project knows about the text in the source editor, worked out once for each change.
import { StateField, type ChangeSpec, type EditorState } from "@codemirror/state";
import type { TextEdit } from "vscode-languageserver";
import { diagnose, type Diagnosis } from "../src/diagnostics/diagnose.ts";
import { Document } from "../src/document/document.ts";
import { operatorTrees, type OperatorNode } from "../src/document/trees.ts";
import { Twin } from "../src/rewrite/twin.ts";
import { contains } from "../src/text/lines.ts";
import { doubtsIn, type Doubt } from "./doubts.ts";

export interface Analysis {
  file: Document;
  diagnosis: Diagnosis;
  /** Every binary operator, parents before their children. */
  nodes: OperatorNode[];
  doubts: Doubt[];
  /** The plain calls. Whatever is in doubt stays as it was written. */
  twin: Twin;
}

function analyse({ doc }: EditorState): Analysis {
  const file = new Document(doc.toString());
  const { bindings, chains, functionEnds } = file;
  const outline = { ...file, bindings, chains, functionEnds };
  // An editor leaves the syntax errors of a file without annotations to the compiler. The page has
  // no compiler, so it shows those that our parser finds.
  const diagnosis = diagnose(
    file.annotations.length > 0 ? file : { ...outline, problems: file.parseErrors },
  );
  const nodes = operatorTrees(file, true).topDown;
  const doubts = doubtsIn(file, nodes);
  const uses = file.uses.filter((use) => !doubts.some((doubt) => contains(doubt, use)));
  const twin = doubts.length > 0 ? new Twin({ ...outline, uses }) : file.twin;
  return { file, diagnosis, nodes, doubts, twin };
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
