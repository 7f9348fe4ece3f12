import { eachMapping, originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { expect, test } from "vitest";
import { rewrite } from "../../src/index.ts";
import { outlineOf } from "../../src/rewrite/outline.ts";
import { Lines } from "../../src/text/lines.ts";
import { ALL_PROGRAMS } from "../support/fixtures.js";
import { PLUS, positionOf } from "../support/project.js";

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
  const to = code.split("\n");
  // The only words that are not the user's own are the targets, each of which leads to its symbol.
  const lines = new Lines(source);
  const { uses } = outlineOf(source);
  const switches = new Set(uses.filter(({ stop }) => stop).map(({ link }) => link.start));
  const targets = new Map(
    uses.map(({ link, operator }) => [link.start, operator.annotation.target.value]),
  );
  const mapped = new Set();
  eachMapping(
    new TraceMap(map),
    ({ generatedLine, generatedColumn, originalLine, originalColumn }) => {
      mapped.add(`${generatedLine - 1}:${generatedColumn}`);
      const generated = to[generatedLine - 1].slice(generatedColumn);
      const offset = lines.offset({ line: originalLine - 1, character: originalColumn });
      const word = /^\w+/.exec(generated)?.[0];
      if (!word) return;
      const wanted =
        (switches.has(offset) ? "switch" : targets.get(offset)) ??
        /^\w*/.exec(source.slice(offset))[0];
      expect([word, generated.startsWith(wanted)]).toEqual([/^\w*/.exec(wanted)[0], true]);
    },
  );
  to.forEach((whole, line) => {
    // The cases of a `switch` are mapped as one piece.
    const text = whole.replace(/\{ \| .*? \| _ =>/g, (cases) => " ".repeat(cases.length));
    for (const { index } of text.matchAll(/(?<![\w.\\"-])\w/g))
      expect(mapped).toContain(`${line}:${index}`);
  });
});

test.each(["\r", "\u2028", "\u2029", "\r\n"])(
  "%j ends a line only where it does for the compiler",
  (end) => {
    const source = `/* a${end}b */ let s = "c${end}d" ++ last\n@@infix(("😀",${end.includes("\r") ? end : " "}"plus"))\nlet q = one 😀 two\n`;
    const result = rewrite(source);
    expect(result.map.sourcesContent).toEqual([source]);
    for (const word of ["last", "one", "two"])
      expect(lookUp(result, word)).toEqual(positionOf(source, word));
  },
);
