// The two editors, and what follows from a change or a move of the cursor in either.
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { redo, redoDepth, undo, undoDepth } from "@codemirror/commands";
import { nextDiagnostic } from "@codemirror/lint";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import { closeHoverTooltips, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { highlightSpecialChars, type ViewUpdate } from "@codemirror/view";
import { compressToEncodedURIComponent } from "lz-string";
import { analysis } from "./analysis.ts";
import { colours } from "./colours.ts";
import { completion } from "./completion.ts";
import { counterpart, counterpartInCalls, counterpartInSource } from "./counterpart.ts";
import { markCounterpart, reveal } from "./counterpart.ts";
import { byId } from "./dom.ts";
import { hover, hoverAtCursor } from "./hover.ts";
import { focusFirstAction, showActionsAtCursor, showProblems } from "./problems.ts";
import { shownOffset } from "./shown-chain.ts";
import { showTree } from "./tree.ts";

const RESCRIPT_PLAYGROUND = "https://rescript-lang.org/try?code=";

const undoHistory = new Compartment();

function editor(id: string, extensions: Extension): EditorView {
  const common = [
    lineNumbers(),
    highlightSpecialChars(),
    colours,
    counterpart,
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-labelledby": `${id}-title` }),
    // Tab has no binding here, so that it always moves the focus on.
    keymap.of(defaultKeymap),
  ];
  return new EditorView({ parent: byId(id), extensions: [extensions, common] });
}

export class Editors {
  private readonly source = editor("source", [
    analysis,
    shownOffset,
    hover,
    completion,
    undoHistory.of(history()),
    keymap.of([
      { key: "Mod-.", run: focusFirstAction },
      { key: "Mod-i", run: hoverAtCursor },
      { key: "F8", run: nextDiagnostic },
      { key: "Escape", run: (view) => (view.dispatch({ effects: closeHoverTooltips }), false) },
      ...historyKeymap,
    ]),
    EditorView.updateListener.of((update) => this.sourceUpdated(update)),
  ]);

  private readonly calls = editor("calls", [
    EditorState.readOnly.of(true),
    // This side has a cursor, but a phone need not open its keyboard for it.
    EditorView.contentAttributes.of({ inputmode: "none" }),
    EditorView.updateListener.of((update) => this.callsUpdated(update)),
  ]);

  /** `onEdit` hears of each change to the source that `open` did not make. */
  constructor(private readonly onEdit: () => void) {
    byId("actions").addEventListener("keydown", ({ key }) => {
      if (key === "Escape") this.source.focus();
    });
    byId("undo").addEventListener("click", () => undo(this.source));
    byId("redo").addEventListener("click", () => redo(this.source));
  }

  get text(): string {
    return this.source.state.field(analysis).file.source;
  }

  /** Replaces the source, with the cursor on its first operator. */
  open(text: string, { canUndo }: { canUndo: boolean }): void {
    const { source } = this;
    const changes = { from: 0, to: source.state.doc.length, insert: text };
    source.dispatch({ changes, userEvent: "open", annotations: isolateHistory.of("full") });
    // CodeMirror forgets its history only when the extension is taken out.
    if (!canUndo)
      for (const extension of [[], history()])
        source.dispatch({ effects: undoHistory.reconfigure(extension) });
    const anchor = source.state.field(analysis).file.uses[0]?.link.start ?? 0;
    source.dispatch({ selection: { anchor } });
    reveal(source, anchor);
    // An empty text is no change to an editor that is still empty, but it needs its link too.
    this.showCalls();
  }

  private sourceUpdated({ state, docChanged, selectionSet, transactions }: ViewUpdate): void {
    byId<HTMLButtonElement>("undo").disabled = undoDepth(state) === 0;
    byId<HTMLButtonElement>("redo").disabled = redoDepth(state) === 0;
    if (docChanged) {
      showProblems(this.source);
      this.showCalls();
      if (!transactions.some((change) => change.isUserEvent("open"))) this.onEdit();
    }
    if (!docChanged && !selectionSet) return;
    markCounterpart(this.calls, counterpartInCalls(state.field(analysis), state));
    showActionsAtCursor(this.source);
    showTree(state);
  }

  private callsUpdated({ state, selectionSet }: ViewUpdate): void {
    if (!selectionSet) return;
    markCounterpart(this.source, counterpartInSource(this.source.state.field(analysis), state));
    showTree(this.source.state);
  }

  private showCalls(): void {
    const { twin, diagnosis } = this.source.state.field(analysis);
    const { code } = twin;
    const { doc } = this.calls.state;
    if (code !== doc.toString())
      this.calls.dispatch({ changes: { from: 0, to: doc.length, insert: code } });
    // The plain calls of a source with errors are not the program that was meant.
    const hasErrors = diagnosis.errors.length > 0;
    byId("incomplete").hidden = !hasErrors;
    const link = byId<HTMLAnchorElement>("try");
    if (hasErrors) link.removeAttribute("href");
    else link.href = RESCRIPT_PLAYGROUND + compressToEncodedURIComponent(code);
  }
}
