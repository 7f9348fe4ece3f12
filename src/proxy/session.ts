// The state of one proxy, and the texts that it gives the server: a twin for each file with operators.
import fs from "node:fs";
import path from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import * as lsp from "vscode-languageserver/node";
import type { Document } from "../document/document.ts";
import { TwinQuestion, type Asker } from "../editor/answers/question.ts";
import { documentFor } from "../editor/documents.ts";
import type { Params } from "../editor/own-answers.ts";
import type { Use } from "../parser/records.ts";
import { mayHaveAnnotation } from "../scope/quick-check.ts";
import { unlessFailing } from "../system/failure.ts";
import { realPath } from "../system/real-path.ts";
import { ancestors } from "../system/walk.ts";
import type { Range } from "../text/lines.ts";
import { isBuilt, type Files, type OpenText } from "./files.ts";
import type { Official } from "./official.ts";
import { withEditorsPaths, withServersPaths } from "./translate.ts";

/** One request about an open text. */
export interface Asked {
  session: Session;
  method: string;
  params: Params;
  document: Document;
  asker: Asker;
  /** The answer that needs no ReScript. */
  own: () => unknown;
  /** Whether the editor shows an error in a file. */
  hasErrors: (file: string) => boolean;
}

export const documentOf = ({ file, text }: OpenText): Document => documentFor(file, text.getText());

const textForServer = (open: OpenText): string =>
  open.site && mayHaveAnnotation(open.text.getText())
    ? documentOf(open).twin.code
    : open.text.getText();

export class Session {
  server?: Official;
  /** The server's, once it has started. */
  capabilities?: lsp.ServerCapabilities;
  /** Settles when the server has taken in the files that were opened. */
  opening: Promise<unknown> = Promise.resolve();
  private version = 0;
  private lastSent = 0;

  constructor(
    readonly editor: lsp.MessageConnection,
    readonly initialization: lsp.InitializeParams,
    readonly files: Files,
  ) {}

  tell = (message: string, type: lsp.MessageType = lsp.MessageType.Info): void =>
    void this.editor.sendNotification("window/showMessage", { type, message });

  isServed = (open: OpenText): boolean =>
    this.server?.isRunning === true && open.sent !== undefined;

  isJustSent = (): boolean => Date.now() - this.lastSent < 200;

  /** Sends a request in the editor's paths, and gives the answer in those too. Places stay the twin's. */
  async ask<Answer>(method: string, params: unknown): Promise<Answer | null> {
    try {
      const answer = await this.server?.request<Answer>(
        method,
        withServersPaths(this.files, params),
      );
      return withEditorsPaths(this.files, answer ?? null);
    } catch (error) {
      const { code = lsp.ErrorCodes.InternalError, message } = error as lsp.ResponseError;
      throw new lsp.ResponseError(code, this.files.withRealPaths(message));
    }
  }

  /** Gives the server a text that it does not have yet, unless its project has never been built. */
  introduce(open: OpenText): void {
    const { server, files } = this;
    const { site, text } = open;
    if (!server?.isRunning || !server.isInitialized || open.sent !== undefined) return;
    if (site && !isBuilt(site)) return;
    this.placeInMirror(open);
    open.sent = textForServer(open);
    const uri = files.serverUri(text.uri);
    server.notify("textDocument/didOpen", {
      textDocument: { uri, languageId: "rescript", version: ++this.version, text: open.sent },
    });
    // The server looks for the project's programs first. Until it has them it answers null, and it then
    // goes back to the text of the opening.
    const hasLoaded = async (): Promise<void> => {
      const probe = (): Promise<unknown> =>
        server.request("textDocument/documentSymbol", { textDocument: { uri } });
      const first = open.sent;
      for (let tries = 0; tries < 20 && server.isRunning && !(await probe()); tries++)
        await delay(50);
      if (open.sent !== first) this.send(open);
    };
    if (site) this.opening = Promise.all([this.opening, hasLoaded().catch(() => {})]);
  }

  /** The server knows only the files that it finds in the mirror, so a new one cannot wait for a build. */
  placeInMirror(open: OpenText): void {
    const copy = open.site?.paths.inMirror(open.file);
    if (!copy || !fs.existsSync(open.file) || fs.existsSync(copy)) return;
    // A link on the way would lead to the user's files.
    const above = [...ancestors(path.dirname(copy))].find((folder) => fs.existsSync(folder));
    if (!above || realPath(above) !== above) return;
    unlessFailing(() => {
      fs.mkdirSync(path.dirname(copy), { recursive: true });
      fs.writeFileSync(copy, textForServer(open), { flag: "wx" });
    });
  }

  send(open: OpenText, text = textForServer(open)): void {
    if (open.sent === undefined) return;
    [open.sent, this.lastSent] = [text, Date.now()];
    this.server?.notify("textDocument/didChange", {
      textDocument: { uri: this.files.serverUri(open.text.uri), version: ++this.version },
      contentChanges: [{ text }],
    });
  }

  /** The ways to put one request about an open text to the server. */
  askerFor(
    open: OpenText,
    method: string,
    params: { position?: lsp.Position; range?: Range },
  ): Asker {
    const start = params.position ?? { line: 0, character: 0 };
    const range = params.range ?? { start, end: start };
    const ask: Asker["ask"] = (other) => {
      const [usual, at] = [open.sent, other?.range ?? range];
      const isSwapped = other !== undefined && other.text !== usual;
      // The server reads its messages in order, so the usual text can follow at once.
      if (isSwapped) this.send(open, other.text);
      const answer = this.ask<never>(method, {
        ...params,
        ...(params.position && { position: at.start }),
        ...(params.range && { range: at }),
      });
      if (isSwapped) this.send(open, usual);
      return answer;
    };
    return { range, ask, onTwin: (document, use) => new ServerQuestion(ask, document, range, use) };
  }
}

class ServerQuestion extends TwinQuestion {
  constructor(
    private readonly put: Asker["ask"],
    document: Document,
    range: Range,
    use?: Use,
  ) {
    super(document, range, use);
  }

  ask<Answer>(): Promise<Answer | null> {
    return this.put({ text: this.text, range: this.range });
  }
}
