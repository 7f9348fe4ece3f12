// `lsp --proxy` before the real server 1.58, on ReScript 11. RESCRIPT_SERVER names a newer one, for 12.3.
import fs from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { isRunning } from "../../src/system/leftovers.ts";
import { mirrorProject } from "../support/mirror.js";
import { ROOT } from "../support/packages.js";
import { edited, rangeOf } from "../support/project.js";
import { SERVER, SETTINGS, startProxy } from "../support/proxy.js";

const { RESCRIPT_SERVER } = process.env;
const ROUTE = RESCRIPT_SERVER ? "12.3" : "11.1";

const HEAD = '@@infix(("<+>", "Vec.add"))\n';
const VEC = `type t = {x: float}
/** Adds them. */
let add = (a, b) => {x: a.x +. b.x}
let norm = v => v.x
`;
const MAIN = `${HEAD}let a = {Vec.x: 1.}
let b = a <+> a
let n = Vec.norm(a <+> b) +. Vec.norm(b)
`;
const UNUSED = `${HEAD}let zero = 0\n`;
const FILES = { "src/Vec.res": VEC, "src/Main.res": MAIN, "src/Unused.res": UNUSED };
const [main, vec, unused] = ["src/Main.res", "src/Vec.res", "src/Unused.res"];

async function editing(files = {}, { isBuilt = true, open = [main], ...options } = {}) {
  const folder = mirrorProject(ROUTE, { ...FILES, ...files }, {}, { name: "project" });
  if (isBuilt) expect(folder.ours()).toMatchObject({ status: 0 });
  const editor = await startProxy(folder, { server: [RESCRIPT_SERVER ?? SERVER], ...options });
  onTestFinished(() => {
    editor.close();
    expect(editor.transcript).not.toMatch(/cache(\/|%2F)rescript-infix/);
  });
  for (const name of open) await editor.open(name);
  const problems = (name) =>
    expect.poll(() => editor.problems[name]?.map(({ range, message }) => ({ range, message })));
  const hover = async (...at) => (await editor.askAt("hover", ...at))?.contents.value;
  return { folder, editor, problems, hover };
}

const childrenOf = (folder, pid) =>
  folder
    .exec("pgrep", ["-P", `${pid}`])
    .stdout.split("\n")
    .filter(Boolean)
    .flatMap((child) => [Number(child), ...childrenOf(folder, child)]);

test("hover, definition, references, completion and colours know operators", async () => {
  const { editor, hover } = await editing({}, { open: [main, unused] });
  const tokens = await editor.ask("semanticTokens/full", main);
  // Five numbers for each token: the third is its length, and the fourth its type.
  expect(
    tokens.data.filter((_, at) => at % 5 === 2 && `${tokens.data.slice(at, at + 2)}` === "3,0"),
  ).toHaveLength(2);
  for (const word of ["<+> b", "Vec.add"])
    expect(await hover(main, word)).toMatch(/calls `Vec.add`[^]*\) => Vec.t[^]*Adds them/);
  expect(await hover(unused, "<+>")).toMatch(/calls `Vec.add`[^]*\) => (Vec.)?t/);
  expect(await hover(main, "b) +.")).toContain(encodeURIComponent(editor.uriOf(vec)));

  const add = { uri: editor.uriOf(vec), range: rangeOf(VEC, "add") };
  expect([
    await editor.askAt("definition", main, "<+> b"),
    await editor.askAt("definition", unused, "<+>"),
  ]).toEqual([add, add]);
  const references = await editor.askAt("references", main, "<+> b");
  expect(references.map(({ uri, range }) => [editor.nameOf(uri), range]).toSorted()).toEqual(
    expect.arrayContaining([
      [vec, add.range],
      [main, rangeOf(MAIN, "<+> b", 3)],
      [main, rangeOf(MAIN, "Vec.add")],
    ]),
  );

  const labels = async (line) => {
    await editor.change(main, `${MAIN}${line}`);
    return (await editor.askAt("completion", main, line, {}, line.length)).map(
      ({ label }) => label,
    );
  };
  expect(await labels("let c = (a <+> b).")).toContain("x");
  expect(await labels("let c = a <+> Vec.no")).toEqual(["norm"]);
  expect(await labels("let c = a ad")).toEqual(["<+>"]);
  await editor.change(main, `${MAIN}let c = Ve`);
  const [item] = await editor.askAt("completion", main, "c = Ve", {}, 6);
  expect(await editor.request("completionItem/resolve", item)).toMatchObject({ label: "Vec" });
});

