// Every front end shows the one diagnosis.
import fs from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { diagnose, problemsOf } from "../../src/diagnostics/diagnose.ts";
import { Document } from "../../src/document/document.ts";
import { diagnosisOf } from "../../src/editor/documents.ts";
import { lspDiagnostics } from "../../src/editor/features/problems.ts";
import { outlineOf } from "../../src/rewrite/outline.ts";
import { rewrite } from "../../src/index.ts";
import { neighboursOf } from "../support/neighbours.js";
import { PLUS, project } from "../support/project.js";

test("a problem is data: a sentence, its hints and its fixes", () => {
  const { errors, warnings, defersToCompiler } = diagnose(
    outlineOf('@@infix(("⊕", "f"))\nlet a = 1'),
  );
  expect([errors, defersToCompiler]).toEqual([[], true]);
  expect(warnings).toMatchObject([
    {
      message: "`⊕` is declared, but not used where this annotation holds.",
      hints: ["Delete the annotation."],
      fixes: [{ title: "Delete the unused annotation" }],
    },
  ]);
});

test("other files are read only once this one has an error", () => {
  const neighbours = neighboursOf({ B: PLUS });
  const read = vi.spyOn(fs, "readFileSync");
  onTestFinished(() => read.mockRestore());
  const readsOther = () => read.mock.calls.some(([file]) => String(file).endsWith("B.res"));
  diagnose(outlineOf(`${PLUS}let a = 1 😀 2`), { neighbours });
  diagnose(outlineOf("let a = 1 ⊕ 2"), { neighbours, rejected: [] });
  expect(readsOther()).toBe(false);
  expect(diagnose(outlineOf("let a = 1 ⊕ 2"), { neighbours }).errors).toHaveLength(1);
  expect(readsOther()).toBe(true);
});

test("the build, `check`, `pack` and the editor give the same words", () => {
  const sources = {
    "src/Forgot.res": "let a = 1 😀 2\n",
    "src/Option.res": '@@infix(("⊕", "f", {sameas: "*"}))\nlet a = 1 ⊕ 2\n',
    "src/Order.res": '@@infix(("⊕", "f", {associativity: "none"}))\nlet a = 1 ⊕ 2 ⊕ 3\n',
  };
  const folder = project({
    ...sources,
    "src/One.res": `${PLUS}let a = 1 😀 2\n`,
    "src/Two.res": '@@infix(("😀", "min"))\nlet a = 1 😀 2\n',
    "package.json": { name: "project", version: "1.0.0" },
  });
  const inEditor = Object.entries(sources).flatMap(([name, text]) => {
    const document = new Document(text, folder.path(name));
    return lspDiagnostics(document, problemsOf(diagnosisOf(document))).map(
      ({ message }) => message,
    );
  });
  expect(inEditor.map((message) => message.split("\n").length)).toEqual([4, 2, 2]);
  const json = JSON.parse(folder.run(["check", "--json", "src"]).stdout);
  expect(json.map(({ message }) => message)).toEqual(inEditor);
  for (const command of [["build"], ["check", "src"], ["pack"]]) {
    const output = folder.run(command).output.replace(/^ +/gm, "");
    for (const line of inEditor.flatMap((message) => message.split("\n")))
      expect(output, command[0]).toContain(line);
  }
  // The library reads no other file, so it cannot know of the first.
  const own = Object.values(sources).flatMap((text) =>
    rewrite(text).diagnostics.map(({ message }) => message),
  );
  expect(own).toEqual(inEditor.slice(1));
});
