// The sources of four published packages, put through the rewrite and the formatter.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { findCandidates } from "../../src/convert/candidates.ts";
import { Document } from "../../src/document/document.ts";
import { outlineOf } from "../../src/rewrite/outline.ts";
import { mapInParallel, officialFormat } from "../support/compiler.js";
import { expectSameMeaning, formatAll } from "../support/format.js";
import { publishedPackages, realSources } from "../support/packages.js";
import { project } from "../support/project.js";
import { expectSameTree } from "../support/trees.js";
import { annotationsFor, AWKWARD, operatorSites, REPLACED, swap } from "../support/swap.js";

const files = (
  await mapInParallel(realSources(), async (file) => ({
    ...file,
    sites: await operatorSites(file.text),
  }))
).filter(({ sites }) => sites);

test("with their built-ins swapped for symbols, they keep their trees", async () => {
  await mapInParallel(files, ({ text, sites }) =>
    expectSameTree(swap(text, sites, AWKWARD, 3), text),
  );
  expect(files.length).toBeGreaterThan(400);
  expect(files.flatMap(({ sites }) => sites).length).toBeGreaterThan(2000);
});

test("with awkward symbols, they format without a refusal and keep their trees", async () => {
  const sources = files.map(({ text, sites }) => swap(text, sites, AWKWARD, 3));
  await expectSameMeaning(sources, formatAll(sources));
});

test("with their built-ins replaced, they equal the official output", async () => {
  const header = annotationsFor(REPLACED).replaceAll("@@infix(", "@@infix!(");
  const withOperators = files.filter(({ sites }) => sites.length > 0);
  // Most are formatted already, and a formatter that did nothing would pass on those.
  const untidy = withOperators.map(({ text }) => header + text.replace(/^ *let /gm, " let  "));
  const official = await mapInParallel(untidy, async (text) =>
    (await officialFormat(text.replaceAll("@@infix!(", "@@infix_("))).replaceAll(
      "@@infix_(",
      "@@infix!(",
    ),
  );
  expect(untidy.filter((text, index) => text === official[index])).toEqual([]);
  expect(formatAll(untidy)).toEqual(official);
  console.log(
    `${withOperators.length} of ${files.length} files have operators, and equal the official output.`,
  );
});

const FIXITIES = ['"⊕"', '">>="', '"<|>"', '"</>"', '"⊗"', '"∷"', '"via"', '"<$>"'].map(
  (symbol, index) => [
    symbol,
    [
      "",
      "",
      ', {sameAs: "||"}',
      "",
      ', {sameAs: "*"}',
      ', {associativity: "right"}',
      ', {looserThan: "=="}',
      ', {sameAs: "=="}',
    ][index],
  ],
);

/** Annotations for the names that `texts` most often call with two arguments, or pipe into with one. */
function mostUsed(texts) {
  const counts = new Map();
  for (const text of texts) {
    const names = new Set(
      [...new Document(text).layout.calls.values()].map(({ name }) =>
        text.slice(name.start, name.end),
      ),
    );
    const trial = [...names]
      .map((name, index) => `@@infix(("⊞${index}", ${JSON.stringify(name)}))\n`)
      .join("");
    for (const { operator } of findCandidates(new Document(trial + text))) {
      const name = operator.annotation.target.value;
      counts.set(name, (counts.get(name) ?? 0) + 1);
    }
  }
  const names = [...counts].toSorted((a, b) => b[1] - a[1]).map(([name]) => name);
  return FIXITIES.map(
    ([symbol, options], index) =>
      `@@infix.add((${symbol}, ${JSON.stringify(names[index])}${options}))\n`,
  ).join("");
}

/** Gives the texts with operators, and without them again. The formatter checks each step. */
function thereAndBack(texts) {
  const header = mostUsed(texts);
  const added = formatAll(texts.map((text) => header + text));
  const removed = formatAll(added.map((text) => text.replaceAll("@@infix((", "@@infix.remove((")));
  expect(removed.filter((text) => text.includes("@@infix"))).toEqual([]);
  return { added, removed };
}

test("operators for their most used functions can be added, and removed again", () => {
  const uses = publishedPackages().flatMap((root) => {
    const { added } = thereAndBack(
      files.filter((file) => file.root === root).map(({ text }) => text),
    );
    return added.map((text) => outlineOf(text).uses.length);
  });
  const total = uses.reduce((sum, count) => sum + count);
  console.log(
    `${total} calls in ${uses.filter(Boolean).length} of ${uses.length} files became operators, and calls again.`,
  );
  expect(total).toBeGreaterThan(900);
});

test("rescript-schema compiles to the same JavaScript with those operators, and after them", () => {
  const root = publishedPackages().at(-1);
  const names = fs
    .readdirSync(path.join(root, "package/src"))
    .filter((name) => /\.resi?$/.test(name));
  const texts = names.map((name) => fs.readFileSync(path.join(root, "package/src", name), "utf8"));
  const folder = project({}, { config: { namespace: true } });
  const built = (versions) => {
    folder.write(
      Object.fromEntries(
        names.map((name, index) => [`src/${name}`, versions[index] ?? texts[index]]),
      ),
    );
    expect(folder.run(["build"])).toMatchObject({ status: 0 });
    return folder
      .list("src")
      .filter((name) => name.endsWith(".mjs"))
      .map((name) => folder.read(`src/${name}`));
  };
  const original = built(texts);
  const implementations = names.flatMap((name, index) => (name.endsWith(".res") ? [index] : []));
  const { added, removed } = thereAndBack(implementations.map((index) => texts[index]));
  for (const version of [added, removed])
    expect(built(names.map((_, index) => version[implementations.indexOf(index)]))).toEqual(
      original,
    );
  const uses = added.flatMap((text) => outlineOf(text).uses).length;
  console.log(`${original.length} JavaScript files are the same with ${uses} operator uses.`);
  expect(uses).toBeGreaterThan(100);
});
