import { describe, expect, test } from "vitest";
import { officialFormat } from "../support/compiler.js";
import { ALL_PROGRAMS } from "../support/fixtures.js";
import { expectSameMeaning, formatAll } from "../support/format.js";
import { MISPRINTING, PLUS, project } from "../support/project.js";

const HEAD = `@@infix(("⊕", "add"))
@@infix(("⊗", "mul", {sameAs: "*"}))
@@infix(("∷", "cons", {associativity: "right", looserThan: "+"}))
@@infix(("≡", "same", {associativity: "none", sameAs: "=="}))
@@infix(("▲", "up", {tighterThan: "+"}))
@@infix(("<$>", "map", {sameAs: "->"}))
@@infix(("∨", "or", {sameAs: "||"}))
@@infix(("union", "union"))
@@infix(("to", "range"))
`;
const long = (letter, length = 30) => letter.repeat(length);

const LAYOUTS = [
  ["let x=a⊕b⊗c", "let x = a ⊕ b ⊗ c"],
  ["let x = ((a ⊕ b)) ⊗ (c) ⊕ (d ⊗ e)", "let x = (a ⊕ b) ⊗ c ⊕ (d ⊗ e)"],
  ["let x = (a ∷ b) ∷ (c ∷ d)", "let x = (a ∷ b) ∷ c ∷ d"],
  ["let x = (a ≡ b) ≡ (c < d)", "let x = (a ≡ b) ≡ (c < d)"],
  ["let x = (a + b) ▲ c + ((d ▲ e)) + f * g ▲ h", "let x = (a + b) ▲ c + (d ▲ e) + f * g ▲ h"],
  [
    "let x = (a->f <$> g)->h <$> (i->j) <$> k(_, l)",
    "let x = (a->f <$> g)->h <$> (i->j) <$> k(_, l)",
  ],
  ["let x = a <$> (await b) <$> c", "let x = a <$> (await b) <$> c"],
  ["let x = a && b ∨ c", "let x = a && b ∨ c"],
  ["let x = m ⊕ (y => y ⊕ z)", "let x = m ⊕ y => y ⊕ z"],
  ['let x = add(a, b) ⊕ \\"+"(c, d)', 'let x = add(a, b) ⊕ \\"+"(c, d)'],
  ["let x = a /* one */ ⊕ /* two */ b // three", "let x = a /* one */ ⊕ /* two */ b // three"],
  ["let x = (a ⊕ /* one */ b) ⊗ c", "let x = (a ⊕ /* one */ b) ⊗ c"],
  ["let x = (a ⊕ // one\nb) ⊗ c", "let x = (\n  a // one\n  ⊕ b\n) ⊗ c"],
  ["let x = {f(); union union b}", "let x = {\n  f();\n  union union b\n}"],
  ["for i in (a to b) to c {(d to e)}", "for i in (a to b) to c {\n  d to e\n}"],
  [
    '/** Joins. */\n@@infix( ( "⊞" ,"f",{lazyRight:true} ) , )',
    '/** Joins. */\n@@infix(("⊞", "f", {lazyRight: true}))',
  ],
  [
    'module M = {\n@@infix(("+", "f", {tighterThan: "*"}))\nlet x = (a + b) * c + (d * e) }\nlet y = (a + b) * c + (d * e)',
    'module M = {\n  @@infix!(("+", "f", {tighterThan: "*"}))\n  let x = (a + b) * c + (d * e)\n}\nlet y = (a + b) * c + d * e',
  ],
  [
    `let x = ${long("a", 40)} ∷ ${long("b", 40)} ∷ ${long("c", 40)}`,
    `let x =\n  ${long("a", 40)}\n  ∷ ${long("b", 40)}\n  ∷ ${long("c", 40)}`,
  ],
  // Lines of exactly 100 columns stay whole, and one more column breaks them.
  [
    `let x = ${long("a", 42)} union ${long("b", 43)}`,
    `let x = ${long("a", 42)} union ${long("b", 43)}`,
  ],
  [
    `let x = ${long("a", 43)} union ${long("b", 43)}`,
    `let x =\n  ${long("a", 43)} union ${long("b", 43)}`,
  ],
  [`let x = ${long("a", 44)} ∨ ${long("b", 45)}`, `let x = ${long("a", 44)} ∨ ${long("b", 45)}`],
];

describe("layout", () => {
  test.each(["12.2", "12.3"])(
    "is the official formatter's, by the declared levels, on ReScript %s",
    (modules) => {
      const formatted = formatAll(
        LAYOUTS.map(([source]) => HEAD + source),
        { modules },
      );
      expect(formatted.map((text) => text.replace(HEAD, ""))).toEqual(
        LAYOUTS.map(([, wanted]) => `${wanted}\n`),
      );
    },
  );

  test("writes the mark where plain ReScript could read the symbol, and never takes it away", () => {
    const head = (plus, bind) =>
      `@@infix${plus}(("+-", "f"))\n@@infix${bind}((">>=", "g"))\n\nlet x = a +- b >>= c\n`;
    expect(formatAll([head("", ""), head("!", "!")])).toEqual([head("!", ""), head("!", "!")]);
  });

  test("keeps the meaning of every grammar fixture", async () => {
    const sources = ALL_PROGRAMS.filter(({ version }) => !version).map(({ source }) => source);
    await expectSameMeaning(sources, formatAll(sources));
  });
});

