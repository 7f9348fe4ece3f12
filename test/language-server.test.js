import { createProtocolConnection } from "vscode-languageserver/node";
import { expect, test } from "vitest";
import { edited, Folder, PLUS, positionOf, rangeOf } from "./support/project.js";

const uri = "file:///nowhere/A.res";
const SOURCE = `${PLUS}@@infix(("⊗", "mul", {tighterThan: "😀"}))
module M = {
  @@infix(("😀", "other"))
  let inner = 1 😀 2
}
let q = a 😀 b ⊗ c😀d // 😀
`;

async function open(text, capabilities = {}) {
  const server = new Folder().start(["lsp", "--stdio"]);
  const client = createProtocolConnection(server.stdout, server.stdin);
  const session = { server, client };
  client.onNotification(
    "textDocument/publishDiagnostics",
    ({ diagnostics }) => (session.diagnostics = diagnostics),
  );
  client.listen();
  await client.sendRequest("initialize", { processId: null, rootUri: null, capabilities });
  await client.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: "rescript", version: 1, text },
  });
  session.ask = (method, at, more) =>
    client.sendRequest(`textDocument/${method}`, {
      textDocument: { uri },
      position: positionOf(text, at),
      ...more,
    });
  return session;
}

test("hover, definition and references", async () => {
  const { ask } = await open(SOURCE);
  expect(await ask("hover", "😀 b")).toMatchObject({
    range: rangeOf(SOURCE, "😀 b", 2),
    contents: { value: expect.stringContaining("plus(a, mul(b, c))") },
  });
  expect(await ask("hover", "let q")).toBe(null);
  const ranges = (locations) => locations.map(({ range }) => range);
  expect(ranges(await ask("definition", "😀 b"))).toEqual([
    rangeOf(SOURCE, "plus =", 4),
    rangeOf(SOURCE, PLUS.split("\n")[0]),
  ]);
  expect(
    ranges(await ask("references", "😀 b", { context: { includeDeclaration: true } })),
  ).toEqual(['😀", "plus', '😀"}', "😀 b", "😀d"].map((text) => rangeOf(SOURCE, text, 2)));
});

test("hover is Markdown only for a client that asks for it", async () => {
  const contents = async (capabilities) =>
    (await (await open(SOURCE, capabilities)).ask("hover", "😀 2")).contents;
  expect(await contents({})).toEqual({
    kind: "plaintext",
    value: expect.stringMatching(/^😀 calls other\.[^`]*$/),
  });
  expect(await contents({ textDocument: { hover: { contentFormat: ["markdown"] } } })).toEqual({
    kind: "markdown",
    value: expect.stringContaining("```rescript"),
  });
});

test("code actions and completion", async () => {
  const text = `${PLUS}let q = plus(1, 2) 😀 3`;
  const { ask } = await open(text);
  const act = async (at) => {
    const [{ title, edit }] = await ask("codeAction", at, {
      range: rangeOf(text, at, 0),
      context: { diagnostics: [] },
    });
    return [title, edited(text, edit.changes[uri]).slice(PLUS.length)];
  };
  expect([await act("plus(1"), await act("😀 3")]).toEqual([
    ["Use 😀", "let q = 1 😀 2 😀 3"],
    ["Replace with a call", "let q = plus(plus(1, 2), 3)"],
  ]);
  const typing = await open(`${PLUS}let q = 1 pl;`);
  expect(await typing.ask("completion", ";")).toMatchObject([{ label: "😀", filterText: "plus" }]);
});

test("rename changes one symbol within its scope, or says why not", async () => {
  const { ask } = await open(SOURCE);
  const renamed = async (newName) =>
    edited(SOURCE, (await ask("rename", "😀 b", { newName })).changes[uri]);
  const wanted = (literal, use) =>
    SOURCE.replace('😀", "plus', `${literal}", "plus`)
      .replace('😀"}', `${literal}"}`)
      .replace("a 😀 b ⊗ c😀d", use);
  expect(await ask("prepareRename", "😀 b")).toEqual({
    range: rangeOf(SOURCE, "😀 b", 2),
    placeholder: "😀",
  });
  expect(await renamed("/\\")).toBe(wanted("/\\\\", "a /\\ b ⊗ c/\\d"));
  expect(await renamed("plus")).toBe(wanted("plus", "a plus b ⊗ c plus d"));
  await expect(renamed("=>")).rejects.toThrow("cannot be an operator");
  await expect(renamed("⊗")).rejects.toThrow("would mean something else");
});

test("diagnostics follow the typing, and the server exits when asked", async () => {
  const session = await open(SOURCE);
  const { client, server } = session;
  await expect.poll(() => session.diagnostics).toEqual([]);
  const range = rangeOf(SOURCE, "⊗ c", 1);
  const type = (version, text) =>
    client.sendNotification("textDocument/didChange", {
      textDocument: { uri, version },
      contentChanges: [{ range, text }],
    });
  await type(2, "⊘");
  await expect
    .poll(() => session.diagnostics)
    .toMatchObject([{ severity: 1, code: "undeclared-operator", range }]);
  await type(3, "⊗");
  await expect.poll(() => session.diagnostics).toEqual([]);
  await client.sendRequest("shutdown");
  await expect(session.ask("hover", "😀 b")).rejects.toMatchObject({ code: -32600 });
  await client.sendNotification("exit");
  expect(await server.ended).toBe(0);
});
