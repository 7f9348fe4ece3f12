// A small language server for operators alone. It needs no compiler and no build.
import { fileURLToPath } from "node:url";
import { TextDocument } from "vscode-languageserver-textdocument";
import * as lsp from "vscode-languageserver/node";
import { problemsOf } from "../diagnostics/diagnose.ts";
import type { Document } from "../document/document.ts";
import { VERSION } from "../system/package.ts";
import { diagnosisOf, documentFor, withLspLines } from "./documents.ts";
import { lspDiagnostics } from "./features/problems.ts";
import {
  COLOURS_ONLY,
  EVERYTHING,
  OWN_ANSWERS,
  refusing,
  TOKENS,
  type Params,
} from "./own-answers.ts";

const documentOf = (text: TextDocument): Document =>
  withLspLines(
    documentFor(text.uri.startsWith("file:///") ? fileURLToPath(text.uri) : "", text.getText()),
  );

/** With `colorsOnly`, it can run beside the official server without doubling any answer. */
export function serve({ colorsOnly = false }): void {
  const connection = lsp.createConnection(process.stdin, process.stdout);
  const texts = new lsp.TextDocuments(TextDocument);
  let capabilities: lsp.ClientCapabilities = {};
  let isShutDown = false;
  connection.onInitialize((params) => {
    ({ capabilities } = params);
    return {
      serverInfo: { name: "rescript-infix", version: VERSION },
      capabilities: colorsOnly ? COLOURS_ONLY : EVERYTHING,
    };
  });
  connection.onShutdown(() => void (isShutDown = true));

  const tell = (message: string): void =>
    void connection.sendNotification(lsp.ShowMessageNotification.type, {
      type: lsp.MessageType.Info,
      message,
    });
  for (const method of colorsOnly ? [TOKENS] : Object.keys(OWN_ANSWERS))
    connection.onRequest(method, (params: Params) => {
      if (isShutDown)
        throw new lsp.ResponseError(lsp.ErrorCodes.InvalidRequest, "The server has shut down.");
      const text = texts.get(params.textDocument.uri);
      if (!text) return method === TOKENS ? { data: [] } : null;
      return refusing(() =>
        OWN_ANSWERS[method](documentOf(text), params, { capabilities, text, tell }),
      );
    });

  if (!colorsOnly) {
    texts.onDidChangeContent(({ document: text }) => {
      if (isShutDown) return;
      const document = documentOf(text);
      const diagnostics = lspDiagnostics(document, problemsOf(diagnosisOf(document)));
      void connection.sendDiagnostics({ uri: text.uri, version: text.version, diagnostics });
    });
    texts.onDidClose(({ document: { uri } }) => {
      void connection.sendDiagnostics({ uri, diagnostics: [] });
    });
  }
  texts.listen(connection);
  connection.listen();
}
