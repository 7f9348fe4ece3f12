// Half-typed annotations and quick fixes, on each route by which an editor gets them.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { bothSides, DEFAULT_SETTINGS, positionAt } from "../support/editor.js";
import { mirrorProject } from "../support/mirror.js";
import { edited, project } from "../support/project.js";
import { startEditor, startProxy } from "../support/proxy.js";

const VEC = "module Vec = {\n  let add = (a, b) => a + b\n  let sub = (a, b) => a - b\n}\n";
const MAIN = `${VEC}@@infix(("π", "Js.Math._PI", {form: "constant"}))
@@infix(("½", "Numbers.part", {form: "constant"}))
let turn = π *. ½
`;
const FILES = { Main: MAIN, Numbers: "let part = 0.5\n", Plain: "let zero = 0\n" };
const BELOW = '\nlet a = "😀"\nlet b = "x"\n';

async function throughStandIns() {
  const { ours, close } = await bothSides(FILES, { env: DEFAULT_SETTINGS });
  const ask = (method, name, text, offset) => {
    const at = positionAt(text, offset);
    const places = method === "codeAction" ? [at, at] : [at];
    return ours.ask(method, ours.file(name), ...places, ours.unsaved(text));
  };
  return { ask, close };
}

async function throughServer(start) {
  const sources = Object.entries(FILES).map(([name, text]) => [`src/${name}.res`, text]);
  const folder = mirrorProject("11.1", Object.fromEntries(sources), {}, { keep: true });
  expect(folder.ours()).toMatchObject({ status: 0 });
  const editor = await start(folder);
  for (const [name] of sources) await editor.open(name);
  async function ask(method, name, text, offset) {
    await editor.change(`src/${name}.res`, text);
    const [line, character] = positionAt(text, offset);
    const position = { line, character };
    const range = { start: position, end: position };
    return editor.ask(method, `src/${name}.res`, { position, range, context: { diagnostics: [] } });
  }
  return { ask, close: () => (editor.close(), folder.remove()) };
}

describe.each([
  ["the stand-ins", throughStandIns, "Option.getOr"],
  ["the proxy", () => throughServer(startProxy), "Belt.Option.getWithDefault"],
  [
    "our own server",
    () => throughServer((folder) => startEditor(folder, [folder.command, "lsp", "--stdio"])),
    "Belt.Option.getWithDefault",
  ],
])("through %s", (_, start, defaultFunction) => {
  let route;
  beforeAll(async () => void (route = await start()));
  afterAll(() => route?.close());

  const ask = async (method, marked, name = "Main") =>
    (await route.ask(method, name, marked.replace("‸", ""), marked.indexOf("‸"))) ?? [];

  test("no item of a half-typed annotation replaces more than a word", async () => {
    const annotation = '@@infix(("<->", "Vec.sub", {sameAs: "*", stopAt: "Some(v)"}))';
    let checked = 0;
    for (let length = 1; length <= annotation.length; length++) {
      const typed = MAIN + annotation.slice(0, length);
      const kept = typed.replace(/("[^\s",]*|\w*)$/, "");
      for (const { textEdit } of await ask("completion", `${typed}‸${BELOW}`)) {
        if (!textEdit) continue;
        const result = edited(typed + BELOW, [textEdit]);
        expect([result.slice(0, kept.length), result.slice(-BELOW.length)]).toEqual([kept, BELOW]);
        checked++;
      }
    }
    expect(checked).toBeGreaterThan(100);
  });

  test.each([
    `${MAIN}@@infix(("<->", "Vec.‸`,
    `${MAIN}@@infix(("<->", "Vec.‸${BELOW}`,
    `${MAIN}@@infix(("<->", "Vec.‸"${BELOW}`,
    `@@infix(("<->", "Vec.‸))\n${MAIN}`,
    `@@infix(("<->", "Vec.‸\n${MAIN}`.replaceAll("\n", "\r\n"),
  ])("an unclosed function's name gets its module's names: %#", async (marked) => {
    const items = await ask("completion", marked);
    expect(items.map(({ label }) => label).toSorted()).toEqual(["add", "sub"]);
  });

  test("a parameter is preselected, and the symbol is still offered", async () => {
    const items = await ask("completion", `${MAIN}let f = p => p‸\n`);
    expect(items.find(({ label }) => label === "p")).toMatchObject({ preselect: true });
    expect(items.find(({ label }) => label === "½").sortText > "z").toBe(true);
  });

  const fixed = async (marked) => {
    const [{ edit }] = await ask("codeAction", marked, "Plain");
    return edited(marked.replace("‸", ""), edit.documentChanges[0].edits);
  };

  test("slips in annotations are mended", async () => {
    const right = '@@infix(("⊕", "f", {associativity: "right"}))\nlet x = a ⊕ b\n';
    for (const wrong of [
      `‸${right.slice(1)}`,
      right.replace("right", "rig‸th"),
      'let x = a ‸⊕ b\n@@infix(("⊕", "f", {associativity: "right"}))\n',
    ])
      expect((await fixed(wrong)).replace("\n\n", "\n")).toBe(right);
  });

  test("a recipe names the function as the project's library does", async () => {
    expect(await fixed("let x = Some(1) ‸?? 2\n")).toContain(`"??", "${defaultFunction}"`);
  });
});

test("every recipe's fix compiles", async () => {
  const { ask, close } = await throughStandIns();
  try {
    const uses = [
      "Some(1) ‸?? 2",
      "Some(1) ‸>>= x => Some(x)",
      "Some(1) ‸<&> x => x",
      "Some(1) ‸<|> None",
      '"a" ‸</> "b"',
      "(x => Some(x + 1)) ‸>=> (x => Some(x))",
      "(x => x + 1) ‸<$> Some(1)",
      "Some(x => x + 1) ‸<*> Some(1)",
      "0 ‸.. 2",
      "0 ‸..< 2",
      "ref(1) ‸+= 2",
      ...["∪", "∖", "∩"].map((symbol) => `Set.fromArray([1]) ‸${symbol} Set.make()`),
    ];
    const files = {};
    for (const [index, use] of uses.entries()) {
      const text = `let x = ${use.replace("‸", "")}\n`;
      const [{ edit }] = await ask("codeAction", "Plain", text, `let x = ${use}`.indexOf("‸"));
      files[`src/Fixed${index}.res`] = edited(text, edit.documentChanges[0].edits);
    }
    expect(project(files).run(["build"])).toMatchObject({ status: 0 });
  } finally {
    await close();
  }
});
