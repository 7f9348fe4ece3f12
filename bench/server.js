// What an editor waits for: requests to the official language server, with a watcher, against the
// same requests on the plain twin. RESCRIPT_SERVER names the server's `cli.js`; only 1.74 was tried.
import { spawn } from "node:child_process";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";
import { race, report } from "./measure.js";
import { enable, installProject, moduleText, startWatch, toPlain } from "./projects.js";

const SETTINGS = {
  askToStartBuild: false,
  incrementalTypechecking: { enable: true },
  cache: { projectConfig: { enable: true } },
};

/** Long enough for the server to start, or to check the text of the last keystroke. */
const REST_MILLISECONDS = 1200;

async function openEditor(root, text) {
  const child = spawn(process.execPath, [path.resolve(process.env.RESCRIPT_SERVER), "--stdio"], {
    cwd: root,
  });
  const connection = createMessageConnection(child.stdout, child.stdin);
  connection.onRequest((method) => (method === "workspace/configuration" ? [SETTINGS] : null));
  connection.listen();
  const [rootUri, uri] = [root, path.join(root, "src/M0.res")].map((at) => pathToFileURL(at).href);
  await connection.sendRequest("initialize", {
    rootUri,
    workspaceFolders: [{ uri: rootUri, name: "bench" }],
    capabilities: {},
    initializationOptions: { extensionConfiguration: SETTINGS },
  });
  let version = 0;
  await connection.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: "rescript", version, text },
  });
  await pause(REST_MILLISECONDS);
  return {
    change: (changed) =>
      connection.sendNotification("textDocument/didChange", {
        textDocument: { uri, version: ++version },
        contentChanges: [{ text: changed }],
      }),
    async timed(method, line, character) {
      const start = performance.now();
      const answer = await connection.sendRequest(`textDocument/${method}`, {
        textDocument: { uri },
        position: { line, character },
      });
      if (!answer || answer.length === 0) throw new Error(`${method} gave no answer.`);
      return performance.now() - start;
    },
    close: () => (connection.dispose(), child.kill()),
  };
}

async function sideOf(root, source, hasOperators) {
  const transform = hasOperators ? String : toPlain;
  const saved = transform(source);
  const command = installProject(root, { "src/M0.res": saved });
  if (hasOperators) enable(root);
  const watcher = await startWatch(command, root);
  const editor = await openEditor(root, saved);
  const lines = saved.split("\n");
  const last = lines.length - 2;
  const hover = (word) => () =>
    pause(20).then(() => editor.timed("hover", last, lines[last].search(word) + 1));
  let edits = 0;
  async function completion() {
    await pause(REST_MILLISECONDS);
    const text = transform(`${source}let edit${edits++} = "a" </> String.tri\n`);
    await editor.change(text);
    return editor.timed("completion", last + 1, text.split("\n")[last + 1].indexOf(".tri") + 4);
  }
  return {
    requests: { hover: hover(/>>=|flatMap/), "hover on a name": hover(/positive0/), completion },
    close: () => (editor.close(), watcher.stop()),
  };
}

export async function server(folder) {
  if (!process.env.RESCRIPT_SERVER) {
    console.error("Set RESCRIPT_SERVER to the official language server's cli.js.");
    process.exit(2);
  }
  for (const lines of [25, 300, 2000]) {
    const source = moduleText(0, lines);
    const sides = [
      await sideOf(path.join(folder, `server-plain-${lines}`), source, false),
      await sideOf(path.join(folder, `server-ours-${lines}`), source, true),
    ];
    for (const name of Object.keys(sides[0].requests)) {
      const [plain, ours] = await race(31, ...sides.map(({ requests }) => requests[name]));
      const times = `${ours.taken.toFixed(1)} ms; plain ${plain.taken.toFixed(1)} ms`;
      report(`${name}, ${lines} lines`, ours.ratio, times);
    }
    for (const side of sides) await side.close();
  }
}
