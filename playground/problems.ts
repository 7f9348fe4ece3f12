// Errors and warnings with their quick fixes: underlined in the editor, and listed below it.
import { setDiagnostics, type Diagnostic } from "@codemirror/lint";
import type { EditorView } from "@codemirror/view";
import { problemsOf, type Diagnosis } from "../src/diagnostics/diagnose.ts";
import { codeActions } from "../src/editor/features/problems.ts";
import type { Span } from "../src/text/lines.ts";
import { messageWithHints, severityOf, type Problem } from "../src/text/problem.ts";
import { analysis, changesOf } from "./analysis.ts";
import { button, byId, element, fromMessage } from "./dom.ts";

function actionButtons(view: EditorView, at: Span, diagnosis: Diagnosis): HTMLElement[] {
  const { file } = view.state.field(analysis);
  const range = file.lines.range(at);
  const actions = codeActions(file, range, (edits) => ({ changes: { edits } }), { diagnosis });
  return actions.map(({ title, kind, edit }) => {
    const apply = (): void => {
      // A tooltip can outlive the text that its edits were made for.
      if (view.state.field(analysis).file !== file) return;
      view.dispatch({ changes: changesOf(file, edit!.changes!.edits), userEvent: "fix" });
      view.focus();
    };
    return button(kind === "quickfix" ? "fix" : "", apply, ...fromMessage(title));
  });
}

function underline(found: Problem, diagnosis: Diagnosis): Diagnostic {
  const message = messageWithHints(found);
  // Checking that a fix is safe takes a parse, so the buttons are made only when a tooltip opens.
  const renderMessage = (view: EditorView): Node => {
    const fixes = actionButtons(view, found, { ...diagnosis, errors: [found], warnings: [] });
    return element("div", "", ...fromMessage(message), element("div", "actions", ...fixes));
  };
  return { from: found.start, to: found.end, severity: severityOf(found), message, renderMessage };
}

function listItem(view: EditorView, found: Problem): HTMLElement {
  const goThere = (): void => {
    view.dispatch({ selection: { anchor: found.start }, scrollIntoView: true });
    view.focus();
  };
  const severity = severityOf(found);
  const place = `${severity} on line ${view.state.doc.lineAt(found.start).number}`;
  const message = element("span", "", ...fromMessage(messageWithHints(found)));
  return element(
    "li",
    "",
    button(`problem ${severity}`, goThere, element("b", "", place), message),
  );
}

export function showProblems(view: EditorView): void {
  const { diagnosis } = view.state.field(analysis);
  const problems = problemsOf(diagnosis);
  const underlines = problems.map((found) => underline(found, diagnosis));
  view.dispatch(setDiagnostics(view.state, underlines));
  byId("problems").replaceChildren(...problems.map((found) => listItem(view, found)));
  byId("no-problems").hidden = problems.length > 0;
}

export function showActionsAtCursor(view: EditorView): void {
  const { from: start, to: end } = view.state.selection.main;
  const { diagnosis } = view.state.field(analysis);
  byId("actions").replaceChildren(...actionButtons(view, { start, end }, diagnosis));
}

export function focusFirstAction(): boolean {
  byId("actions").querySelector("button")?.focus();
  return true;
}
