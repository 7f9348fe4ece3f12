// The official language server, driven as an editor drives it.
import { spawn } from "node:child_process";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";

/** Starts the server `cli`, which may come with arguments, in the project `root`, and opens `file` with `text`. */
export async function openEditor(cli, root, file, text, settings, env = process.env) {
  const child = spawn(process.execPath, [cli, "--stdio"].flat(), { cwd: root, env });
  const connection = createMessageConnection(child.stdout, child.stdin);
  connection.onRequest((method) => (method === "workspace/configuration" ? [settings] : null));
  connection.listen();
  const [rootUri, uri] = [root, file].map((at) => pathToFileURL(at).href);
  await connection.sendRequest("initialize", {
    rootUri,
    workspaceFolders: [{ uri: rootUri, name: "project" }],
    capabilities: {},
    initializationOptions: { extensionConfiguration: settings },
  });
  let version = 0;
  await connection.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: "rescript", version, text },
  });
  return {
    change: (changed) =>
      connection.sendNotification("textDocument/didChange", {
        textDocument: { uri, version: ++version },
        contentChanges: [{ text: changed }],
      }),
    ask: (method, params) =>
      connection.sendRequest(`textDocument/${method}`, { textDocument: { uri }, ...params }),
    close: () => (connection.dispose(), child.kill()),
  };
}
