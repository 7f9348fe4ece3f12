// A small language server for operators alone. It needs no compiler and no build, and is meant to
// run beside the official one.
import { TextDocument } from "vscode-languageserver-textdocument";
import {
  createConnection,
  DiagnosticSeverity,
  LSPErrorCodes,
  ResponseError,
  TextDocuments,
  TextDocumentSyncKind,
  type TextDocumentPositionParams,
} from "vscode-languageserver/node";
import { analyse, type Analysis } from "../rewrite/analyse.ts";
import { VERSION } from "../system/package.ts";
import type { Range, Span } from "../text/lines.ts";
import { describe } from "../lookup/hover.ts";
import { insideQuotes, renameSymbol, symbolReferences } from "../lookup/symbols.ts";
import { bindingOf, targetAt, type Target } from "../lookup/target.ts";

interface Request {
  uri: string;
  analysis: Analysis;
  target: Target;
  rangeOf: (span: Span) => Range;
}

const rangeIn = (document: TextDocument, { start, end }: Span): Range => ({
  start: document.positionAt(start),
  end: document.positionAt(end),
});

export function serve(): void {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  const analyses = new Map<string, Analysis>();

  /** Runs `answer` if the request points at an operator. */
  const onOperator =
    <Params extends TextDocumentPositionParams, Result>(
      answer: (request: Request, params: Params) => Result,
    ) =>
    (params: Params): Result | null => {
      const { uri } = params.textDocument;
      const [document, analysis] = [documents.get(uri), analyses.get(uri)];
      if (!document || !analysis) return null;
      const target = targetAt(analysis, document.offsetAt(params.position));
      return target
        ? answer({ uri, analysis, target, rangeOf: (span) => rangeIn(document, span) }, params)
        : null;
    };

  connection.onInitialize(() => ({
    serverInfo: { name: "rescript-infix", version: VERSION },
    capabilities: {
      textDocumentSync: TextDocumentSyncKind.Incremental,
      hoverProvider: true,
      definitionProvider: true,
      referencesProvider: true,
      renameProvider: { prepareProvider: true },
    },
  }));

  documents.onDidChangeContent(({ document }) => {
    const { uri, version } = document;
    const analysis = analyse(document.getText(), { bindings: true });
    analyses.set(uri, analysis);
    const diagnostics = analysis.problems.map((found) => ({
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
      contents: describe(analysis, target).contents,
      range: rangeOf(target),
    })),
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