test("a rename changes names, annotations or symbols, and nothing else", async () => {
  const { editor } = await editing({}, { open: [main, vec] });
  const renamed = async (name, word, newName) =>
    editor.results(await editor.askAt("rename", name, word, { newName }));
  expect(await renamed(main, "b) +.", "bb")).toEqual({ [main]: MAIN.replace(/\bb\b/g, "bb") });
  expect(await renamed(main, "<+> b", "⊕")).toEqual({ [main]: MAIN.replaceAll("<+>", "⊕") });
  const plus = Object.fromEntries(
    Object.entries(FILES).map(([name, text]) => [name, text.replace(/\badd\b/, "plus")]),
  );
  expect([await renamed(vec, "add", "plus"), await renamed(main, "add", "plus")]).toEqual([
    plus,
    plus,
  ]);
  // ReScript itself misses the module in a field's name.
  expect(await renamed(main, "Vec.norm", "Vector")).toEqual({
    [main]: MAIN.replace(/Vec(?!\.x)/g, "Vector"),
    [unused]: UNUSED.replace("Vec", "Vector"),
    "src/Vec.res becomes": "src/Vector.res",
  });
  await expect(renamed(vec, "add", "⊕")).rejects.toThrow("cannot be this name");
});

test("a rename from stale positions is refused", async () => {
  const settings = { ...SETTINGS, incrementalTypechecking: {} };
  const { folder, editor } = await editing({ "src/Other.res": "let o = Vec.norm\n" }, { settings });
  const renaming = () => editor.askAt("rename", main, "norm(b)", { newName: "size" });
  folder.write({ "src/Other.res": "let other = Vec.norm\n" });
  await expect(renaming()).rejects.toThrow(/Other.res has changed since it was compiled/);
  folder.ours();
  await editor.change(main, `${MAIN}let m = Vec.norm(a)\n`);
  await expect(renaming()).rejects.toThrow(/Main.res has changed since it was compiled/);
  await editor.change(main, MAIN);
  expect(editor.results(await renaming())["src/Other.res"]).toBe("let other = Vec.size\n");
});

test("a rename is refused after a failed build, and is whole once a build has mended an error", async () => {
  const later = "let val = 2\nlet a = Vec.two + val\nlet c = val\n";
  const { folder, editor, problems } = await editing({ "src/Other.res": "let o = Vec.norm\n" });
  const renaming = (word) => editor.askAt("rename", main, word, { newName: "w" });
  folder.write({ "src/Other.res": "let p = Vec.norm\n", [unused]: "let" });
  expect(folder.ours().status).toBe(1);
  await expect(renaming("norm(b)")).rejects.toThrow(/Other.res has changed since it was compiled/);

  await editor.change(main, later);
  await problems(main).toHaveLength(1);
  await expect(renaming("val")).rejects.toThrow("Mend the errors");
  folder.write({ [main]: later, [unused]: "", [vec]: `${VEC}let two = 2\n` });
  expect(folder.ours().status).toBe(0);
  await expect
    .poll(() => renaming("val").then(editor.results, String))
    .toEqual({ [main]: later.replaceAll("val", "w") });
});

test("after `clean`, the user is told to build, and then all works again", async () => {
  const { folder, editor, hover } = await editing();
  expect(await hover(main, "<+> b")).toContain("Adds them");
  folder.ours("clean");
  await expect
    .poll(() => editor.messages)
    .toContainEqual(expect.stringContaining("has not been built"));
  expect(await hover(main, "norm")).toBeUndefined();
  folder.ours();
  await expect.poll(() => hover(main, "<+> b")).toContain("Adds them");
  expect(editor.messages.join()).not.toContain("Internal error");
});

test("errors have the user's places, as you type and after a build, in closed files too", async () => {
  const { folder, editor, problems } = await editing();
  await problems(main).toEqual([]);
  await problems(unused).toMatchObject([{ message: expect.stringContaining("<+>") }]);
  const wrong = `${MAIN}let w = a <+> a <+> "text"\n`;
  await editor.change(main, wrong);
  await problems(main).toMatchObject([
    {
      range: rangeOf(wrong, '"text"'),
      message: expect.stringContaining("`<+>` is `Vec.add` here"),
    },
  ]);
  const undeclared = `${MAIN}let w = a ⊘ a\n`;
  await editor.change(main, undeclared);
  await problems(main).toMatchObject([{ range: rangeOf(undeclared, "⊘") }]);
  await editor.change(main, MAIN);
  await problems(main).toEqual([]);

  for (const [text, word] of [
    [wrong, '"text"'],
    [undeclared, "⊘"],
    ["let f = a => a <+> a\n", "<+>"],
  ]) {
    folder.write({ [unused]: text });
    folder.ours();
    await problems(unused).toMatchObject([{ range: rangeOf(text, word) }]);
  }
  folder.write({ [unused]: "" });
  folder.ours();
  await problems(unused).toEqual([]);
});