describe("the command", () => {
  const UNTIDY = `${PLUS}let q=1😀2`;
  const TIDY = `${PLUS}let q = 1 😀 2\n`;

  test("formats the project's sources and no others, or the files named", () => {
    const folder = project({
      "src/deep/A.res": UNTIDY,
      "src/A.resi": "let q:int",
      "other/B.res": UNTIDY,
    });
    const check = folder.run(["format", "--check"], { cwd: "src" });
    expect([
      check.status,
      check.stderr.match(/\[format check\] .*/g).length,
      folder.read("src/deep/A.res"),
    ]).toEqual([1, 2, UNTIDY]);
    expect(folder.run(["format"]).status).toBe(0);
    expect(["src/deep/A.res", "src/A.resi", "other/B.res"].map(folder.read)).toEqual([
      TIDY,
      "let q: int\n",
      UNTIDY,
    ]);
    expect(folder.run(["format", "other/B.res"]).status).toBe(0);
    expect(folder.read("other/B.res")).toBe(TIDY);
  });

  test("formats standard input, however it was saved", () => {
    const folder = project({});
    for (const input of [UNTIDY, `\ufeff${UNTIDY.replaceAll("\n", "\r\n")}`]) {
      expect(folder.run(["format", "--stdin", ".res"], { input })).toMatchObject({
        status: 0,
        stdout: TIDY,
      });
    }
  });

  test("gives a file without annotations exactly the official result", async () => {
    const source = '// @@infix\nlet a=\\"+"(1,2)';
    expect(formatAll([source])).toEqual([await officialFormat(source)]);
  });

  test.each([
    ["let q=1 😀 2 💩 3", "A.res:3:14-15", "not a declared operator"],
    ["let q=1 😀 2 😀 (3 4)", "A.res:3:19-20", "Did you forget a `)`"],
    ["let q=1 😀 2; type t={a: int b: int}", "A.res:3:29-30", "Did you forget a `,`"],
    [
      "let p=[\n1,\n2]\nlet q=1 😀 2\nlet r=1+(assert(a))+2\nlet s=1",
      "A.res:7:7-18",
      "Formatting would change the program",
    ],
    ["let q=1 😀 %a (2)", "A.res:3:", "Formatting would change the program"],
    [
      "let q=1 😀 2\nlet r=1\nlet f=()=>{{a;b}}\nlet s=1",
      "A.res:5:13-13",
      "Formatting would change the program",
    ],
    [
      "let q=1 😀 2; let f = (/* lost */ @attr x) => /* or this */ x; type t = {/* gone */}; let {/* too */ _} = a",
      "A.res:3:",
      "would lose this comment",
    ],
  ])("leaves %j alone, says why, and formats the other files", (line, place, message) => {
    const folder = project({ "src/A.res": PLUS + line, "src/B.res": UNTIDY });
    const { status, stderr } = folder.run(["format"]);
    expect([status, folder.read("src/A.res"), folder.read("src/B.res")]).toEqual([
      1,
      PLUS + line,
      TIDY,
    ]);
    expect(stderr).toContain(folder.path(`src/${place}`));
    expect(stderr).toContain(message);
  });

  test("blames the printer only for what it misprints, and points there, also through `remove`", () => {
    const source = `${PLUS}module M = {\n  let a = 1 😀 2\n  let b = (tag\`x\`).field\n}\n`;
    const folder = project({ "src/A.res": source });
    for (const args of [["format"], ["remove", "😀"]])
      expect(folder.run(args).output).toMatch(/A\.res:5:[^]*ReScript's printer misprints/);

    folder.write({
      "src/A.res": `${PLUS}module M = {\n  let a = 1 😀 2\n  let b = #wrong 😀 2\n}\n`,
    });
    const env = folder.compilerScript(MISPRINTING);
    expect(folder.run(["format"], { env }).output).toMatch(
      /A\.res:5:18-19[^]*a fault in rescript-infix/,
    );
  });

  test("works through the stand-in, as editors and `rescript format` call it", () => {
    const folder = project({ "src/A.res": UNTIDY });
    folder.run(["build"]);
    const standIn = (program, ...args) => folder.exec(folder.standIn(program), args);
    expect(
      standIn("bsc.exe", "-color", "never", "-format", folder.path("src/A.res")),
    ).toMatchObject({ status: 0, stdout: TIDY });
    expect(standIn("rescript.exe", "format").status).toBe(0);
    expect(folder.read("src/A.res")).toBe(TIDY);
  });
});

test("an annotation that its mark makes too wide is broken at once", () => {
  const line = `@@infix(("+", "${"f".repeat(82)}"))`;
  expect(line).toHaveLength(100);
  expect(formatAll([`${line}\nlet a = 1 + 2\n`])[0]).toMatch(/^@@infix!\(\(\n/);
});
