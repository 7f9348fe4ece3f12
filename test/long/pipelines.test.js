// The pipes of four published packages become operators: laid out as the pipes were, and back again.
import { expect, test } from "vitest";
import { findCandidates } from "../../src/convert/candidates.ts";
import { Document } from "../../src/document/document.ts";
import { operatorTrees } from "../../src/document/trees.ts";
import { outlineOf } from "../../src/rewrite/outline.ts";
import { Lines } from "../../src/text/lines.ts";
import { mapInParallel, officialFormat } from "../support/compiler.js";
import { realSources } from "../support/packages.js";
import { project } from "../support/project.js";

/** Those that the official formatter leaves as they are, at the latest after one run. */
const originals = (
  await mapInParallel(realSources(), async ({ text }) => {
    const once = await officialFormat(text);
    return once && once === (await officialFormat(once)) ? once : undefined;
  })
).filter(Boolean);

/** The functions that `text` pipes into with one more argument, and calls in no other way. */
function pipedNames(text) {
  const { calls } = new Document(text).layout;
  const names = [
    ...new Set([...calls.values()].map(({ name }) => text.slice(name.start, name.end))),
  ];
  const trial = names
    .map((name, index) => `@@infix(("⊞${index}", ${JSON.stringify(name)}))\n`)
    .join("");
  const found = findCandidates(new Document(trial + text));
  const callsOf = (name) =>
    found.filter(({ operator }) => operator.annotation.target.value === name);
  return names.filter(
    (name) => callsOf(name).length > 0 && callsOf(name).every(({ pipe }) => pipe),
  );
}

/** As wide as what it replaces, so that no line gains or loses room. */
const symbolFor = (name, index) =>
  String.fromCodePoint(0x2a00 + index).padEnd(name.length + 2, "~");

/** For each whole expression: its operators, and the indent of each of its lines. */
function shapesOf(text) {
  const outline = new Document(text);
  const lines = new Lines(text);
  const nodes = operatorTrees(outline).inTextOrder;
  return nodes.map(({ root, link, leafAfter }) => {
    const [first, last] = [root.start, root.end].map((offset) => lines.lineOf(offset));
    const own = Array.from({ length: last - first + 1 }, (_, at) => lines.lineText(first + at));
    return {
      root,
      isDeclared: link.operator.annotation !== undefined,
      isStep: outline.layout.functions.has(leafAfter.start),
      indents: own.map((line) => line.search(/\S|$/)).join(),
      text: own.join("\n"),
    };
  });
}

test.each([
  ["at the level of the pipe", ', {sameAs: "->"}'],
  ["at the default level", ""],
])("operators %s break and indent as the pipes did", (level, options) => {
  const files = originals
    .map((text) => ({ text, names: pipedNames(text) }))
    .filter(({ names }) => names.length > 0);
  const folder = project({});
  const sources = files.map(
    ({ text, names }) =>
      names
        .map(
          (name, index) =>
            `@@infix.add(("${symbolFor(name, index)}", ${JSON.stringify(name)}${options}))\n`,
        )
        .join("") + `\n${text}`,
  );
  folder.write(Object.fromEntries(sources.map((text, index) => [`src/F${index}.res`, text])));
  expect(folder.run(["format"])).toMatchObject({ status: 0, output: "" });
  expect(folder.run(["format", "--check"])).toMatchObject({ status: 0, output: "" });
  const formatted = sources.map((_, index) => folder.read(`src/F${index}.res`));
  const pairs = files.flatMap(({ text }, index) => {
    const [before, after] = [text, formatted[index]].map(shapesOf);
    expect(after).toHaveLength(before.length);
    // Steps have a layout of their own, which moves whatever is inside or around them.
    const steps = after.filter(({ isStep }) => isStep).map(({ root }) => root);
    const byRoot = new Map(
      after
        .filter(({ isDeclared }) => isDeclared)
        .map(({ root }) => [root, [before[root.index], after[root.index]]]),
    );
    return [...byRoot]
      .filter(([{ start, end }]) => !steps.some((step) => step.start < end && start < step.end))
      .map(([, pair]) => pair);
  });
  const others = pairs.filter(([before, after]) => before.indents !== after.indents);
  if (process.env.SHOW_LAYOUTS)
    console.log(others.map(([a, b]) => `${a.text}\n--\n${b.text}`).join("\n====\n"));
  const tall = pairs.filter(([before]) => before.indents.includes(",")).length;
  console.log(
    `${pairs.length - others.length} of ${pairs.length} chains ${level} are laid out as their pipes; ${tall} span lines.`,
  );
  expect(pairs.length).toBeGreaterThan(300);
  expect(others.length).toBeLessThanOrEqual(0.05 * pairs.length);
});

test("`add` and then `remove` give the same bytes", () => {
  const counts = new Map();
  for (const name of originals.flatMap(pipedNames)) counts.set(name, (counts.get(name) ?? 0) + 1);
  const names = [...counts.keys()].toSorted((a, b) => counts.get(b) - counts.get(a)).slice(0, 8);
  const symbols = ["??", "<&>", ">>=", "⟫", "<|>", "via", "|?", "⊛"];
  const files = originals.map((_, index) => `src/F${index}.res`);
  const folder = project(Object.fromEntries(files.map((file, index) => [file, originals[index]])));

  for (const [index, name] of names.entries()) {
    // A call that was no pipe comes back as one.
    const piping = files.filter((_, at) => pipedNames(originals[at]).includes(name));
    expect(folder.run(["add", symbols[index], name, ...piping])).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^(Operators are off.*\n)?$/),
    });
  }
  const added = files.map(folder.read);
  const converted = [...files.keys()].filter((index) => added[index] !== originals[index]);
  for (const symbol of symbols)
    expect(folder.run(["remove", symbol])).toMatchObject({ status: 0, stderr: "" });

  const returned = converted.filter((index) => folder.read(files[index]) === originals[index]);
  const uses = added.flatMap((text) => outlineOf(text).uses).length;
  console.log(
    `${returned.length} of ${converted.length} files, with ${uses} uses, come back byte for byte.`,
  );
  expect(converted.length).toBeGreaterThan(50);
  expect(returned).toEqual(converted);
});
