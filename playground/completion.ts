// Completes operators, and the parts of an annotation.
import { autocompletion, pickedCompletion } from "@codemirror/autocomplete";
import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import type { TextEdit } from "vscode-languageserver";
import { completionsWithoutCompiler } from "../src/editor/features/completions.ts";
import { KINDS } from "../src/editor/features/names.ts";
import { typingAt } from "../src/editor/features/typed-annotation.ts";
import { analysis, changesOf } from "./analysis.ts";

function complete(context: CompletionContext): CompletionResult | null {
  const { state, pos, explicit } = context;
  const { file } = state.field(analysis);
  // A list that opened after a space, a closing quote or a whole name would take the Enter that was meant to end the line.
  if (!explicit && !context.matchBefore(/[\w@]/) && !typingAt(file, pos)?.string) return null;
  const items = completionsWithoutCompiler(file, pos);
  const word = context.matchBefore(/[\w']*/)!.text;
  if (!explicit && items.some(({ kind, label }) => kind !== KINDS.operator && label === word))
    return null;
  let from = pos;
  const options = items.map(({ label, filterText, detail, textEdit, ...item }): Completion => {
    const edit = textEdit as TextEdit;
    const { start, end } = file.lines.span(edit.range);
    from = Math.min(from, start);
    const changes = state.changes(changesOf(file, [edit, ...(item.additionalTextEdits ?? [])]));
    const selection = { anchor: changes.mapPos(end, 1) };
    return {
      label: filterText ?? label,
      displayLabel: label,
      detail,
      // Of two items that match equally well, CodeMirror puts the one with the higher boost first.
      boost: item.kind === KINDS.operator ? -1 : 0,
      apply: (view, picked) =>
        view.dispatch({ changes, selection, annotations: pickedCompletion.of(picked) }),
    };
  });
  return { from, options };
}

export const completion = autocompletion({ override: [complete], icons: false });
