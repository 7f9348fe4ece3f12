// What an editor waits for: requests to the official language server, against the same requests on
// the plain twin. RESCRIPT_SERVER names the server's `cli.js`; only 1.74 was tried.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { openEditor } from "../test/support/official-server.js";
import { crowd } from "./editor.js";
import { race, report, spread } from "./measure.js";
import { enable, installProject, moduleText, OURS, startWatch, twinsOf } from "./projects.js";

const SETTINGS = {
  askToStartBuild: false,
  incrementalTypechecking: { enable: true },
  cache: { projectConfig: { enable: true } },
};

/** Long enough for the server to start, or to check the text of the last keystroke. */
const REST_MILLISECONDS = 1200;

async function startEditor(root, file, text, before) {
  const editor = await openEditor(
    [...before, path.resolve(process.env.RESCRIPT_SERVER)],
    root,
    file,
    text,
    SETTINGS,
  );
  await pause(REST_MILLISECONDS);
  async function timed(method, line, character) {
    const position = { line, character };
    const params = { position, range: { start: position, end: position }, context: {} };
    const start = performance.now();
    const answer = await editor.ask(method, params);
    if (method !== "codeAction" && (!answer || answer.length === 0))
      throw new Error(`${method} gave no answer.`);
    return performance.now() - start;
  }
  return { ...editor, timed };
}

/**
 * Opens `file`. Each of `words` is a request, with the pattern at whose last match it is made.
 * Completion is in `typed`, a line that ends in `String.tri`. `before` are the arguments that start a proxy.
 */
export async function requestsOn(root, file, words, typed, before = []) {
  const saved = fs.readFileSync(file, "utf8");
  const editor = await startEditor(root, file, saved, before);
  const lines = saved.split("\n");
  const requestAt =
    ([method, word]) =>
    async () => {
      await pause(20);
      const line = lines.findLastIndex((text) => word.test(text));
      return editor.timed(method, line, lines[line].search(word) + 1);
    };
  let edits = 0;
  async function completion() {
    await pause(REST_MILLISECONDS);
    const line = `let _edit${edits++} = ${typed}`;
    await editor.change(`${saved}${line}\n`);
    return editor.timed("completion", lines.length - 1, line.indexOf(".tri") + 4);
  }
  const others = Object.entries(words).map(([name, word]) => [name, requestAt(word)]);
  return { requests: { ...Object.fromEntries(others), completion }, close: editor.close };
}

/** The first side is the baseline. */
export async function raceRequests(sides, names) {
  for (const request of Object.keys(sides[0].requests)) {
    const [plain, ...others] = await race(31, ...sides.map(({ requests }) => requests[request]));
    for (const [index, one] of others.entries()) {
      const times = `${one.taken.toFixed(1)} ms; plain ${plain.taken.toFixed(1)} ms`;
      report(`${request}, ${names[index]}`, one.ratio, `${spread(one)}; ${times}`);
    }
  }
  for (const side of sides) await side.close();
}

async function sideOf(root, files, hasOperators, watches, isProxied) {
  const command = installProject(root, hasOperators ? files : twinsOf(files));
  if (hasOperators && !isProxied) enable(root);
  const env = { ...process.env, RESCRIPT_INFIX_MIRROR: isProxied ? "1" : "" };
  execFileSync(process.execPath, [isProxied ? OURS : command, "build"], {
    cwd: root,
    env,
    stdio: "pipe",
  });
  const watcher = watches && (await startWatch(command, root));
  const { requests, close } = await requestsOn(
    root,
    path.join(root, "src/M0.res"),
    {
      hover: ["hover", />>=|flatMap/],
      "hover on a name": ["hover", /positive0/],
      definition: ["definition", />>=|flatMap/],
      "code actions": ["codeAction", /None/],
      "code actions that reprint": ["codeAction", /fromString/],
    },
    hasOperators ? '"a" </> String.tri' : 'join("a", String.tri)',
    isProxied ? [OURS, "lsp", "--proxy"] : [],
  );
  return { requests, close: () => (close(), watcher && watcher.stop()) };
}

export async function server(folder) {
  for (const lines of [25, 300, 2000]) await raceServers(folder, lines, {});
}

export const crowdedServer = (folder) => raceServers(path.join(folder, "crowded"), 300, crowd());

export const proxy = (folder) => raceServers(path.join(folder, "proxy"), 300, {}, true);

async function raceServers(folder, lines, others, isProxied) {
  if (!process.env.RESCRIPT_SERVER) {
    console.error("Set RESCRIPT_SERVER to the official language server's cli.js.");
    process.exit(2);
  }
  const files = { ...others, "src/M0.res": moduleText(0, lines) };
  const side = (name, ...rest) =>
    sideOf(path.join(folder, `server-${name}-${lines}`), files, ...rest);
  const plain = await side("plain", false, true);
  if (isProxied) return raceRequests([plain, await side("ours", true, false, true)], ["proxy"]);
  await raceRequests(
    [plain, await side("ours", true, true), await side("alone", true, false)],
    [`${lines} lines`, "no watcher"],
  );
}
