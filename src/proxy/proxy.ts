// `lsp --proxy`: the unmodified official server runs on the mirror and is sent twins, and we move files,
// places and edits both ways. It needs nothing of that server but the protocol.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { TextDocument } from "vscode-languageserver-textdocument";
import * as lsp from "vscode-languageserver/node";
import { withLspLines } from "../editor/documents.ts";
import { EVERYTHING, OWN_ANSWERS, refusing, TOKENS, type Params } from "../editor/own-answers.ts";
import { serverSettings } from "../rescript/programs/server-settings.ts";
import { printError } from "../system/output.ts";
import { VERSION } from "../system/package.ts";
import {
  ANSWERS,
  createInterface,
  formatting,
  passOn,
  refuseEdits,
  tokensWith,
} from "./answers.ts";
import { Builds } from "./builds.ts";
import { Files, pathOf, type OpenText } from "./files.ts";
import { missingServer, Official } from "./official.ts";
import { Problems } from "./problems.ts";
import { documentOf, Session } from "./session.ts";
import {
  editedWithOperators,
  withEditorsPaths,
  withEditorsPlaces,
  withServersPaths,
} from "./translate.ts";

export class Proxy {
  private readonly session: Session;
  private readonly problems: Problems;
  private readonly builds: Builds;
  /** The user's settings for the server, as far as we have seen them. */
  private settings: Record<string, unknown>;
  private isEnding = false;

  /** `command` is undefined if there is no server. `given` is how the user named it. */
  constructor(
    editor: lsp.MessageConnection,
    initialization: lsp.InitializeParams,
    private readonly files: Files,
    private readonly command: string[] | undefined,
    private readonly given: string | undefined,
  ) {
    this.session = new Session(editor, initialization, files);
    this.problems = new Problems(this.session);
    this.builds = new Builds(this.session, this.problems, (isForced) => this.restart(isForced));
    this.settings = { ...initialization.initializationOptions?.extensionConfiguration };
  }

  listen(): void {
    const { editor } = this.session;
    editor.onRequest((method, params) => refusing(() => this.answer(method, params as never)));
    editor.onNotification((method, params) => this.hear(method, params as never));
    editor.listen();
  }

  private async answer(
    method: string,
    params: Params & lsp.TextDocumentIdentifier,
  ): Promise<unknown> {
    const { session, files } = this;
    if (method === "initialize") return this.initialize();
    if (method === "shutdown") this.isEnding = true;
    await session.opening;
    if (method === "textDocument/createInterface") return createInterface(session, method, params);
    const site = method === "rescript/startBuild" && files.siteAround(pathOf(params.uri));
    if (site) return (this.builds.watch(site), { success: true });

    const open = files.open.get(params?.textDocument?.uri);
    // The server ends on a request about a text that it does not have.
    if (!open && params?.textDocument && method.startsWith("textDocument/")) return null;
    if (!open) {
      const answer = await session.ask(method, params);
      // A completion item comes back as we gave it, so its edits have the user's places.
      if (method === "completionItem/resolve")
        return {
          ...params,
          documentation: Object(answer).documentation,
          detail: Object(answer ?? params).detail,
        };
      refuseEdits(session, method, answer);
      return withEditorsPlaces(files, answer);
    }
    if (!open.site && session.isServed(open)) return session.ask(method, params);

    const document = documentOf(open);
    const client = {
      capabilities: session.initialization.capabilities,
      text: open.text,
      tell: session.tell,
    };
    const own = (): unknown =>
      OWN_ANSWERS[method]?.(withLspLines(document), params, client) ?? null;
    const asked = {
      session,
      method,
      params,
      document,
      own,
      hasErrors: this.problems.hasErrors,
      asker: session.askerFor(open, method, params),
    };
    if (session.isServed(open)) return (ANSWERS[method] ?? passOn)(asked);
    if (method === "textDocument/formatting") return open.file ? formatting(asked) : [];
    return method === TOKENS && session.capabilities ? tokensWith(session, document) : own();
  }

  private hear(
    method: string,
    params: lsp.DidOpenTextDocumentParams & lsp.DidChangeTextDocumentParams,
  ): void {
    const { session, files } = this;
    const open = files.open.get(params?.textDocument?.uri);
    if (method === "exit") process.exit(this.isEnding ? 0 : 1);
    if (method === "initialized" && !this.command)
      session.tell(missingServer(this.given), lsp.MessageType.Warning);
    if (method === "textDocument/didOpen") return this.opened(params.textDocument);
    if (open && method === "textDocument/didChange") {
      TextDocument.update(open.text, params.contentChanges, params.textDocument.version);
      session.send(open);
      return this.check(open);
    }
    if (open && method === "textDocument/didSave") session.placeInMirror(open);
    if (!open || session.isServed(open))
      session.server?.notify(
        method,
        method === "workspace/didChangeWatchedFiles" ? params : withServersPaths(files, params),
      );
    if (open && method === "textDocument/didClose") {
      files.open.delete(open.text.uri);
      this.check(open);
    }
  }

