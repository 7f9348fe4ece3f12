// An editor for `lsp --proxy`, and for the official server alone.
import { spawn } from "node:child_process";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";
import { modulesOf } from "./packages.js";
import { edited, positionOf } from "./project.js";

/** Only 1.58 is on npm, and it serves ReScript 11. */
export const SERVER = path.join(modulesOf("11.1"), "@rescript/language-server/out/cli.js");

export const SETTINGS = {
  askToStartBuild: false,
  inlayHints: { enable: true, maxLength: 99 },
  codeLens: true,
  signatureHelp: { enabled: true },
  incrementalTypechecking: { enabled: true, enable: true },
};

/** `args` are Node's. `onRequest` answers the server's requests. */
export async function startEditor(folder, args, { settings = SETTINGS, env, onRequest } = {}) {
  const child = spawn(process.execPath, args, {
    cwd: folder.base,
    env: { ...folder.env, ...env },
    detached: true,
  });
  const connection = createMessageConnection(child.stdout, child.stdin);
  const uriOf = (name) => pathToFileURL(folder.path(name)).href;
  const nameOf = (uri) => path.relative(folder.root, fileURLToPath(new URL(uri, "file://")));
  const texts = new Map();
  let version = 0;
  const editor = {
    child,
    uriOf,
    nameOf,
    problems: {},
    messages: [],
    /** All that the server has written. */
    transcript: "",
    ended: new Promise((resolve) => child.on("close", resolve)),
    textOf: (name) => texts.get(name) ?? folder.read(name),
    request: (...message) => connection.sendRequest(...message),
    notify: (...message) => connection.sendNotification(...message),
    open(name, text = folder.read(name)) {
      texts.set(name, text);
      const textDocument = { uri: uriOf(name), languageId: "rescript", version: ++version, text };
      return editor.notify("textDocument/didOpen", { textDocument });
    },
    change(name, text) {
      texts.set(name, text);
      return editor.notify("textDocument/didChange", {
        textDocument: { uri: uriOf(name), version: ++version },
        contentChanges: [{ text }],
      });
    },
    ask: (method, name, params) =>
      editor.request(`textDocument/${method}`, { textDocument: { uri: uriOf(name) }, ...params }),
    /** Asks at the first `word`, or `skip` further on. */
    askAt(method, name, word, params, skip = 0) {
      const position = positionOf(editor.textOf(name), word, skip);
      const place =
        method === "codeAction" ? { range: { start: position, end: position } } : { position };
      return editor.ask(method, name, { context: { diagnostics: [] }, ...place, ...params });
    },
    /** The texts that a WorkspaceEdit gives, by name. A renamed file gives its new name. */
    results({ changes = {}, documentChanges = [] }) {
      const results = {};
      const apply = (name, edits) =>
        (results[name] = edited(results[name] ?? editor.textOf(name), edits));
      for (const [uri, edits] of Object.entries(changes)) apply(nameOf(uri), edits);
      for (const { kind, uri, oldUri, newUri, textDocument, edits } of documentChanges) {
        if (kind === "create") results[nameOf(uri)] = "";
        else if (kind === "rename") results[`${nameOf(oldUri)} becomes`] = nameOf(newUri);
        else apply(nameOf(textDocument.uri), edits);
      }
      return results;
    },
    close() {
      connection.dispose();
      try {
        process.kill(-child.pid, "SIGKILL");
      } catch {
        // It has ended already.
      }
    },
  };
  for (const stream of [child.stdout, child.stderr])
    stream.on("data", (chunk) => (editor.transcript += chunk));
  connection.onRequest((method, params) =>
    method === "workspace/configuration" ? [settings] : (onRequest?.(method, params) ?? null),
  );
  connection.onNotification("window/showMessage", ({ message }) => editor.messages.push(message));
  connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }) => {
    editor.problems[nameOf(uri)] = diagnostics;
  });
  connection.listen();
  editor.initialized = await editor.request("initialize", {
    rootUri: uriOf("."),
    workspaceFolders: [{ uri: uriOf("."), name: "project" }],
    capabilities: { workspace: { workspaceEdit: { documentChanges: true } } },
    initializationOptions: {
      extensionConfiguration: settings,
      extensionClientCapabilities: { supportsMarkdownLinks: true },
    },
  });
  await editor.notify("initialized", {});
  return editor;
}

export const startProxy = (folder, { server = [SERVER], ...options } = {}) =>
  startEditor(folder, [folder.command, "lsp", "--proxy", ...server], options);
