// Every edit that we write or offer keeps the program of the user's original text. The compiler
// judges: the plain calls of the edited text must have the tree of the original's.
import fc from "fast-check";
import { expect, test } from "vitest";
import { Document } from "../../src/document/document.ts";
import { diagnosisOf } from "../../src/editor/documents.ts";
import { codeActions } from "../../src/editor/features/problems.ts";
import { renameSymbol } from "../../src/editor/features/symbols.ts";
import { Failure } from "../../src/system/failure.ts";
import { rewrite } from "../../src/index.ts";
import { expandedTreeOf, mapInParallel } from "../support/compiler.js";
import { edited, project } from "../support/project.js";
import { randomProgramWith } from "../support/random-programs.js";

const SEED = Number(process.env.FUZZ_SEED ?? 1);
const RUNS = Number(process.env.EDIT_RUNS ?? 12);

/** Symbols that ReScript, or a file, may already read as something else. */
const SYMBOLS = "to downto catch and in as mod ++ + - |> <- <> ⊗ ? !- / % =~ a".split(" ");

/** Code whose reading depends on which symbols are declared. `⊕` and `join` are what gets edited. */
const DELICATE = [
  "for i in a ⊕ b to c {()}",
  "for i in join(a, b) downto c ⊕ d {()}",
  "let t = try a ⊕ b catch {\n| _ => join(c, d)\n}",
  "let rec p = a ⊕ b and q = join(c, d)",
  "let l = x<-1 && join(a, b)",
  "let s = () => {\n  log(a ⊕ b)\n  mod (c)\n  -d ⊕ e\n}",
  "let u = () => {\n  log(join(a, b))\n  <> {a ⊕ b} </>\n}",
  "let r = s => {\n  log(s)\n  join(/a/, s)\n}",
  "let k = () => {\n  a\n  ⊕b\n}",
  "let w = a ++ b ⊕ c + join(d, e)",
  "let o = (a ⊕ x => x)->join(b)",
  "let e = %ext(a->join(b ⊕ c))",
  '@@infix(("Δt", "d", {form: "prefix"}))\n@@infix(("Ω", "ohm", {form: "constant"}))\nlet g = ΔtΩ ⊕ Δt(a ⊕ b)',
  ...["++", "|>", "+"].map(
    (anchor) => `@@infix(("⊖", "minus", {sameAs: "${anchor}"}))\nlet m = 10 ⊖ 3 ⊖ 2 * 4`,
  ),
];

const delicate = fc
  .uniqueArray(fc.constantFrom(...DELICATE), { minLength: 2, maxLength: 3 })
  .map((items) => `@@infix(("⊕", "plus"))\nlet j = join(a, b ⊕ c)\n${items.join("\n")}\n`);

const SOURCES = [
  ...DELICATE.map((item) => `@@infix(("⊕", "plus"))\nlet j = join(a ⊕ b, plus(c, d))\n${item}\n`),
  ...fc.sample(delicate, { seed: SEED, numRuns: RUNS }),
  ...fc
    .sample(randomProgramWith({ notation: true }), { seed: SEED, numRuns: RUNS })
    .map(
      ({ source, plain }) =>
        `${source.split(/(?=^let v)/m, 3).join("")}${plain.split(/(?=^let v)/m)[0]}`,
    ),
];

const trees = new Map();

function meaningOf(source) {
  const { code, diagnostics } = rewrite(source);
  expect(diagnostics, source).toEqual([]);
  const text = code.replace(/^\s*\n/gm, "");
  if (!trees.has(text)) trees.set(text, expandedTreeOf(text));
  return trees.get(text);
}

/** Takes `[before, after]` pairs, and gives the number that the compiler could judge. */
async function expectSameProgram(pairs) {
  const changed = [...new Map(pairs.map((pair) => [pair.join(), pair])).values()].filter(
    ([before, after]) => before !== after,
  );
  const judged = await mapInParallel(changed, async ([before, after]) => {
    const wanted = await meaningOf(before);
    if (wanted !== undefined) expect(await meaningOf(after), `${before}\n${after}`).toBe(wanted);
    return wanted !== undefined;
  });
  return judged.filter(Boolean).length;
}

