import { eachMapping, originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { expect, test } from "vitest";
import { rewrite } from "../src/index.ts";
import { ALL_PROGRAMS } from "./support/fixtures.js";
import { PLUS, positionOf } from "./support/project.js";

function lookUp({ code, map }, text) {
  const { line, character: column } = positionOf(code, text);
  const found = originalPositionFor(new TraceMap(map), { line: line + 1, column });
  return { line: found.line - 1, character: found.column };
}

test("the map is plain version 3 data with the source in it", () => {
  expect(JSON.parse(JSON.stringify(rewrite(PLUS, { filename: "src/A.res" }))).map).toEqual({
    version: 3,
    sources: ["src/A.res"],
    sourcesContent: [PLUS],
    names: [],
    mappings: expect.any(String),
  });
});

test("the source's name is a URL", () => {
  const sourceOf = (filename) => rewrite(PLUS, { filename }).map.sources[0];
  expect(["a#b/50% ?/Main.res", "file:///a%20b/Main.res"].map(sourceOf)).toEqual([
    "a%23b/50%25%20%3F/Main.res",
    "file:///a%20b/Main.res",
  ]);
});

test("tokens map to themselves, and function names to their operators, in UTF-16 columns", () => {
  const source = `${PLUS}@@infix(("💩💩", "M.minus"))\nlet q = "🙂" 😀 four\n  💩💩 five.x; let last = 1`;
  const result = rewrite(source);
  expect(lookUp(result, "plus(")).toEqual(positionOf(source, "😀 four"));
  expect(lookUp(result, "M.minus(")).toEqual(positionOf(source, "💩💩 five"));
  for (const token of ['"🙂"', "four", "five", ".x", "last"])
    expect(lookUp(result, token)).toEqual(positionOf(source, token));
});

test("a file without annotations maps to itself", () => {
  expect(lookUp(rewrite("let a = 1\nlet b = c"), "c")).toEqual({ line: 1, character: 8 });
});

test.each(ALL_PROGRAMS)("every word is found where it was written: $name", ({ source }) => {
  const { code, map } = rewrite(source);
  const [from, to] = [source.split("\n"), code.split("\n")];
  const declared = (text) => source.includes(`${JSON.stringify(text).slice(0, -1)}`);
  const mapped = new Set();
  eachMapping(
    new TraceMap(map),
    ({ generatedLine, generatedColumn, originalLine, originalColumn }) => {
      mapped.add(`${generatedLine - 1}:${generatedColumn}`);
      const word = /^\w+/.exec(to[generatedLine - 1].slice(generatedColumn))?.[0];
      if (word && !from[originalLine - 1].startsWith(word, originalColumn))
        expect(declared(word), word).toBe(true);
    },
  );
  to.forEach((text, line) => {
    for (const { index } of text.matchAll(/(?<![\w.\\"-])\w/g))
      expect(mapped).toContain(`${line}:${index}`);
  });
});
