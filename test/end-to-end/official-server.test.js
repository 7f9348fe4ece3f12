// The real language server. Only 1.58 is on npm, and it serves ReScript 11. It reaches our compiler through
// the setting `platformPath`, and always runs an analysis of its own, which knows no operators.
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { openEditor } from "../support/official-server.js";
import { modulesOf } from "../support/packages.js";
import { edited, installedProject, positionOf } from "../support/project.js";

const CLI = path.join(modulesOf("11.1"), "@rescript/language-server/out/cli.js");
const PLUS = '@@infix(("⊕", "Vec.add"))\n';
const SHARED = "let zero = 0\nlet one = 1\n";
const VEC = `${SHARED}let add = (a, b) => a + b\n`;

async function editing(name, files) {
  const folder = installedProject(
    { "src/Ops.res": PLUS, "src/Vec.res": VEC, ...files },
    { modules: "11.1" },
  );
  expect([folder.run(["enable"]).status, folder.plain(["rescript"]).status]).toEqual([0, 0]);
  const settings = {
    askToStartBuild: false,
    platformPath: path.dirname(folder.standIn("bsc.exe")),
  };
  const editor = await openEditor(
    CLI,
    folder.root,
    folder.path(name),
    folder.read(name),
    settings,
    folder.env,
  );
  onTestFinished(editor.close);
  return { folder, editor };
}

test("format on save gives a new file the list's function, not its own of that name", async () => {
  const { folder, editor } = await editing("src/New.res", { "src/New.res": "" });
  const text = `${SHARED}let add = (a, b) => a - b\nJs.log(5⊕2)\n`;
  await editor.change(text);
  const [{ newText }] = await editor.ask("formatting", { options: {} });
  expect(newText).toBe(`${PLUS}\n${text.replace("5⊕2", "5 ⊕ 2")}`);
  folder.write({ "src/New.res": newText });
  expect([folder.plain(["rescript"]).status, folder.node("src/New.res.mjs")]).toEqual([0, "7\n"]);
});

test("its own rename of a function leaves the symbols alone", async () => {
  const text = `${PLUS}let a = 1 ⊕ Vec.add(2, 3)\n`;
  const { editor } = await editing("src/A.res", { "src/A.res": text });
  const position = positionOf(text, "add(2", 1);
  const { documentChanges } = await editor.ask("rename", { position, newName: "plus" });
  const { edits } = documentChanges.find(({ textDocument }) => textDocument.uri.endsWith("A.res"));
  expect(edited(text, edits)).toBe(text.replace("add(2", "plus(2"));
});
