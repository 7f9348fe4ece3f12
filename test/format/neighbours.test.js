// Symbols, literals and comments that the printer would join, part or drop if left to itself.
import fc from "fast-check";
import { expect, test } from "vitest";
import { rewrite } from "../../src/index.ts";
import { mapInParallel, treeOf } from "../support/compiler.js";
import { expectSameMeaning, formatAll } from "../support/format.js";

const HEAD = [
  ["Δt", "Delta", "prefix"],
  ["√", "Root", "prefix"],
  ["√√", "fourth", "prefix"],
  ["′", "Prime", "postfix"],
  ["′′", "Second", "postfix"],
  ["π", "Pi", "constant"],
  ["π′", "other", "constant"],
  ["Ω", "sql", "constant"],
]
  .map(([symbol, name, form]) => `@@infix(("${symbol}", "${name}", {form: "${form}"}))\n`)
  .concat('@@infix(("=~", "test"))\n@@infix(("∷", "Cons"))\n')
  .join("");

test("they are kept apart, and comments stay on their lines", () => {
  const cases = [
    ["let x = Δt(1) + Δt y + Δt(-1) + √(√y)", "let x = Δt(1) + Δt(y) + Δt(-1) + √(√y)"],
    ["let x = (f′)′ + g′ ′ + (π)′ + h(f′)′", "let x = (f′)′ + (g′)′ + (π)′ + h(f′)′"],
    ["let x = Ω`select` ++ (tag`a`)′", "let x = Ω`select` ++ tag`a`′"],
    ["let f = () => {\n  log(s)\n  (/a/) =~ s\n}", "let f = () => {\n  log(s);\n  /a/ =~ s\n}"],
    [
      "let a = xs->Array.get(_, 0) =~ 1\nlet b = xs->Array.map(_, f)",
      "let a = xs->Array.get(_, 0) =~ 1\nlet b = xs->Array.map(f)",
    ],
    [
      "switch l {\n| a // one\n∷ b ∷ // two\n// three\nrest => 1\n}",
      "switch l {\n| a // one\n  ∷ b // two\n  // three\n  ∷ rest => 1\n}",
    ],
  ];
  expect(formatAll(cases.map(([source]) => HEAD + source))).toEqual(
    cases.map(([, wanted]) => `${HEAD}${wanted}\n`),
  );
});

/** Texts from `leaves`, in `shapes` whose each `_` stands for another such text. */
const texts = (leaves, shapes) =>
  fc.letrec((tie) => ({
    text: fc.oneof({ maxDepth: 3, depthSize: "large" }, fc.constantFrom(...leaves), {
      weight: 5,
      arbitrary: fc
        .tuple(fc.constantFrom(...shapes), tie("text"), tie("text"))
        .map(([shape, ...inner]) => shape.replace(/_/g, () => inner.pop())),
    }),
  })).text;

const SHARED =
  "Δt _|Δt(_)|√ _|√(_)|_ ′|(_)′|(_)′′|_ ∷ _|_ // c\n∷ _|_ ∷ // c\n_|_ /* c */ ∷ _".split("|");

test("in any order, each is formatted for good, with the same meaning", async () => {
  const expression = texts(
    ["a", "1", "2.", "π", "π′", "Ω", "/a/", "`t`", "tag`x`", "Ω`q`", "-a", "None", "<b />"],
    [...SHARED, "√√_", "_ =~ _", "_ % _", "_ << _", "g(_ /* c */, z)"],
  );
  const item = fc.oneof(
    expression.map((text) => `let f = () => {\n  log(1);\n  ${text}\n}`),
    texts(["a", "1", "π", "None"], [...SHARED, "Some(_)"]).map(
      (text) => `switch l {\n| ${text} => 1\n}`,
    ),
  );
  const drawn = fc
    .sample(item, { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: 150 })
    .map((text) => HEAD + text)
    .filter((source) => rewrite(source).diagnostics.length === 0);
  const trees = await mapInParallel(drawn, (source) => treeOf(rewrite(source).code));
  const sources = drawn.filter((_, index) => trees[index] !== undefined);
  expect(sources.length).toBeGreaterThan(130);
  await expectSameMeaning(sources, formatAll(sources));
});
