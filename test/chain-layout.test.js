import fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { miscountedComment } from "../src/format/comments.ts";
import { layOut } from "../src/rewrite/outline.ts";
import { expectSameMeaning, formatAll } from "./support/format.js";

// After the annotations, each case is "===" and a source, then "---" and the result if it changes.
const [HEAD, ...CASES] = fs
  .readFileSync(new URL("fixtures/layouts.txt", import.meta.url), "utf8")
  .split(/^===\n/m);
const LAYOUTS = CASES.map((text) => text.split(/^---\n/m));

test.each(["12.2", "12.3"])("chains are laid out as pinned, on ReScript %s", (modules) => {
  const [formatted] = formatAll([HEAD + LAYOUTS.map(([source]) => source).join("\n")], { modules });
  expect(formatted).toBe(HEAD + LAYOUTS.map((texts) => texts.at(-1)).join("\n"));
});

test("a chain of any length is flat", () => {
  const steps = Array.from({ length: 200 }, (_, index) => `step(v${index}) >>= v${index + 1} =>`);
  expect(formatAll([`${HEAD}let all = ${steps.join(" ")} Some(1)`])).toEqual([
    `${HEAD}let all =\n  ${steps.join("\n  ")}\n  Some(1)\n`,
  ]);
});

/** `§` stands for a comment's own text. */
const gap = fc.constantFrom(
  " ",
  " ",
  " ",
  "\n",
  " /* § */ ",
  " // §\n",
  "\n// §\n",
  " /* § */\n",
  "\n/* § */ ",
  " /* § */ // §\n// §\n",
);
const operator = fc.constantFrom(">>=", ">>=", "<|>", "<$>", "⊕", "*", "&&", "==");

const { chain } = fc.letrec((tie) => ({
  operand: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(
      "a",
      "None",
      "1",
      '"s"',
      "f(x, y)",
      "[1]",
      "{k: 1}",
      "-b",
      "(await p)",
      "x->g",
      "(y => g(y))",
      "(y => {\nlog(y); y})",
      "someRatherLongName(withAnArgument)",
    ),
    fc.tuple(gap, tie("chain"), gap).map((parts) => `(${parts.join("")})`),
  ),
  ending: fc.oneof(
    { maxDepth: 3 },
    fc.constant(""),
    fc
      .tuple(
        gap,
        fc.constant(">>="),
        gap,
        fc.constantFrom("x", "()", "({name})", "async (a, b)"),
        fc.constant(" =>"),
        gap,
        fc.oneof(tie("chain"), fc.constantFrom("Some(x)", "{log(x); x}", "c ? a : b", "[x]")),
      )
      .map((parts) => parts.join("")),
  ),
  chain: fc
    .tuple(
      tie("operand"),
      fc.array(fc.tuple(gap, operator, gap, tie("operand")), { maxLength: 3 }),
      tie("ending"),
    )
    .map(([first, rest, ending]) => `${first} ⊕ b${rest.flat().join("")}${ending}`),
}));

test("comments in every gap of random chains come out once each, and stay put", async () => {
  const places = ["let v = _", "f(1, _)", "let g = () => {log(); _}", "let r = {k: _}"];
  const options = {
    seed: Number(process.env.FUZZ_SEED ?? 1),
    numRuns: Number(process.env.CHAIN_RUNS ?? 60),
  };
  const sources = fc
    .sample(fc.tuple(fc.constantFrom(...places), chain), options)
    .map(([place, text]) => {
      let count = 0;
      return HEAD + place.replace("_", () => text).replaceAll("§", () => `c${count++}`);
    });
  const formatted = formatAll(sources);
  const comments = (text) => (text.match(/\bc\d+\b/g) ?? []).toSorted();
  expect(formatted.map(comments)).toEqual(sources.map(comments));
  expect(sources.flatMap(comments).length).toBeGreaterThan(5 * sources.length);
  await expectSameMeaning(sources, formatted);
});

test.each([
  ["a // one\nb // two", "a; b // one // two", undefined],
  ["a // one\nb // two", "a // one\nb // one // two", false],
  ["a // one\nb // two", "a; b // two", true],
  ["a /* same */; b /* same */", "a /* same */; b", true],
])("the safety check counts the comments of %j in %j", (before, after, isLost) => {
  expect(miscountedComment(layOut(before), layOut(after))?.isLost).toBe(isLost);
});
