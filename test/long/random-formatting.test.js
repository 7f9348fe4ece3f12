import fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { expectSameMeaning, formatAll } from "../support/format.js";
import { randomProgram } from "../support/random-programs.js";

const [HEAD] = fs
  .readFileSync(new URL("../fixtures/layouts.txt", import.meta.url), "utf8")
  .split(/^===\n/m);

test("random programs keep their meaning and their comments", async () => {
  const sources = fc
    .sample(randomProgram, { seed: Number(process.env.FUZZ_SEED ?? 2), numRuns: 100 })
    .map(({ source }) => source);
  const formatted = formatAll(sources);
  await expectSameMeaning(sources, formatted);
  expect(formatted.join("").split("/* c */")).toHaveLength(
    sources.join("").split("/* c */").length,
  );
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
    numRuns: Number(process.env.CHAIN_RUNS ?? 150),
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