const actionsAt = (document, offset) =>
  codeActions(document, document.lines.range({ start: offset, end: offset }), (edits) => edits, {
    diagnosis: diagnosisOf(document),
  })
    // These fixes ask the user which of two programs was meant.
    .filter(({ title }) => !/^(End the function|Keep |Apply the step|Make |Write [^@])/.test(title))
    .map(({ edit }) => edited(document.source, edit));

test("renaming a symbol", async () => {
  const pairs = SOURCES.flatMap((source) => {
    const document = new Document(source);
    return document.operators.flatMap((operator) =>
      [...SYMBOLS, "√x"].flatMap((symbol) => {
        try {
          return [[source, edited(source, renameSymbol(document, { operator }, symbol))]];
        } catch (error) {
          expect(error).toBeInstanceOf(Failure);
          return [];
        }
      }),
    );
  });
  expect(await expectSameProgram(pairs)).toBeGreaterThan(500);
});

test("conversions, and the quick fixes of warnings", async () => {
  const pairs = SOURCES.flatMap((source) => {
    const document = new Document(source);
    const places = [
      ...document.uses.map(({ link }) => link),
      ...document.layout.calls.values(),
      ...document.annotations,
    ];
    return places
      .flatMap(({ start }) => actionsAt(document, start))
      .map((after) => [source, after]);
  });
  expect(await expectSameProgram(pairs)).toBeGreaterThan(200);
});

test("the quick fix that adds a forgotten annotation", async () => {
  const symbols = ["|>", "<-", "mod", "⊗"];
  const declared = symbols.map((one) => `@@infix(("${one}", "M.f", {associativity: "right"}))\n`);
  const folder = project({ "src/Other.res": declared.join("") });
  const pairs = SOURCES.flatMap((source) =>
    symbols.flatMap((symbol) => {
      // The new line comes first, so that its annotation holds in all of the file.
      const line = `let added = a ${symbol} if b {c} else {d}\n`;
      const document = new Document(line + source, folder.path("src/A.res"));
      return actionsAt(document, 0).map((after) => [source, after.replace(line, "")]);
    }),
  );
  expect(await expectSameProgram(pairs)).toBeGreaterThan(60);
});

test("`add`, `remove`, `change`, `check --fix` and the formatter's instructions", async () => {
  const names = SOURCES.map((_, index) => `src/F${index}.res`);
  const folder = project({
    "List.res": '@@infix(("<-", "join"))\n@@infix(("mod", "plus", {tighterThan: "<-"}))\n',
  });
  const after = (args, transform = String) => {
    const given = SOURCES.map(transform);
    folder.write(Object.fromEntries(names.map((name, index) => [name, given[index]])));
    expect(folder.run(args).output).not.toMatch(/Internal error|fault in rescript-infix/);
    return SOURCES.flatMap((source, index) =>
      folder.read(names[index]) === given[index] ? [] : [[source, folder.read(names[index])]],
    );
  };
  const pairs = [
    ...["++", "|>", "<-", "<>", "to", "mod", "and"].flatMap((symbol) => [
      ...after(["add", "--associativity", "right", "--", symbol, "join"]),
      ...after(
        ["format"],
        (source) => `@@infix.add(("${symbol}", "join", {associativity: "right"}))\n${source}`,
      ),
    ]),
    ...["⊕", "+", "|>", "∷", "√"].flatMap((symbol) => after(["remove", symbol])),
    ...[
      ["remove", "--all"],
      ["check", "--fix"],
      ["add", "--from", "List.res"],
    ].flatMap((args) => after(args)),
    ...["to", "+", "<-", "<>", "and"].flatMap((symbol) =>
      after(["change", "⊕", `--symbol=${symbol}`]),
    ),
    ...["⊕", "+", "∷"].flatMap((symbol) =>
      ["--same-as=->", "--looser-than=:=", "--same-as=**", "--associativity=none"].flatMap((flag) =>
        after(["change", symbol, flag]),
      ),
    ),
  ];
  expect(await expectSameProgram(pairs)).toBeGreaterThan(600);
});
