// Joins the server's diagnostics, which are about twins, to ours.
import * as lsp from "vscode-languageserver/node";
import { diagnose } from "../diagnostics/diagnose.ts";
import type { Document } from "../document/document.ts";
import { diagnosisOf, withLspLines } from "../editor/documents.ts";
import { lspDiagnostics } from "../editor/features/problems.ts";
import { refusedLine } from "../mirror/twins.ts";
import { repairedMessage } from "../report/repair.ts";
import { isPlain } from "../rewrite/outline.ts";
import { unlessFailing } from "../system/failure.ts";
import { builtText } from "./files.ts";
import type { Session } from "./session.ts";
import { withEditorsPaths } from "./translate.ts";

/** Ours wait for a pause in typing, so that they never hold up a completion. */
const PAUSE_MILLISECONDS = 150;

const isError = ({ severity = 1 }: lsp.Diagnostic): boolean => severity === 1;

export class Problems {
  /** By file: the server's last diagnostics, with the user's places, and what the editor was last told. */
  private readonly known = new Map<
    string,
    { theirs: lsp.Diagnostic[]; shown?: string; timer?: NodeJS.Timeout }
  >();

  constructor(private readonly session: Session) {}

  /** Takes the server's own message. */
  receive(published: lsp.PublishDiagnosticsParams): void {
    const { files, editor } = this.session;
    const { file, isTwin } = files.ownFile(published.uri);
    const { uri, diagnostics } = withEditorsPaths(files, published);
    const site = isTwin && files.siteAround(file);
    if (!site)
      return void editor.sendNotification("textDocument/publishDiagnostics", { uri, diagnostics });
    const document = files.read(file);
    // The build was given a syntax error in place of a file with one of our errors.
    const refused = refusedLine(builtText(file, site) ?? "");
    this.stateOf(file).theirs = diagnostics
      .filter(({ range: { start } }) => start.line !== refused || start.character > 0)
      .map((one) => inSource(document, one));
    this.show(file);
  }

  hasErrors = (file: string): boolean => this.known.get(file)?.theirs.some(isError) ?? false;

  showSoon(file: string): void {
    const state = this.stateOf(file);
    clearTimeout(state.timer);
    state.timer = setTimeout(() => this.show(file), PAUSE_MILLISECONDS);
  }

  /** Looks at every file anew that has had problems, and at `others`. */
  refresh(others: string[]): void {
    for (const file of new Set([...this.known.keys(), ...others])) this.showSoon(file);
  }

  /** For a text that has just been built without errors. */
  forgetErrors(file: string): void {
    const state = this.stateOf(file);
    state.theirs = state.theirs.filter((one) => !isError(one));
    this.showSoon(file);
  }

  /** For a server that has ended. */
  forgetTheirs(): void {
    for (const state of this.known.values()) state.theirs = [];
    this.refresh([]);
  }

  private stateOf(file: string): NonNullable<ReturnType<typeof this.known.get>> {
    if (!this.known.has(file)) this.known.set(file, { theirs: [] });
    return this.known.get(file)!;
  }

  private show(file: string): void {
    const { files, editor } = this.session;
    const state = this.stateOf(file);
    const document = withLspLines(files.read(file));
    // With a broken configuration, the file can only be judged by itself.
    const { errors, allWarnings, defersToCompiler } =
      unlessFailing(() => ({ ...diagnosisOf(document) })) ?? diagnose(document);
    const hasBetter = defersToCompiler && (errors.length === 0 || state.theirs.some(isError));
    const diagnostics = [
      ...(hasBetter ? state.theirs : lspDiagnostics(document, errors)),
      ...lspDiagnostics(document, allWarnings),
    ];
    const shown = JSON.stringify(diagnostics);
    if (diagnostics.length === 0 && !files.openAt(file)) this.known.delete(file);
    if (shown === state.shown) return;
    state.shown = shown;
    void editor.sendNotification("textDocument/publishDiagnostics", {
      uri: files.editorUri(file),
      diagnostics,
    });
  }
}

function inSource(document: Document, found: lsp.Diagnostic): lsp.Diagnostic {
  if (isPlain(document) || typeof found.message !== "string") return found;
  // For a single character, the server gives the empty range after it, and our hints go by what the range holds.
  const { start, end } = found.range;
  const isEmpty = start.line === end.line && start.character === end.character;
  const range = isEmpty
    ? { start: { ...start, character: Math.max(0, start.character - 1) }, end }
    : found.range;
  const repaired = repairedMessage(document, document.twin.sourceRange(range), found.message);
  return { ...found, range: document.lines.range(repaired), message: repaired.text };
}
