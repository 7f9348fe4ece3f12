// What we can answer without ReScript. Our own server sends it as it is, and the proxy falls back on it.
import * as lsp from "vscode-languageserver/node";
import type { Offers } from "../document/declare.ts";
import type { Document } from "../document/document.ts";
import { placeOfFunction } from "../document/targets.ts";
import { asFailure } from "../system/failure.ts";
import { noticeOfOthers } from "../workspace/disagreements.ts";
import { offersFor } from "../workspace/neighbours.ts";
import { surroundingsOf } from "./documents.ts";
import { COLOURS } from "./features/colours.ts";
import { completionsWithoutCompiler } from "./features/completions.ts";
import { describe, PLAIN_TEXT } from "./features/hover.ts";
import { optionHoverAt } from "./features/in-annotation.ts";
import { occurrenceAt, occurrenceAtCaret, type Occurrence } from "./features/occurrence.ts";
import { codeActions } from "./features/problems.ts";
import { allTokens } from "./features/semantic-tokens.ts";
import { renameSubject, renameSymbol, symbolReferences } from "./features/symbols.ts";

export const COLOURS_ONLY: lsp.ServerCapabilities = {
  textDocumentSync: lsp.TextDocumentSyncKind.Incremental,
  semanticTokensProvider: { legend: { tokenTypes: [...COLOURS], tokenModifiers: [] }, full: true },
};

export const EVERYTHING: lsp.ServerCapabilities = {
  ...COLOURS_ONLY,
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  codeActionProvider: true,
  completionProvider: {},
};

/** The parameters of any request about a text. Each request has only some of them. */
export interface Params extends lsp.TextDocumentPositionParams {
  range: lsp.Range;
  newName: string;
  context: { includeDeclaration: boolean };
}

/** The editor, and one text that it has open. */
export interface Client {
  capabilities: lsp.ClientCapabilities;
  text: { uri: string; version: number };
  tell: (message: string) => void;
}

type OwnAnswer = (document: Document, params: Params, client: Client) => unknown;

/** An edit with the document's version, where supported, so the editor refuses a stale one. */
function editFor(
  { capabilities, text: { uri, version } }: Client,
  edits: lsp.TextEdit[],
): lsp.WorkspaceEdit {
  // Neovim accepts versioned edits, but declares only `resourceOperations`, which implies them.
  const { documentChanges, resourceOperations } = capabilities.workspace?.workspaceEdit ?? {};
  if (!documentChanges && !resourceOperations) return { changes: { [uri]: edits } };
  return { documentChanges: [{ textDocument: { uri, version }, edits }] };
}

/** Answers only if the request points at an operator. */
const onOperator =
  (
    answer: (document: Document, found: Occurrence, params: Params, client: Client) => unknown,
  ): OwnAnswer =>
  (document, params, client) => {
    const occurrence = occurrenceAtCaret(document, params.position);
    return occurrence ? answer(document, occurrence, params, client) : null;
  };

export const offersIn = ({ path }: Document): Offers | undefined =>
  path ? offersFor(path) : undefined;

export const TOKENS = "textDocument/semanticTokens/full";

/** By the request's method. An answer may throw a Failure, whose message is for the user. */
export const OWN_ANSWERS: Record<string, OwnAnswer> = {
  [TOKENS]: (document) => ({ data: allTokens(document) }),

  "textDocument/hover"(document, { position }, { capabilities }) {
    const isMarkdown = capabilities.textDocument?.hover?.contentFormat?.includes("markdown");
    const kind = isMarkdown ? "markdown" : "plaintext";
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
  },

  "textDocument/completion": (document, { position }) =>
    completionsWithoutCompiler(document, document.lines.offset(position), offersIn(document)),

  "textDocument/codeAction": (document, { range }, client) =>
    codeActions(document, range, (edits) => editFor(client, edits), {
      ...surroundingsOf(document),
      offers: offersIn(document),
    }),

  "textDocument/definition": onOperator((document, { operator, use }, { textDocument: { uri } }) =>
    [placeOfFunction(document, operator, use)?.span ?? [], operator.annotation]
      .flat()
      .map((span) => ({ uri, range: document.lines.range(span) })),
  ),

  "textDocument/references": onOperator(
    (document, occurrence, { textDocument: { uri }, context }) =>
      symbolReferences(document, occurrence, context.includeDeclaration).map((range) => ({
        uri,
        range,
      })),
  ),

  // Renaming the function is left to the official server.
  "textDocument/prepareRename": onOperator((document, occurrence) =>
    occurrence.isFunctionName ? null : renameSubject(document, occurrence),
  ),

  "textDocument/rename": onOperator((document, occurrence, { newName }, client) => {
    if (occurrence.isFunctionName) return null;
    const edit = editFor(client, renameSymbol(document, occurrence, newName));
    const notice = document.path && noticeOfOthers(document, occurrence.operator, newName);
    if (notice) client.tell(notice);
    return edit;
  }),
};

/** Runs `work`, and gives a Failure to the editor as the request's error. */
export async function refusing<Result>(work: () => Result): Promise<Awaited<Result>> {
  try {
    return await work();
  } catch (error) {
    throw new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, asFailure(error).message);
  }
}
