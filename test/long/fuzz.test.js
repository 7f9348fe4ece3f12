// Truncates and mutates real files. `npm run fuzz` runs the same with far more mutants.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { moveAst } from "../../src/rescript/binary/ast-file.ts";
import { UnknownFormat } from "../../src/rescript/binary/marshal.ts";
import { mask } from "../../src/rewrite/mask.ts";
import { Twin } from "../../src/rewrite/twin.ts";
import { OPTIONS, printAnnotation, USUAL_PATTERNS } from "../../src/scope/options.ts";
import { definition, hover, rewrite } from "../../dist/lib/index.js";
import { Document } from "../../dist/lib/document/document.js";
import { outlineOf } from "../../dist/lib/rewrite/outline.js";
import {
  expandedTreeOf,
  binFolder,
  mapInParallel,
  runtimeOf,
  syntaxErrorLine,
  treeOf,
} from "../support/compiler.js";
import { ALL_PROGRAMS } from "../support/fixtures.js";
import {
  constructorsAsOperators,
  located,
  namesAsConstants,
  negationsAsPrefixes,
  swapped,
} from "../support/notation-swaps.js";
import { realSources } from "../support/packages.js";
import { ENDED_WARNING, expectSameMeaning } from "../support/format.js";
import { Folder, project } from "../support/project.js";
import { AWKWARD, operatorSites, swap } from "../support/swap.js";

const RUNS = Number(process.env.FUZZ_RUNS ?? 3000);
/** For the tests that start the compiler on each mutant. */
const SAMPLE = Math.max(300, Math.ceil(RUNS / 200));
const seed = Number(process.env.FUZZ_SEED ?? 1);

const PIECES = [
  ..."( ) [ ] { } < > </ /> \" ' ` ${ /* */ /** // / \\ , ; : :> = => -> ? . ... | ~ @ @@ % %% # _ - + ! 1. 0x".split(
    " ",
  ),
  ..."let and rec type module open include if else switch try catch for to in await async assert as with lazy"
    .split(" ")
    .map((word) => ` ${word} `),
  ..."@@infix @@infix(( list{ dict{ @@infix!(( π ∅ √ ² ∷ ?? 🙂 >>= </> <//> ⊕ \ud83d \0 \r".split(
    " ",
  ),
  "\n",
  " ",
];

const mutation = fc.record({
  kind: fc.constantFrom("truncate", "delete", "insert", "insert", "replace", "copy", "break"),
  place: fc.noBias(fc.nat()),
  other: fc.noBias(fc.nat()),
  length: fc.integer({ min: 1, max: 12 }),
  piece: fc.constantFrom(...PIECES),
});

function mutate(text, { kind, place, other, length, piece }) {
  const anywhere = place % (text.length + 1);
  // Most mutations fall between tokens, where the compiler is likelier to accept them.
  const at = other % 4 === 0 ? anywhere : anywhere + Math.max(0, text.slice(anywhere).search(/\W/));
  const copied = text.slice(other % (text.length + 1)).slice(0, 3 * length);
  const added = { insert: piece, replace: piece, copy: copied, break: "\n" }[kind] ?? "";
  const removed = { truncate: Infinity, delete: length, replace: 1 }[kind] ?? 0;
  return text.slice(0, at) + added + text.slice(at + removed);
}

const mutants = (texts, most) =>
  fc
    .tuple(
      fc.noBias(fc.nat(texts.length - 1)),
      fc.array(mutation, { minLength: 1, maxLength: most }),
    )
    .map(([index, mutations]) => mutations.reduce(mutate, texts[index]));

/** Comments would take most of the mutations. */
const plainTexts = realSources()
  .map(({ text }) => text.replace(/^ *\/\*\*[^]*?\*\/\n/gm, ""))
  .filter(({ length }) => length > 200 && length < 8000);
let swappedTexts;

beforeAll(async () => {
  const some = plainTexts.filter((_, index) => RUNS > 10_000 || index % 4 === 0);
  swappedTexts = await mapInParallel(some, async (text) =>
    swap(text, (await operatorSites(text)) ?? [], AWKWARD),
  );
});

test("no mutant makes the lexer, the recogniser or the editor's helpers throw", () => {
  const texts = [...swappedTexts, ...ALL_PROGRAMS.map(({ source }) => source)];
  const property = fc.property(mutants(texts, 4), (source) => {
    const { code, map, diagnostics } = rewrite(source);
    const lineCount = source.split("\n").length;
    expect([code.split("\n").length, map.mappings.split(";").length]).toEqual([
      lineCount,
      lineCount,
    ]);
    expect(diagnostics.filter(({ code: kind }) => kind === "limit")).toEqual([]);
    const outline = new Document(source);
    expect(mask(outline)).toHaveLength(source.length);
    const use = outline.uses.at(-1);
    if (!use) return;
    const lines = source.slice(0, use.link.start).split("\n");
    const position = { line: lines.length - 1, character: lines.at(-1).length };
    expect(hover(source, position).function).toBe(definition(source, position).function);
  });
  fc.assert(property, { seed, numRuns: RUNS, endOnFailure: true });
});

