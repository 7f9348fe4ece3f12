import { createProtocolConnection } from "vscode-languageserver/node";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { edited, Folder, PLUS, positionOf, rangeOf } from "../support/project.js";

const uri = "file:///nowhere/A.res";
const SOURCE = `${PLUS}@@infix(("⊗", "mul", {tighterThan: "😀"}))
module M = {
  @@infix(("😀", "other"))
  let inner = 1 😀 2
}
let q = a 😀 b ⊗ c😀d // 😀
`;

async function open(text, capabilities = {}, flags = [], at = uri) {
  const server = new Folder().start(["lsp", "--stdio", ...flags]);
  const client = createProtocolConnection(server.stdout, server.stdin);
  const session = { server, client };
  client.onNotification(
    "textDocument/publishDiagnostics",
    ({ diagnostics }) => (session.diagnostics = diagnostics),
  );
  client.listen();
  session.offer = await client.sendRequest("initialize", {
    processId: null,
    rootUri: null,
    capabilities,
  });
  await client.sendNotification("textDocument/didOpen", {
    textDocument: { uri: at, languageId: "rescript", version: 1, text },
  });
  session.ask = (method, place, more) =>
    client.sendRequest(`textDocument/${method}`, {
      textDocument: { uri: at },
      position: positionOf(text, place),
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

test("edits carry the text's version for a client that can check it", async () => {
  const { ask, client } = await open(SOURCE, {
    workspace: { workspaceEdit: { documentChanges: true } },
  });
  await client.sendNotification("textDocument/didChange", {
    textDocument: { uri, version: 7 },
    contentChanges: [{ text: SOURCE }],
  });
  expect(await ask("rename", "😀 b", { newName: "⊞" })).toEqual({
    documentChanges: [{ textDocument: { uri, version: 7 }, edits: expect.any(Array) }],
  });
});

test.each([
  ['@@infix(("⊕", "f"))\nlet a = 1\n', "unused-annotation", "let a = 1\n"],
  ['@@infix(("+", "f"))\nlet a = 1 + 2\n', "missing-mark", '@@infix!(("+", "f"))\nlet a = 1 + 2\n'],
])("%j gets a warning, and a quick fix", async (text, code, mended) => {
  const session = await open(text);
  await expect.poll(() => session.diagnostics).toMatchObject([{ severity: 2, code }]);
  const { range } = session.diagnostics[0];
  const [fix] = await session.ask("codeAction", "@@", { range, context: { diagnostics: [] } });
  expect([fix.kind, edited(text, fix.edit.changes[uri])]).toEqual(["quickfix", mended]);
});

test("--colors-only offers the same tokens and nothing else, and none without annotations", async () => {
  const text = `${SOURCE}let broken = 1 ⊘ 2`;
  const [full, only, plain] = await Promise.all([
    open(text),
    open(text, {}, ["--colors-only"]),
    open("let a = 1 // infix", {}, ["--colors-only"]),
  ]);
  const tokens = async ({ ask }) => (await ask("semanticTokens/full", "let")).data;
  expect(Object.keys(only.offer.capabilities)).toEqual([
    "textDocumentSync",
    "semanticTokensProvider",
  ]);
  const { tokenTypes } = only.offer.capabilities.semanticTokensProvider.legend;
  expect((await tokens(only)).slice(0, 5)).toEqual([0, 0, 7, tokenTypes.indexOf("decorator"), 0]);
  expect(await tokens(only)).toEqual(await tokens(full));
  expect([await tokens(plain), only.diagnostics]).toEqual([[], undefined]);
  await expect(only.ask("hover", "😀 b")).rejects.toMatchObject({ code: -32601 });
});

test.each([
  ["\r", 1],
  ["\u2028", 0],
  ["\r\n", 1],
])("%j in a comment ends a line only if it does for LSP", async (character, more) => {
  const { ask } = await open(`/* a${character}b */\n${PLUS}let q = 1 😀 2\n`);
  const position = { line: 3 + more, character: 10 };
  const range = { start: position, end: { ...position, character: 12 } };
  expect((await ask("hover", "let", { position })).range).toEqual(range);
  expect((await ask("rename", "let", { position, newName: "⊕" })).changes[uri]).toContainEqual({
    range,
    newText: "⊕",
  });
  const { data } = await ask("semanticTokens/full", "let");
  expect(data.reduce((line, step, at) => line + (at % 5 ? 0 : step), 0)).toBe(position.line);
});

test("a symbol that plain ReScript could read gets its mark with the rename", async () => {
  const text = `${PLUS}let q = 1 😀 2\n`;
  const { changes } = await (await open(text)).ask("rename", "😀 2", { newName: "+-" });
  expect(edited(text, changes[uri])).toBe(
    text.replaceAll("😀", "+-").replace("@@infix", "@@infix!"),
  );
});

test("a renamed built-in keeps its level, as with `change`, and gets it back", async () => {
  const text = '@@infix!(("*", "times"))\nlet q = 1 + 2 * 3\nlet r = a * b\n';
  const renamed = '@@infix(("⊗", "times", {sameAs: "*"}))\nlet q = 1 + 2 ⊗ 3\nlet r = a ⊗ b\n';
  for (const [from, at, newName, to] of [
    [text, "* 3", "⊗", renamed],
    [renamed, "⊗ 3", "*", text],
  ]) {
    const { changes } = await (await open(from)).ask("rename", at, { newName });
    expect(edited(from, changes[uri])).toBe(to);
  }
});

describe("in a project", () => {
  const LIST = '@@infix(("??", "Option.getOr"))\n@@infix(("√", "Math.sqrt", {form: "prefix"}))\n';
  const inProject = (text) => {
    const folder = new Folder({ "rescript.json": { sources: "src" }, "src/Ops.res": LIST });
    return open(text, {}, [], pathToFileURL(folder.path("src/A.res")).href);
  };

  test("one fix adds every missing annotation, from any use", async () => {
    const text = "let a = b ?? c\nlet d = √e\nlet f = g ?? h\n";
    const { ask } = await inProject(text);
    const actions = await ask("codeAction", "g", {
      range: rangeOf(text, "g"),
      context: { diagnostics: [] },
    });
    const { edit } = actions.find(({ title }) => title === "Add all missing annotations");
    expect(edited(text, Object.values(edit.changes)[0])).toBe(`${LIST}\n${text}`);
  });

  test("completion brings a prefix's annotation along", async () => {
    const text = "let a = sq\n";
    const [{ textEdit, additionalTextEdits }] = await (
      await inProject(text)
    ).ask("completion", "\n");
    expect(edited(text, [textEdit, ...additionalTextEdits])).toBe(
      `${LIST.split("\n")[1]}\n\nlet a = √\n`,
    );
  });

  test("renaming a symbol names `change` if other files use it", async () => {
    const { ask, client } = await inProject(`${LIST}let a = b ?? c\n`);
    const shown = new Promise((resolve) => client.onNotification("window/showMessage", resolve));
    expect(await ask("rename", "?? c", { newName: "|?" })).toHaveProperty("changes");
    expect((await shown).message).toContain("`rescript-infix change '??' --symbol='|?'`");
  });
});

test("a hover shows a call without the source's indent", async () => {
  const { ask } = await open(`${PLUS}let f = () => {\n    a 😀 {\n      b\n    }\n}`);
  expect((await ask("hover", "😀 {")).contents.value).toContain("plus(a, {\n  b\n})");
});
