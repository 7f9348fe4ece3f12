// A small language server for operators alone. It needs no compiler and no build.
import { fileURLToPath } from "node:url";
import { TextDocument } from "vscode-languageserver-textdocument";
import {
  createConnection,
  ErrorCodes,
  LSPErrorCodes,
  ResponseError,
  TextDocuments,
  TextDocumentSyncKind,
  type ClientCapabilities,
  type Connection,
  type ServerCapabilities,
  type TextDocumentIdentifier,
  type TextDocumentPositionParams,
  type TextEdit,
  type WorkspaceEdit,
} from "vscode-languageserver/node";
import { COLOURS } from "../lookup/colours.ts";
import { allTokens } from "../lookup/semantic-tokens.ts";
import { targetAt, targetAtCaret, type Target } from "../lookup/target.ts";
import { Failure } from "../system/failure.ts";
import { VERSION } from "../system/package.ts";
import { Document } from "./document.ts";
import * as features from "./features.ts";

const COLOURS_ONLY: ServerCapabilities = {
  textDocumentSync: TextDocumentSyncKind.Incremental,
  semanticTokensProvider: { legend: { tokenTypes: [...COLOURS], tokenModifiers: [] }, full: true },
};

const EVERYTHING: ServerCapabilities = {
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
  const connection = createConnection(process.stdin, process.stdout);
  const session = new Session();
  connection.onInitialize(({ capabilities }) => {
    session.client = capabilities;
    return {
      serverInfo: { name: "rescript-infix", version: VERSION },
      capabilities: colorsOnly ? COLOURS_ONLY : EVERYTHING,
    };
  });
  connection.onShutdown(() => void (session.isShutDown = true));
  const tokens = session.onDocument(({ outline }) => allTokens(outline));
  connection.languages.semanticTokens.on((params) => ({ data: tokens(params) ?? [] }));
  if (!colorsOnly) {
    publishProblems(connection, session);
    answerRequests(connection, session);
  }
  session.texts.listen(connection);
  connection.listen();
}

const documentOf = (text: TextDocument): Document =>
  new Document(text.uri.startsWith("file:///") ? fileURLToPath(text.uri) : "", text.getText());

class Session {
  readonly texts = new TextDocuments(TextDocument);
  client: ClientCapabilities = {};
  isShutDown = false;

  onDocument<Params extends { textDocument: TextDocumentIdentifier }, Result>(
    answer: (document: Document, params: Params) => Result,
  ): (params: Params) => Result | null {
    return (params) => {
      if (this.isShutDown)
        throw new ResponseError(ErrorCodes.InvalidRequest, "The server has shut down.");
      const text = this.texts.get(params.textDocument.uri);
      try {
        return text ? answer(documentOf(text), params) : null;
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        throw new ResponseError(LSPErrorCodes.RequestFailed, error.message);
      }
    };
  }

  /** Runs `answer` if the request points at an operator. */
  onOperator<Params extends TextDocumentPositionParams, Result>(
    answer: (document: Document, target: Target, params: Params) => Result,
    find = targetAtCaret,
  ): (params: Params) => Result | null {
    return this.onDocument((document, params: Params) => {
      const target = find(document.outline, document.lines.offset(params.position));
      return target ? answer(document, target, params) : null;
    });
  }

  /** With the version of the text that it was made for, so that the editor refuses a stale one. */
  edit({ uri }: TextDocumentIdentifier, edits: TextEdit[]): WorkspaceEdit {
    // Neovim takes versions, and says so only by taking file operations, which need the same form.
    const { documentChanges, resourceOperations } = this.client.workspace?.workspaceEdit ?? {};
    if (!documentChanges && !resourceOperations) return { changes: { [uri]: edits } };
    const { version } = this.texts.get(uri)!;
    return { documentChanges: [{ textDocument: { uri, version }, edits }] };
  }
}

function publishProblems(connection: Connection, session: Session): void {
  session.texts.onDidChangeContent(({ document: text }) => {
    if (session.isShutDown) return;
    const document = documentOf(text);
    const diagnostics = features.diagnostics(document, features.problems(document));
    void connection.sendDiagnostics({ uri: text.uri, version: text.version, diagnostics });
  });
  session.texts.onDidClose(({ document: { uri } }) => {
    void connection.sendDiagnostics({ uri, diagnostics: [] });
  });
}

function answerRequests(connection: Connection, session: Session): void {
  connection.onHover(
    session.onOperator((document, target) => {
      const takesMarkdown = session.client.textDocument?.hover?.contentFormat?.includes("markdown");
      return (takesMarkdown ? features.hover : features.plainHover)(document, target);
    }, targetAt),
  );
  connection.onCompletion(
    session.onDocument(
      (document, { position }) =>
        features.completions(document, position) ?? features.operandCompletions(document, position),
    ),
  );
  connection.onCodeAction(
    session.onDocument((document, { textDocument, range }) =>
      features
        .codeActions(document, range)
        .map(({ edits, ...action }) => ({ ...action, edit: session.edit(textDocument, edits) })),
    ),
  );
  connection.onDefinition(
    session.onOperator((document, target, { textDocument: { uri } }) =>
      features.definitions(document, target).map((range) => ({ uri, range })),
    ),
  );
  connection.onReferences(
    session.onOperator((document, target, { textDocument: { uri }, context }) =>
      features
        .symbolPlaces(document, target, context.includeDeclaration)
        .map((range) => ({ uri, range })),
    ),
  );
  // The function is the official server's to rename.
  connection.onPrepareRename(
    session.onOperator((document, target) =>
      target.isFunctionName ? null : features.renameSubject(document, target),
    ),
  );
  connection.onRenameRequest(
    session.onOperator((document, target, { textDocument, newName }) =>
      target.isFunctionName
        ? null
        : session.edit(textDocument, features.symbolEdits(document, target, newName)),
    ),
  );
}