test("formatting and actions keep operators", async () => {
  const text = `${MAIN}let f = v => v <+> a\nlet g = (o: option<int>) =>\n  switch o {\n  | Some(_) => a <+> b\n  }\n`;
  const { editor, problems } = await editing(
    { [main]: text, "src/New.res": "" },
    { open: [main, vec, "src/New.res"] },
  );
  const formatted = async (name, source) => {
    await editor.change(name, source);
    const edits = await editor.ask("formatting", name, { options: {} });
    return edits.length === 0 ? "no edit" : edits[0].newText;
  };
  const actions = async (word) => {
    const all = await editor.askAt("codeAction", main, word);
    return Object.fromEntries(all.map(({ title, edit }) => [title, editor.results(edit)[main]]));
  };
  expect(await actions("v <+> a")).toMatchObject({
    "Add braces to function": text.replace("v => v <+> a", "v => {\n  v <+> a\n}"),
  });
  expect((await actions("<+> a\nlet n"))["Replace with a call"]).toBe(
    text.replace("a <+> a", "Vec.add(a, a)"),
  );
  await problems(main).toHaveLength(1);
  await expect
    .poll(async () => (await actions("switch o"))["Insert missing cases"])
    .toMatch(/a <\+> b\n *\| None/);

  expect([
    await formatted(main, text),
    await formatted(vec, VEC),
    await formatted(main, `${text}let`),
  ]).toEqual(Array(3).fill("no edit"));
  expect(await formatted(main, text.replaceAll(" <+> ", "<+>"))).toBe(text);
  expect(await formatted(vec, VEC.replace("v => v", "v=>v"))).toBe(VEC);
  expect(await formatted("src/New.res", "let f = a=>a<+>a")).toBe(
    `${HEAD}\nlet f = a => a <+> a\n`,
  );
});

test("the server's own commands give the user's files, and a new file is served at once", async () => {
  const { folder, editor, hover } = await editing();
  const params = { uri: editor.uriOf(main) };
  expect(await editor.request("textDocument/openCompiled", params)).toEqual({
    uri: editor.uriOf("src/Main.bs.js"),
  });
  expect(await editor.request("textDocument/createInterface", params)).toEqual({
    uri: editor.uriOf(`${main}i`),
  });
  expect(folder.read(`${main}i`)).toBe("let a: Vec.t\nlet b: Vec.t\nlet n: float\n");

  folder.write({ "src/new/Fresh.res": `${HEAD}let f = v => Vec.norm(v <+> v)\n` });
  await editor.open("src/new/Fresh.res");
  // Server 1.58 checks a text only once it changes.
  await editor.change("src/new/Fresh.res", folder.read("src/new/Fresh.res"));
  await expect.poll(() => hover("src/new/Fresh.res", "norm")).toContain("float");
  expect([folder.ours().status, folder.has("src/new/Fresh.bs.js")]).toEqual([0, true]);
});

test("a project that was never built offers our watcher, and nothing outlives the editor", async () => {
  const asked = [];
  const onRequest = (_, { message, actions } = {}) => actions && asked.push(message) && actions[0];
  const settings = { ...SETTINGS, askToStartBuild: true };
  const { folder, editor, hover, problems } = await editing(
    {},
    { isBuilt: false, settings, onRequest },
  );
  expect(await hover(main, "<+> b")).toContain("Vec.add");
  await expect.poll(() => hover(main, "<+> b")).toContain("Adds them");
  expect(asked).toEqual([expect.stringContaining("has not been built")]);
  folder.write({ [unused]: "let a: int = 1." });
  await problems(unused).toMatchObject([{ message: expect.stringContaining("float") }]);

  const processes = childrenOf(folder, editor.child.pid);
  expect(processes.length).toBeGreaterThanOrEqual(3);
  editor.child.kill("SIGKILL");
  const isZombie = (pid) =>
    folder.exec("ps", ["-o", "stat=", "-p", `${pid}`]).stdout.startsWith("Z");
  await expect.poll(() => processes.filter((pid) => isRunning(pid) && !isZombie(pid))).toEqual([]);
});

