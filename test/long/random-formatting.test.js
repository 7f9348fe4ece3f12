import fc from "fast-check";
import { expect, test } from "vitest";
import { rewrite } from "../../src/index.ts";
import { mapInParallel, treeOf } from "../support/compiler.js";
import { expectSameMeaning, formatAll } from "../support/format.js";
import { HEAD, placedChain, PLACES } from "../support/random-chains.js";
import { randomProgramWith } from "../support/random-programs.js";

test("random programs keep their meaning and their comments", async () => {
  const sources = fc
    .sample(randomProgramWith({ notation: true }), {
      seed: Number(process.env.FUZZ_SEED ?? 2),
      numRuns: 100,
    })
    .map(({ source }) => source);
  const formatted = formatAll(sources);
  await expectSameMeaning(sources, formatted);
  expect(formatted.join("").split("/* c */")).toHaveLength(
    sources.join("").split("/* c */").length,
  );
});

test("chains of every shape, in every place, are formatted for good, with each comment once", async () => {
  const options = {
    seed: Number(process.env.FUZZ_SEED ?? 1),
    numRuns: Number(process.env.CHAIN_RUNS ?? 4),
  };
  const drawn = PLACES.flatMap((place, index) =>
    fc
      .sample(placedChain(place), { ...options, seed: options.seed * 1000 + index })
      .map((text) => HEAD + text),
  );
  // The compiler refuses a few, such as `(a + (b): t)`, which it takes for the start of a function.
  const trees = await mapInParallel(drawn, (source) => treeOf(rewrite(source).code));
  const sources = drawn.filter((_, index) => trees[index] !== undefined);
  expect(sources.length).toBeGreaterThan(0.98 * drawn.length);
  const formatted = formatAll(sources);
  const comments = (text) => (text.match(/\bc\d+\b/g) ?? []).toSorted();
  expect(formatted.map(comments)).toEqual(sources.map(comments));
  for (const wanted of ["misleading-function", "misleading-step", "unclear-level"]) {
    const count = (text) => rewrite(text).warnings.filter(({ code }) => code === wanted).length;
    for (const [index, text] of formatted.entries())
      expect(count(text), text).toBeLessThanOrEqual(count(sources[index]));
  }
  expect(sources.flatMap(comments).length).toBeGreaterThan(3 * sources.length);
  await expectSameMeaning(sources, formatted);
});
