// A small language server for operators alone. It needs no compiler and no build, and is meant to
// run beside the official one.
import { fileURLToPath } from "node:url";
import { TextDocument } from "vscode-languageserver-textdocument";
import {
  createConnection,
  DiagnosticSeverity,
  ErrorCodes,
  LSPErrorCodes,
  ResponseError,
  TextDocuments,
  TextDocumentSyncKind,
  type TextDocumentIdentifier,
  type TextDocumentPositionParams,
} from "vscode-languageserver/node";
import { forgottenIn } from "../compile/forgotten.ts";
import { completionsAt } from "../lookup/completions.ts";
import { describe, describeInPlainText } from "../lookup/hover.ts";
import { withOperatorTokens } from "../lookup/semantic-tokens.ts";
import { insideQuotes, renameSymbol, symbolReferences } from "../lookup/symbols.ts";
import { bindingOf, targetAt, targetAtCaret, type Target } from "../lookup/target.ts";
import { outlineOf, type Outline } from "../rewrite/outline.ts";
import { VERSION } from "../system/package.ts";
import { Lines, type Range, type Span } from "../text/lines.ts";
import { actionsAt } from "./actions.ts";

interface Request {
  uri: string;
  document: TextDocument;
  outline: Outline;
  rangeOf: (span: Span) => Range;
}

const rangeIn = (document: TextDocument, { start, end }: Span): Range => ({
  start: document.positionAt(start),
  end: document.positionAt(end),
});

const fileOf = (uri: string): string | undefined =>
  uri.startsWith("file:///") ? fileURLToPath(uri) : undefined;

export function serve(): void {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  const outlines = new Map<string, Outline>();
  let takesMarkdown = false;
  let isShutDown = false;

  const onDocument =
    <Params extends { textDocument: TextDocumentIdentifier }, Result>(
      answer: (request: Request, params: Params) => Result,
    ) =>
    (params: Params): Result | null => {
      if (isShutDown)
        throw new ResponseError(ErrorCodes.InvalidRequest, "The server has shut down.");
      const { uri } = params.textDocument;
      const [document, outline] = [documents.get(uri), outlines.get(uri)];
      if (!document || !outline) return null;
      return answer({ uri, document, outline, rangeOf: (span) => rangeIn(document, span) }, params);
    };

  /** Runs `answer` if the request points at an operator. */
  const onOperator = <Params extends TextDocumentPositionParams, Result>(
    answer: (request: Request & { target: Target }, params: Params) => Result,
    find = targetAtCaret,
  ): ((params: Params) => Result | null) =>
    onDocument((request, params: Params) => {
      const target = find(request.outline, request.document.offsetAt(params.position));
      return target ? answer({ ...request, target }, params) : null;
    });

  connection.onInitialize(({ capabilities }) => {
    takesMarkdown = capabilities.textDocument?.hover?.contentFormat?.includes("markdown") ?? false;
    return {
      serverInfo: { name: "rescript-infix", version: VERSION },
      capabilities: {
        textDocumentSync: TextDocumentSyncKind.Incremental,
        hoverProvider: true,
        definitionProvider: true,
        referencesProvider: true,
        renameProvider: { prepareProvider: true },
        codeActionProvider: true,
        completionProvider: {},
        semanticTokensProvider: {
          legend: { tokenTypes: ["operator"], tokenModifiers: [] },
          full: true,
        },
      },
    };
  });

  connection.onShutdown(() => void (isShutDown = true));

  documents.onDidChangeContent(({ document }) => {
    if (isShutDown) return;
    const { uri, version } = document;
    const outline = outlineOf(document.getText(), { bindings: true, layout: true });
    outlines.set(uri, outline);
    const file = fileOf(uri);
    const forgotten = file === undefined ? [] : forgottenIn(file, outline.source);
    const diagnostics = (forgotten.length > 0 ? forgotten : outline.problems).map((found) => ({
      severity: DiagnosticSeverity.Error,
      source: "rescript-infix",
      code: found.code,
      message: found.message,
      range: rangeIn(document, found),
    }));
    void connection.sendDiagnostics({ uri, version, diagnostics });
  });

  documents.onDidClose(({ document: { uri } }) => {
    outlines.delete(uri);
    void connection.sendDiagnostics({ uri, diagnostics: [] });
  });

  connection.onHover(
    onOperator(
      ({ outline, target, rangeOf }) => ({
        contents: takesMarkdown
          ? describe(outline, target).contents
          : { kind: "plaintext" as const, value: describeInPlainText(outline, target) },
        range: rangeOf(target),
      }),
      targetAt,
    ),
  );

  connection.onCompletion(
    onDocument(
      ({ document, outline, rangeOf }, { position }) =>
        completionsAt(outline, document.offsetAt(position), rangeOf) ?? null,
    ),
  );

  connection.languages.semanticTokens.on(
    (params) =>
      onDocument(({ outline }) => ({ data: withOperatorTokens(outline, [], 0) }))(params) ?? {
        data: [],
      },
  );

  connection.onCodeAction(
    onDocument(({ uri, outline }, { range }) => {
      const lines = new Lines(outline.source);
      return actionsAt(fileOf(uri), outline, lines.span(range)).map(({ edits, ...action }) => ({
        ...action,
        edit: { changes: { [uri]: lines.textEdits(edits) } },
      }));
    }),
  );

  connection.onDefinition(
    onOperator(({ uri, outline, target, rangeOf }) =>
      [bindingOf(outline, target), target.operator.annotation].flatMap((span) =>
        span ? [{ uri, range: rangeOf(span) }] : [],
      ),
    ),
  );

  connection.onReferences(
    onOperator(({ uri, outline, target, rangeOf }, { context }) =>
      symbolReferences(outline, target.operator, context.includeDeclaration).map((span) => ({
        uri,
        range: rangeOf(span),
      })),
    ),
  );

  // The function is the official server's to rename.
  connection.onPrepareRename(
    onOperator(({ target, rangeOf }) => {
      if (target.isFunctionName) return null;
      return {
        range: rangeOf(target.use ? target : insideQuotes(target)),
        placeholder: target.operator.symbol,
      };
    }),
  );

  connection.onRenameRequest(
    onOperator(({ uri, outline, target, rangeOf }, { newName }) => {
      if (target.isFunctionName) return null;
      const result = renameSymbol(outline, target.operator, newName);
      if ("refusal" in result) throw new ResponseError(LSPErrorCodes.RequestFailed, result.refusal);
      return {
        changes: {
          [uri]: result.edits.map((edit) => ({ range: rangeOf(edit), newText: edit.text })),
        },
      };
    }),
  );

  documents.listen(connection);
  connection.listen();
}