  private opened({ uri, languageId, version, text }: lsp.TextDocumentItem): void {
    const file = pathOf(uri);
    const open = {
      file,
      site: this.files.siteAround(file),
      text: TextDocument.create(uri, languageId, version, text),
    };
    const isFirst = ![...this.files.open.values()].some(({ site }) => site === open.site);
    this.files.open.set(uri, open);
    if (open.site) this.builds.follow(open.site, this.settings.askToStartBuild !== false);
    if (open.site && isFirst) this.builds.report(open.site);
    else if (file) this.session.introduce(open);
    this.check(open);
  }

  /** A file outside the mirrors gets its problems from the stand-ins, as long as there is a server. */
  private check({ file, site }: OpenText): void {
    if (file && (site || !this.session.server?.isRunning)) this.problems.showSoon(file);
  }

  private async initialize(): Promise<lsp.InitializeResult> {
    await this.start();
    const { semanticTokensProvider: tokens, ...others } = this.session.capabilities ?? EVERYTHING;
    const capabilities: lsp.ServerCapabilities = {
      ...others,
      documentFormattingProvider: true,
      textDocumentSync: {
        openClose: true,
        save: true,
        change: lsp.TextDocumentSyncKind.Incremental,
      },
      // In VS Code, the server's own selector and commands would clash with the official extension's.
      semanticTokensProvider: tokens && { legend: tokens.legend, full: true },
      executeCommandProvider: undefined,
    };
    return { capabilities, serverInfo: { name: "rescript-infix", version: VERSION } };
  }

  private async start(): Promise<void> {
    const { session, files, command } = this;
    if (!command) return;
    const { initializationOptions, capabilities, workspaceFolders } = session.initialization;
    const tops = [
      ...new Set([...files.sites.values()].map(({ paths, root }) => paths.inMirror(root))),
    ];
    const mirrors = tops.map((top) => ({ uri: pathToFileURL(top).href, name: path.basename(top) }));
    let lastWords = "";
    const onOutput = (text: string): void => {
      lastWords = /^\w*Error\b.*/m.exec(text)?.[0] ?? lastWords;
      printError(files.withRealPaths(text));
    };
    const server = new Official(command, tops.find(fs.existsSync) ?? ".", onOutput, () =>
      this.ended(lastWords),
    );
    session.server = server;
    server.connection.onRequest((method, params) => this.answerServer(method, params));
    server.connection.onNotification((method, params) => {
      if (method === "textDocument/publishDiagnostics")
        return this.problems.receive(params as never);
      const message = withEditorsPaths(files, params);
      // The server asks the user to report some logs by a link, which would lead into the mirror.
      const isAboutLog =
        method === "window/showMessage" && Object(message).message?.includes(".compiler.log");
      if (!editedWithOperators(files, message))
        void session.editor.sendNotification(
          isAboutLog ? "window/logMessage" : method,
          ...(message ? [message] : []),
        );
    });
    server.connection.listen();
    const result = await server.request<lsp.InitializeResult>("initialize", {
      ...session.initialization,
      processId: process.pid,
      rootPath: tops[0],
      rootUri: mirrors[0]?.uri,
      workspaceFolders: [
        ...mirrors,
        ...(workspaceFolders ?? []).filter(({ uri }) => !files.sites.has(pathOf(uri))),
      ],
      // Our own places are in UTF-16, which is the protocol's default.
      capabilities: {
        ...capabilities,
        general: { ...capabilities.general, positionEncodings: undefined },
      },
      initializationOptions: {
        ...initializationOptions,
        extensionConfiguration: this.settingsWith(this.settings),
      },
    });
    server.isInitialized = true;
    session.capabilities ??= result?.capabilities;
  }

  private settingsWith(users: Record<string, unknown>): Record<string, unknown> {
    this.settings = users;
    return serverSettings(users, [...this.files.sites.keys()]);
  }

  private async answerServer(method: string, params: unknown): Promise<unknown> {
    const { session, files } = this;
    const message = withEditorsPaths(files, params);
    const file = editedWithOperators(files, message);
    if (file)
      return {
        applied: false,
        failureReason: `${file} has operators, which this edit does not know.`,
      };
    const answer = await session.editor.sendRequest(
      method,
      ...(message ? [withEditorsPlaces(files, message)] : []),
    );
    if (method !== "workspace/configuration") return withServersPaths(files, answer);
    return (answer as unknown[]).map((one) => (one ? this.settingsWith({ ...one }) : one));
  }

  private ended(lastWords: string): void {
    if (this.isEnding) return;
    this.forgetServer();
    this.session.tell(
      `ReScript's language server has stopped${lastWords && ` (${this.files.withRealPaths(lastWords)})`}. Operators are still served. It starts again after the next \`rescript-infix build\`, or when you restart the editor's server.`,
      lsp.MessageType.Warning,
    );
  }

  private async restart(isForced: boolean): Promise<void> {
    const { session, files } = this;
    if (!session.server || (session.server.isRunning && !isForced) || this.isEnding) return;
    session.server.stop();
    this.forgetServer();
    await this.start().catch(() => {});
    session.server.notify("initialized", {});
    for (const open of files.open.values()) if (open.file) session.introduce(open);
    for (const site of files.sites.values()) this.builds.report(site);
  }

  private forgetServer(): void {
    for (const open of this.files.open.values()) open.sent = undefined;
    this.problems.forgetTheirs();
  }
}
