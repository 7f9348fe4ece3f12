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
import { forgottenIn } from "../build/forgotten.ts";
import { completionsAt } from "../lookup/completions.ts";
import { describe, describeInPlainText } from "../lookup/hover.ts";
import { withOperatorTokens } from "../lookup/semantic-tokens.ts";
import { insideQuotes, renameSymbol, symbolReferences } from "../lookup/symbols.ts";
import { bindingOf, targetAt, type Target } from "../lookup/target.ts";
import { analyse, type Analysis } from "../rewrite/analyse.ts";
import { VERSION } from "../system/package.ts";
import { Lines, type Range, type Span } from "../text/lines.ts";
import { actionsAt } from "./actions.ts";

interface Request {
  uri: string;
  document: TextDocument;
  analysis: Analysis;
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
  const analyses = new Map<string, Analysis>();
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
      const [document, analysis] = [documents.get(uri), analyses.get(uri)];
      if (!document || !analysis) return null;
      return answer(
        { uri, document, analysis, rangeOf: (span) => rangeIn(document, span) },
        params,
      );
    };

  /** Runs `answer` if the request points at an operator. */
  const onOperator = <Params extends TextDocumentPositionParams, Result>(
    answer: (request: Request & { target: Target }, params: Params) => Result,
  ): ((params: Params) => Result | null) =>
    onDocument((request, params: Params) => {
      const target = targetAt(request.analysis, request.document.offsetAt(params.position));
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
    const analysis = analyse(document.getText(), { bindings: true, layout: true });
    analyses.set(uri, analysis);
    const file = fileOf(uri);
    const forgotten = file === undefined ? [] : forgottenIn(file, analysis.source);
    const diagnostics = (forgotten.length > 0 ? forgotten : analysis.problems).map((found) => ({
      severity: DiagnosticSeverity.Error,
      source: "rescript-infix",
      code: found.code,
      message: found.message,
      range: rangeIn(document, found),
    }));
    void connection.sendDiagnostics({ uri, version, diagnostics });
  });

  documents.onDidClose(({ document: { uri } }) => {
    analyses.delete(uri);
    void connection.sendDiagnostics({ uri, diagnostics: [] });
  });

  connection.onHover(
    onOperator(({ analysis, target, rangeOf }) => ({
      contents: takesMarkdown
        ? describe(analysis, target).contents
        : { kind: "plaintext" as const, value: describeInPlainText(analysis, target) },
      range: rangeOf(target),
    })),
  );

  connection.onCompletion(
    onDocument(
      ({ document, analysis, rangeOf }, { position }) =>
        completionsAt(analysis, document.offsetAt(position), rangeOf) ?? null,
    ),
  );

  connection.languages.semanticTokens.on(
    (params) =>
      onDocument(({ analysis }) => ({ data: withOperatorTokens(analysis, [], 0) }))(params) ?? {
        data: [],
      },
  );

  connection.onCodeAction(
    onDocument(({ uri, analysis }, { range }) => {
      const lines = new Lines(analysis.source);
      return actionsAt(fileOf(uri), analysis, lines.span(range)).map(({ edits, ...action }) => ({
        ...action,
        edit: { changes: { [uri]: lines.textEdits(edits) } },
      }));
    }),
  );

  connection.onDefinition(
    onOperator(({ uri, analysis, target, rangeOf }) =>
      [bindingOf(analysis, target), target.operator.annotation].flatMap((span) =>
        span ? [{ uri, range: rangeOf(span) }] : [],
      ),
    ),
  );

  connection.onReferences(
    onOperator(({ uri, analysis, target, rangeOf }, { context }) =>
      symbolReferences(analysis, target.operator, context.includeDeclaration).map((span) => ({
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
    onOperator(({ uri, analysis, target, rangeOf }, { newName }) => {
      if (target.isFunctionName) return null;
      const result = renameSymbol(analysis, target.operator, newName);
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