test("no choice of options makes them throw, and a valid one is printed as it was read", () => {
  const symbols = ["<a>", "<b>", "⊕", "√", "+", "**", "->", "mod"];
  const patterns = [...USUAL_PATTERNS, "Some", "Some(a, b)", "Some(v) => v | None"];
  const strays = ['"up"', "true", '"true"', "1", "{}", '""', '("a", "b")'];
  const valueOf = ({ takes }) =>
    fc.oneof(
      {
        weight: 12,
        arbitrary: fc
          .constantFrom(...({ operator: symbols, pattern: patterns }[takes] ?? takes))
          .map(JSON.stringify),
      },
      fc.constantFrom(...strays),
    );
  const field = fc.oneof(
    ...[...Object.entries(OPTIONS), ["level", OPTIONS.sameAs]].map(([name, rule]) =>
      valueOf(rule).map((value) => `${name}: ${value}`),
    ),
  );
  const annotation = fc
    .tuple(fc.constantFrom(...symbols), fc.array(field, { maxLength: 3 }))
    .map(([symbol, fields]) => `@@infix(("${symbol}", "f", {${fields.join(", ")}}))\n`);
  const files = fc.tuple(
    fc.array(annotation, { minLength: 1, maxLength: 5 }),
    fc.array(fc.constantFrom(...symbols), { maxLength: 3 }),
  );
  const outcomes = { valid: 0, refused: 0 };
  const property = fc.property(files, ([annotations, used]) => {
    const body = `let x = ${["a", ...used].join(" b ").replace("a b", "a")} c()\n`;
    const source = annotations.join("") + body;
    const { diagnostics, warnings } = rewrite(source);
    for (const { range } of [...diagnostics, ...warnings])
      expect(range.start.line).toBeLessThanOrEqual(annotations.length + 1);
    for (const line of annotations.keys()) {
      const position = { line, character: '@@infix(("'.length };
      expect(hover(source, position)?.function).toBe(definition(source, position)?.function);
    }
    outcomes[diagnostics.length === 0 ? "valid" : "refused"]++;
    if (diagnostics.length > 0) return;
    const printed = outlineOf(source).operators.map(
      ({ symbol, annotation: { options } }) => `${printAnnotation(symbol, "f", options)}\n`,
    );
    expect(rewrite(printed.join("") + body).code).toBe(rewrite(source).code);
  });
  fc.assert(property, { seed, numRuns: 10 * Math.min(RUNS, 20_000), endOnFailure: true });
  expect(Math.min(outcomes.valid, outcomes.refused)).toBeGreaterThan(100);
});

/**
 * After a `let` or a `type`, the compiler looks past attributes for an `and`, and drops any error that
 * it meets there. A `;` before the attribute stops that, so it then reports the error after all.
 */
async function hidesError(text) {
  for (const { index } of text.matchAll(/(?<!\/\/.*)(?:@|\/\*\*)/g)) {
    const [before, after] = [`${text.slice(0, index)};\n`, text.slice(index)];
    const count = (await syntaxErrorLine(before + after)) - before.split("\n").length;
    // An error on an earlier line is about the `;` itself, and so is one at an `and`.
    if (count >= 0 && !/\band\b/.test(after.split("\n", count + 2).join())) return true;
  }
  return false;
}

test("a dropped error is told from valid code", async () => {
  const texts = [
    "@a(f() assert)\nlet y = 2",
    "@a(f())\nlet y = g(@b 2)",
    "@a\nand y = 2",
    "// [@a] b",
  ];
  const answers = await Promise.all(texts.map((text) => hidesError(`let rec x = 1\n${text}`)));
  expect(answers).toEqual([true, false, false, false]);
});

