// Completes operators, and the parts of an annotation.
import { autocompletion, pickedCompletion } from "@codemirror/autocomplete";
import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { completionsWithoutCompiler } from "../src/editor/features/completions.ts";
import { analysis, changesOf } from "./analysis.ts";

function complete(context: CompletionContext): CompletionResult | null {
  // A list that opened after a space would take the Enter that was meant to end the line.
  if (!context.explicit && !context.matchBefore(/[\w"@]/)) return null;
  const { state, pos } = context;
  const { file } = state.field(analysis);
  const items = completionsWithoutCompiler(file, pos);
  const word = file.lines.range({ start: context.matchBefore(/[\w']*/)!.from, end: pos });
  let from = pos;
  const options = items.map(({ label, filterText, detail, textEdit, ...item }): Completion => {
    const edit = textEdit && "range" in textEdit ? textEdit : { range: word, newText: label };
    const { start, end } = file.lines.span(edit.range);
    from = Math.min(from, start);
    const changes = state.changes(changesOf(file, [edit, ...(item.additionalTextEdits ?? [])]));
    const selection = { anchor: changes.mapPos(end, 1) };
    return {
      label: filterText ?? label,
      displayLabel: label,
      detail,
      apply: (view, picked) =>
        view.dispatch({ changes, selection, annotations: pickedCompletion.of(picked) }),
    };
  });
  return { from, options };
}

export const completion = autocompletion({ override: [complete], icons: false });
