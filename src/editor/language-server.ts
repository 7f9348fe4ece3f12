// A small language server for operators alone. It needs no compiler and no build.
import { fileURLToPath } from "node:url";
import { TextDocument } from "vscode-languageserver-textdocument";
import * as lsp from "vscode-languageserver/node";
import { problemsOf } from "../diagnostics/diagnose.ts";
import type { Offers } from "../document/declare.ts";
import { Document } from "../document/document.ts";
import { placeOfFunction } from "../document/targets.ts";
import { Failure } from "../system/failure.ts";
import { VERSION } from "../system/package.ts";
import { noticeOfOthers } from "../workspace/disagreements.ts";
import { offersFor } from "../workspace/neighbours.ts";
import { diagnosisOf, documentFor, withLspLines } from "./documents.ts";
import { COLOURS } from "./features/colours.ts";
import { completionsWithoutCompiler } from "./features/completions.ts";
import { describe, PLAIN_TEXT } from "./features/hover.ts";
import { optionHoverAt } from "./features/in-annotation.ts";
import { codeActions, lspDiagnostics } from "./features/problems.ts";
import { allTokens } from "./features/semantic-tokens.ts";
import { renameSubject, renameSymbol, symbolReferences } from "./features/symbols.ts";
import { occurrenceAt, occurrenceAtCaret, type Occurrence } from "./features/occurrence.ts";

const COLOURS_ONLY: lsp.ServerCapabilities = {
  textDocumentSync: lsp.TextDocumentSyncKind.Incremental,
  semanticTokensProvider: { legend: { tokenTypes: [...COLOURS], tokenModifiers: [] }, full: true },
};

const EVERYTHING: lsp.ServerCapabilities = {
  ...COLOURS_ONLY,
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  codeActionProvider: true,
  completionProvider: {},
};

/** With `colorsOnly`, it can run beside the official server without doubling any answer. */
export function serve({ colorsOnly = false }): void {
  const connection = lsp.createConnection(process.stdin, process.stdout);
  const server = new Server();
  connection.onInitialize(({ capabilities }) => {
    server.client = capabilities;
    return {
      serverInfo: { name: "rescript-infix", version: VERSION },
      capabilities: colorsOnly ? COLOURS_ONLY : EVERYTHING,
    };
  });
  connection.onShutdown(() => void (server.isShutDown = true));
  const tokens = server.onDocument(allTokens);
  connection.languages.semanticTokens.on((params) => ({ data: tokens(params) ?? [] }));
  if (!colorsOnly) {
    publishProblems(connection, server);
    answerRequests(connection, server);
  }
  server.texts.listen(connection);
  connection.listen();
}

const documentOf = (text: TextDocument): Document =>
  withLspLines(
    documentFor(text.uri.startsWith("file:///") ? fileURLToPath(text.uri) : "", text.getText()),
  );

class Server {
  readonly texts = new lsp.TextDocuments(TextDocument);
  client: lsp.ClientCapabilities = {};
  isShutDown = false;

  onDocument<Params extends { textDocument: lsp.TextDocumentIdentifier }, Result>(
    answer: (document: Document, params: Params) => Result,
  ): (params: Params) => Result | null {
    return (params) => {
      if (this.isShutDown)
        throw new lsp.ResponseError(lsp.ErrorCodes.InvalidRequest, "The server has shut down.");
      const text = this.texts.get(params.textDocument.uri);
      try {
        return text ? answer(documentOf(text), params) : null;
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        throw new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, error.message);
      }
    };
  }

  /** Runs `answer` if the request points at an operator. */
  onOperator<Params extends lsp.TextDocumentPositionParams, Result>(
    answer: (document: Document, occurrence: Occurrence, params: Params) => Result,
  ): (params: Params) => Result | null {
    return this.onDocument((document, params: Params) => {
      const occurrence = occurrenceAtCaret(document, params.position);
      return occurrence ? answer(document, occurrence, params) : null;
    });
  }

  /** An edit with the document's version, where supported, so the editor refuses a stale one. */
  edit({ uri }: lsp.TextDocumentIdentifier, edits: lsp.TextEdit[]): lsp.WorkspaceEdit {
    // Neovim accepts versioned edits, but declares only `resourceOperations`, which implies them.
    const { documentChanges, resourceOperations } = this.client.workspace?.workspaceEdit ?? {};
    if (!documentChanges && !resourceOperations) return { changes: { [uri]: edits } };
    const { version } = this.texts.get(uri)!;
    return { documentChanges: [{ textDocument: { uri, version }, edits }] };
  }
}

function publishProblems(connection: lsp.Connection, server: Server): void {
  server.texts.onDidChangeContent(({ document: text }) => {
    if (server.isShutDown) return;
    const document = documentOf(text);
    const diagnostics = lspDiagnostics(document, problemsOf(diagnosisOf(document)));
    void connection.sendDiagnostics({ uri: text.uri, version: text.version, diagnostics });
  });
  server.texts.onDidClose(({ document: { uri } }) => {
    void connection.sendDiagnostics({ uri, diagnostics: [] });
  });
}

function answerRequests(connection: lsp.Connection, server: Server): void {
  const offersIn = ({ path }: Document): Offers | undefined => (path ? offersFor(path) : undefined);
  connection.onHover(
    server.onDocument((document, { position }) => {
      const isMarkdown = server.client.textDocument?.hover?.contentFormat?.includes("markdown");
      const kind = isMarkdown ? ("markdown" as const) : ("plaintext" as const);
      const offset = document.lines.offset(position);
      const occurrence = occurrenceAt(document, offset);
      if (!occurrence) {
        const option = optionHoverAt(document, offset);
        return option ? { contents: { kind, value: option.value }, range: option.range } : null;
      }
      const { contents, range } = describe(
        document,
        occurrence,
        "",
        isMarkdown ? undefined : PLAIN_TEXT,
      );
      return { contents: { ...contents, kind }, range };
    }),
  );
  connection.onCompletion(
    server.onDocument((document, { position }) =>
      completionsWithoutCompiler(document, document.lines.offset(position), offersIn(document)),
    ),
  );
  connection.onCodeAction(
    server.onDocument((document, { textDocument, range }) =>
      codeActions(document, range, (edits) => server.edit(textDocument, edits), {
        diagnosis: diagnosisOf(document),
        offers: offersIn(document),
      }),
    ),
  );
  connection.onDefinition(
    server.onOperator((document, { operator, use }, { textDocument: { uri } }) =>
      [placeOfFunction(document, operator, use)?.span ?? [], operator.annotation]
        .flat()
        .map((span) => ({ uri, range: document.lines.range(span) })),
    ),
  );
  connection.onReferences(
    server.onOperator((document, occurrence, { textDocument: { uri }, context }) =>
      symbolReferences(document, occurrence, context.includeDeclaration).map((range) => ({
        uri,
        range,
      })),
    ),
  );
  // Renaming the function is left to the official server.
  connection.onPrepareRename(
    server.onOperator((document, occurrence) =>
      occurrence.isFunctionName ? null : renameSubject(document, occurrence),
    ),
  );
  connection.onRenameRequest(
    server.onOperator((document, occurrence, { textDocument, newName }) => {
      if (occurrence.isFunctionName) return null;
      const edit = server.edit(textDocument, renameSymbol(document, occurrence, newName));
      const message = document.path && noticeOfOthers(document, occurrence.operator, newName);
      if (message)
        void connection.sendNotification(lsp.ShowMessageNotification.type, {
          type: lsp.MessageType.Info,
          message,
        });
      return edit;
    }),
  );
}