test("where the compiler accepts a mutant, it keeps its tree with an annotation and with symbols", async () => {
  const texts = [...plainTexts, ...ALL_PROGRAMS.map(({ plain }) => plain)];
  const symbols = new Map(
    [...AWKWARD.keys()].map((builtIn, index) => [builtIn, String.fromCharCode(0x2a00 + index)]),
  );
  const faults = [];
  let [accepted, broken] = [0, 0];
  await mapInParallel(fc.sample(mutants(texts, 2), { seed, numRuns: SAMPLE }), async (mutant) => {
    const tree = /@@infix|\p{Cs}/u.test(mutant) ? undefined : await treeOf(mutant);
    if (tree === undefined) return;
    accepted++;
    const { code, diagnostics } = rewrite(`@@infix(("⊞", "unused"));${mutant}`);
    const sites = await operatorSites(mutant);
    // The compiler only guesses at the tree of such a file, so we may refuse it, but not misread it.
    const refuse = async (fault) => ((await hidesError(mutant)) ? broken++ : faults.push(fault));
    if (diagnostics.length > 0) {
      const [{ message, range }] = diagnostics;
      await refuse(
        `${message} in: ${mutant
          .split("\n")
          .slice(Math.max(0, range.start.line - 1), range.start.line + 1)
          .join("\n")}`,
      );
      return;
    }
    if (code !== mutant) faults.push(`The text changed: ${mutant}`);
    const file = await located(mutant);
    const sources = [negationsAsPrefixes, namesAsConstants, constructorsAsOperators]
      .map((notation) => notation(file))
      .filter(({ uses }) => uses > 0)
      .map((change) => swapped(file, change));
    if (sites.length > 0) sources.push(swap(mutant, sites, symbols, 3));
    for (const source of sources) {
      const result = rewrite(source);
      if (result.diagnostics.length > 0) await refuse(`It was refused: ${source}`);
      else if ((await treeOf(result.code)) !== tree) faults.push(`The tree changed: ${source}`);
    }
  });
  console.log(
    `The compiler accepted ${accepted} mutants. We refused ${broken} for an error that it drops.`,
  );
  expect(faults).toEqual([]);
  expect(broken).toBeLessThan(accepted / 50 + 1);
  expect(accepted).toBeGreaterThan(SAMPLE / 10);
});

test("the formatter keeps a mutant's tree or refuses it, and never throws", async () => {
  const layouts = fs.readFileSync(new URL("../fixtures/layouts.txt", import.meta.url), "utf8");
  const [head, ...cases] = layouts.split(/^(?:===|---)\n/m);
  const converting = head
    .replace('@@infix(("⊕", "plus', '@@infix.add(("⊕", "f')
    .replace('@@infix(("<|>', '@@infix.remove(("<|>');
  const sources = fc
    .sample(mutants(cases, 2), { seed, numRuns: 4 * SAMPLE })
    .map((text, index) => (index % 3 === 0 ? converting : head) + text)
    .filter((text) => !/\p{Cs}/u.test(text) && rewrite(text).diagnostics.length === 0);
  const names = sources.map((_, index) => `src/F${index}.res`);
  const folder = project(Object.fromEntries(names.map((name, index) => [name, sources[index]])));
  const { output } = folder.run(["format"]);
  expect(output).not.toContain("Internal error");
  const refused = new Set(output.replace(ENDED_WARNING, "").match(/src\/F\d+\.res/g));
  const kept = names.flatMap((name, index) =>
    refused.has(name) ? [] : [[sources[index], folder.read(name)]],
  );
  for (const name of refused) expect(folder.read(name)).toBe(sources[names.indexOf(name)]);
  const unsafe = output.match(/Formatting would/g)?.length ?? 0;
  console.log(
    `Of ${sources.length} mutants, ${kept.length} were formatted, and the safety check refused ${unsafe}.`,
  );
  // `remove` writes pipes, which only the compiler's built-in rewriting turns into calls.
  const same = await mapInParallel(kept, async (texts) => {
    if (!texts[0].includes("@@infix.remove")) return false;
    const [before, after] = await Promise.all(
      texts.map((text) => expandedTreeOf(rewrite(text).code)),
    );
    return before !== undefined && before === after;
  });
  const others = kept.filter((_, index) => !same[index]);
  await expectSameMeaning(...[0, 1].map((side) => others.map((texts) => texts[side])));
  expect(kept.length).toBeGreaterThan(sources.length * 0.8);
});

test("a damaged AST is moved or refused, and never anything else", () => {
  const folder = new Folder();
  const samples = ALL_PROGRAMS.slice(0, 8).map(({ source }) => {
    const move = {
      twin: new Twin(outlineOf(source)),
      twinPath: folder.path("A.res"),
      sourcePath: "/src/A.res",
    };
    fs.writeFileSync(move.twinPath, move.twin.code);
    spawnSync(
      path.join(binFolder(), "bsc.exe"),
      ["-bs-ast", "-o", folder.path("A.ast"), move.twinPath],
      { env: { RESCRIPT_RUNTIME: runtimeOf() } },
    );
    return { move, ast: fs.readFileSync(folder.path("A.ast")) };
  });
  const outcomes = { moved: 0, refused: 0 };
  const damage = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.noBias(fc.nat(270))), {
    minLength: 1,
    maxLength: 3,
  });
  const property = fc.property(fc.constantFrom(...samples), damage, ({ move, ast }, changes) => {
    let bytes = Buffer.from(ast);
    for (const [place, byte] of changes) {
      if (byte > 255) bytes = bytes.subarray(0, place % (bytes.length + 1));
      else bytes[place % bytes.length] = byte;
    }
    try {
      moveAst(bytes, move);
      outcomes.moved++;
    } catch (error) {
      if (!(error instanceof UnknownFormat)) throw error;
      outcomes.refused++;
    }
  });
  fc.assert(property, { seed, numRuns: 10 * SAMPLE, endOnFailure: true });
  expect(Math.min(outcomes.moved, outcomes.refused)).toBeGreaterThan(SAMPLE / 2);
});