test("our own features go on if the server dies, which a build starts again", async () => {
  const { folder, editor, hover } = await editing();
  expect(await hover(main, "<+> b")).toContain("Adds them");
  process.kill(childrenOf(folder, editor.child.pid)[0], "SIGKILL");
  await expect.poll(() => editor.messages).toEqual([expect.stringContaining("has stopped")]);
  expect(await hover(main, "<+> b")).toMatch(/calls `?Vec.add(?![^]*Adds them)/);
  folder.ours();
  await expect.poll(() => hover(main, "<+> b")).toContain("Adds them");
  expect(await editor.request("shutdown")).toBe(null);
  await editor.notify("exit");
  expect(await editor.ended).toBe(0);
});

test("without a server, the user is told, and formatting and operators are served", async () => {
  const { editor, hover } = await editing({}, { server: ["missing.js"] });
  await expect
    .poll(() => editor.messages)
    .toEqual([expect.stringContaining("was not found at missing.js")]);
  expect(await hover(main, "<+> b")).toContain("Vec.add");
  await editor.change(main, MAIN.replace("a <+> a", "a<+>a"));
  expect(edited(editor.textOf(main), await editor.ask("formatting", main, { options: {} }))).toBe(
    MAIN,
  );
});

describe("before a server of our own making", () => {
  /** It answers any request with its parameters and an edit, and first asks the editor to apply that. */
  const FAKE = `const lsp = require(${JSON.stringify(`${ROOT}node_modules/vscode-languageserver/lib/node/main.js`)});
    const connection = lsp.createMessageConnection(process.stdin, process.stdout);
    connection.onRequest(async (method, params) => {
      if (method === "initialize") return { capabilities: {}, serverInfo: { name: "fake" } };
      if (method === "textDocument/documentSymbol") return [];
      const range = { start: params.position, end: params.position };
      const edit = { changes: { [params.textDocument.uri]: [{ range, newText: "x" }] } };
      if (method.endsWith("/look")) return { sent: params.position.character, range };
      return method.endsWith("/edit") ? edit : connection.sendRequest("workspace/applyEdit", { edit });
    });
    connection.listen();`;

  test("a message that we do not know is moved, and edits no file with operators", async () => {
    const folder = mirrorProject("11.1", { ...FILES, "fake.cjs": FAKE });
    folder.ours();
    const editor = await startProxy(folder, {
      server: [folder.path("fake.cjs")],
      onRequest: () => ({ applied: true }),
    });
    onTestFinished(editor.close);
    for (const name of [main, vec]) await editor.open(name);
    const { start } = rangeOf(MAIN, "Vec.norm(b)");
    expect(await editor.askAt("look", main, "Vec.norm(b)")).toEqual({
      sent: start.character + 6,
      range: { start, end: start },
    });
    await expect(editor.askAt("edit", main, "b) +.")).rejects.toThrow(
      "without knowing its operators",
    );
    expect(Object.keys(editor.results(await editor.askAt("edit", vec, "norm")))).toEqual([vec]);
    expect([
      await editor.askAt("apply", main, "b) +."),
      await editor.askAt("apply", vec, "norm"),
    ]).toMatchObject([{ applied: false }, { applied: true }]);
  });

  test("a project without a mirror gets the server itself, which is found in the project or on the PATH", async () => {
    const folder = mirrorProject("11.1", { ...FILES, "fake.cjs": FAKE });
    folder.writeScript("bin/rescript-language-server", `exec node '${folder.path("fake.cjs")}'`);
    const env = { RESCRIPT_INFIX_MIRROR: "", PATH: `${folder.path("bin")}:${process.env.PATH}` };
    const started = async () => {
      const editor = await startProxy(folder, { server: [], env });
      onTestFinished(editor.close);
      return editor.initialized;
    };
    expect(await started()).toMatchObject({
      capabilities: { hoverProvider: true, textDocumentSync: 1 },
    });
    fs.rmSync(folder.path("node_modules/@rescript"));
    expect(await started()).toEqual({ capabilities: {}, serverInfo: { name: "fake" } });
    // The editor need not have the variable that the project's scripts set.
    folder.ours();
    expect(await started()).toMatchObject({ serverInfo: { name: "rescript-infix" } });
  });
});
