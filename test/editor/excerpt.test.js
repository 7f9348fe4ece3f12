import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Document } from "../../src/document/document.ts";
import { Excerpt, readAround } from "../../src/editor/excerpt.ts";
import { completionsAt } from "../../src/editor/features/completions.ts";
import { NOTATION_SAMPLE } from "../support/editor.js";
import { ROOT } from "../support/packages.js";

const SOURCES = ["JsonParser", "Parser", "Options", "Heights"]
  .map((name) => fs.readFileSync(path.join(ROOT, `examples/tour/src/${name}.res`), "utf8"))
  .concat(NOTATION_SAMPLE, NOTATION_SAMPLE.replaceAll("\n", "\r\n"));

const TYPED = [
  "",
  "a",
  ".",
  " ",
  "\n",
  " >>= x => x.",
  " <|> ",
  "√",
  "\nlet z = a ∷ b\n",
  "f(",
  ")",
];

test("after an edit, an excerpt gives the twin and the completions that the whole text gives", () => {
  let excerpts = 0;
  const edits = [fc.nat(), fc.nat(3), fc.constantFrom(...TYPED)];
  const property = fc.property(fc.constantFrom(...SOURCES), ...edits, (source, at, cut, typed) => {
    const start = at % source.length;
    // An open string, comment or brace changes the meaning of all that follows.
    fc.pre(!/["`{}/*\\]/.test(source.slice(Math.max(0, start - 1), start + cut + 1)));
    const text = source.slice(0, start) + typed + source.slice(start + cut);
    const whole = new Document(text, "A.res");
    const cursor = whole.lines.position(start + typed.length);
    readAround("A.res", source, 0);
    const part = readAround("A.res", text, cursor.line);
    if (!(part instanceof Excerpt)) return;
    excerpts++;
    expect(part.wholeTwin(part.twin.code)).toBe(whole.twin.code);
    const completions = (document) => completionsAt(document, document.lines.offset(cursor));
    expect(completions(part)).toEqual(completions(whole));
  });
  fc.assert(property, { seed: 1, numRuns: 600 });
  expect(excerpts).toBeGreaterThan(100);
});
