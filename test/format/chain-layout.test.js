import fs from "node:fs";
import { expect, test } from "vitest";
import { Document } from "../../src/document/document.ts";
import { miscountedComment } from "../../src/format/comments.ts";
import { expectSameMeaning, formatAll } from "../support/format.js";
import { project } from "../support/project.js";

// After the annotations, each case is "===" and a source, then "---" and the result if it changes.
const [HEAD, ...CASES] = fs
  .readFileSync(new URL("../fixtures/layouts.txt", import.meta.url), "utf8")
  .split(/^===\n/m);
const LAYOUTS = CASES.map((text) => text.split(/^---\n/m));

test.each(["12.2", "12.3"])("chains are laid out as pinned, on ReScript %s", (modules) => {
  const [formatted] = formatAll([HEAD + LAYOUTS.map(([source]) => source).join("\n")], { modules });
  expect(formatted).toBe(HEAD + LAYOUTS.map((texts) => texts.at(-1)).join("\n"));
});

test("the same chains keep their meaning on ReScript 11, whose printer differs", async () => {
  const sources = LAYOUTS.map(([source]) => HEAD + source);
  await expectSameMeaning(sources, formatAll(sources, { modules: "11.1" }));
});

test.each([true, false])(
  "on ReScript 11 with uncurried: %s, functions are printed as in the project",
  (uncurried) => {
    const body = "let f = y => z => x\nlet g = (. a) => h(. a)\n";
    const folder = project(
      { "src/Ours.res": `${HEAD}${body}`, "src/Plain.res": body },
      { modules: "11.1", config: { uncurried } },
    );
    // For the plain file, the compiler looks for the setting line by line.
    folder.write({
      "rescript.json": JSON.stringify(JSON.parse(folder.read("rescript.json")), null, 2),
    });
    expect(folder.run(["format", "src"])).toMatchObject({ status: 0, output: "" });
    expect(folder.read("src/Ours.res")).toBe(HEAD + folder.read("src/Plain.res"));
    expect(folder.read("src/Plain.res")).toContain(uncurried ? "y => z => x" : "(y, z) => x");
  },
);

test("a step that is open already is not opened again without end", async () => {
  const sources = [`${HEAD}let v = ((a >>= x => b ⊕ (): t => c\n>>= d) :> t)`];
  await expectSameMeaning(sources, formatAll(sources));
});

test("a chain of any length is flat", () => {
  const steps = Array.from({ length: 200 }, (_, index) => `step(v${index}) >>= v${index + 1} =>`);
  expect(formatAll([`${HEAD}let all = ${steps.join(" ")} Some(1)`])).toEqual([
    `${HEAD}let all =\n  ${steps.join("\n  ")}\n  Some(1)\n`,
  ]);
});

test.each([
  ["a // one\nb // two", "a; b // one // two", undefined],
  ["a // one\nb // two", "a // one\nb // one // two", false],
  ["a // one\nb // two", "a; b // two", true],
  ["a /* same */; b /* same */", "a /* same */; b", true],
])("the safety check counts the comments of %j in %j", (before, after, isLost) => {
  expect(miscountedComment(new Document(before), new Document(after))?.isLost).toBe(isLost);
});
