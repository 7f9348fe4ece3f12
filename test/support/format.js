import fs from "node:fs";
import { expect } from "vitest";
import { rewrite } from "../../src/index.ts";
import { mapInParallel, treeOf } from "./compiler.js";
import { project } from "./project.js";

export const ENDED_WARNING =
  /^\S+ warning\[.*\n(?:  .*\n)+?  Hint: Formatting has written brackets.*\n\n/gm;

/** Formats the texts in one call, and demands that a second call would change nothing. */
export function formatAll(texts, options) {
  const names = texts.map((_, index) => `src/F${index}.res`);
  const folder = project(
    Object.fromEntries(names.map((name, index) => [name, texts[index]])),
    options,
  );
  const expectQuiet = (...args) => {
    const { status, output: all } = folder.run(["format", ...args]);
    const output = all.replace(ENDED_WARNING, "");
    const [file] = output.match(/src\/F\d+\.res/) ?? [];
    expect([status, output], file && folder.read(file)).toEqual([0, ""]);
  };
  expectQuiet();
  expectQuiet("--check");
  expect(fs.readdirSync(folder.tmp)).toEqual([]);
  return names.map(folder.read);
}

/** The tree records layout braces, and a template's line endings, which JavaScript reads alike. */
const meaningOf = async (source) =>
  (await treeOf(rewrite(source).code))
    .replace(/^ *attribute +"res\.braces".*\n *\[\]\n/gm, "")
    .replace(/"res\.template".*\n *\[\]\n.*/g, (template) => template.replaceAll("\\r\\n", "\\n"));

export const expectSameMeaning = (before, after) =>
  mapInParallel(before, async (source, index) =>
    expect(await meaningOf(after[index]), after[index]).toBe(await meaningOf(source)),
  );
