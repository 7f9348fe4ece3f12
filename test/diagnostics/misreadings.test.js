import { describe, expect, test } from "vitest";
import { Document } from "../../src/document/document.ts";
import { codeActions } from "../../src/editor/features/problems.ts";
import { rewrite } from "../../src/index.ts";
import { expectSameMeaning, formatAll } from "../support/format.js";
import { edited, inSrc, project } from "../support/project.js";

const HEAD = `@@infix((">>=", "bind"))
@@infix(("<|>", "or", {looserThan: ">>="}))
@@infix(("^", "pow"))
@@infix(("⊗", "a", {sameAs: "*"}))
@@infix(("??", "getOr", {looserThan: "||", associativity: "right", stopAt: "Some(v)"}))
`;

const warningsOf = (body) =>
  rewrite(HEAD + body).warnings.filter(({ code }) => code !== "unused-annotation");
const codesOf = (body) => warningsOf(body).map(({ code }) => code);

/** The text after each quick fix of the first warning. */
function fixesOf(body) {
  const source = HEAD + body;
  return codeActions(new Document(source), warningsOf(body)[0].range, (edits) => edits)
    .filter(({ kind }) => kind === "quickfix")
    .map(({ edit }) => edited(source, edit).replace(HEAD, ""));
}

describe.each([
  [
    "misleading-function",
    [
      [
        "m >>= x => {\n  f(x)\n} <|> y",
        "m >>= (x => {\n  f(x)\n}) <|> y",
        "m >>= x => {{\n  f(x)\n} <|> y}",
      ],
      ["m >>= x => y => {f(x)}->g", "m >>= (x => y => {f(x)})->g", "m >>= x => y => {{f(x)}->g}"],
      ["m\n>>= x => f(x)\n<|> y", "m\n>>= (x => f(x))\n<|> y", "m\n>>= x => {f(x)\n<|> y}"],
      [
        "let v = m >>= x => f(x)\n  <|> y",
        "let v = m >>= (x => f(x))\n  <|> y",
        "let v = m >>= x => {f(x)\n  <|> y}",
      ],
      ["m >>= x =>\nf(x)\n->g", "m >>= x =>\n{f(x)\n->g}", "(m >>= x =>\nf(x))\n->g"],
      ["m >>= x => f(x) <|> y", "m >>= (x => f(x)) <|> y", "m >>= x => {f(x) <|> y}"],
      [
        "m\n>>= x =>\n  f(x)\n  <|> y",
        "m\n>>= x =>\n  {f(x)\n  <|> y}",
        "m\n>>= (x =>\n  f(x))\n  <|> y",
      ],
      [
        "m >>= x => n >>= y => f(y) ?? 0",
        "m >>= (x => n >>= y => f(y)) ?? 0",
        "m >>= x => n >>= y => {f(y) ?? 0}",
      ],
      ["m >>= x => c ? a : b ?? d", "m >>= (x => c ? a : b) ?? d", "m >>= x => {c ? a : b ?? d}"],
      ["m >>= @foo x => x ?? d", "m >>= @foo (x => x) ?? d", "m >>= @foo x => {x ?? d}"],
      ["m >>= x => x ?? c ? a : b", "m >>= (x => x) ?? c ? a : b", "m >>= x => {x ?? c ? a : b}"],
    ],
    [
      "m >>= (x => f(x) <|> y)",
      "m >>= x => (f(x) <|> y)",
      "m >>= x => c ? a : (b ?? d)",
      "m >>= (x => n >>= (y => f(y) ?? 0))",
      "m >>= x => f(x <|> y)",
      "let v = `${m >>= x => switch x {\n| A => 1\n| B => 2\n} ⊗ a // c\n    ⊗ b}`",
      "m >>= x => x == y",
      "m <|> x => f(x) >>= g",
      "m\n>>= x =>\n  f(x)\n  >>= g",
      "m >>= (x => {\n  f(x)\n} <|> y)",
      "m >>= x => ({\n  f(x)\n} <|> y)",
      "m >>= x => {a: x} ⊗ y",
      "m >>= x =>\nn >>= y =>\nf(x, y)",
      "let f = x => {g(x)} <|> y",
    ],
  ],
  [
    "unclear-level",
    [
      ["2. *. 3. ^ 2.", "2. *. (3. ^ 2.)", "(2. *. 3.) ^ 2."],
      ["a ^ b->f + c == d", "(a ^ b->f) + c == d", "a ^ (b->f + c) == d"],
      ["a + b ^ c ^ d", "a + (b ^ c ^ d)", "(a + b) ^ c ^ d"],
      ["a ^ 1 << 4", "(a ^ 1) << 4", "a ^ (1 << 4)"],
      ["a &&& b ^ c", "a &&& (b ^ c)", "(a &&& b) ^ c"],
      ["a ?? b && c", "(a ?? b) && c", "a ?? (b && c)"],
      ["a || b ?? c", "a || (b ?? c)", "(a || b) ?? c"],
      ["a ?? b + 1 || c", "(a ?? b + 1) || c", "a ?? (b + 1 || c)"],
    ],
    [
      "a ^ b ++ c",
      "a->f ^ b == c",
      "(a + b) ^ c",
      "a + b ⊗ c",
      "-a ^ -b",
      "a + b <|> c",
      "a + b < c ^ d",
      "a ?? b == c",
      "a <|> b && c",
    ],
  ],
  [
    "misleading-step",
    [
      ["a\n->f\n?? b\n->g", "(a\n->f\n?? b)\n->g", "a\n->f\n?? (b\n->g)"],
      ["let v = a ?? b\n  ->g", "let v = (a ?? b)\n  ->g", "let v = a ?? (b\n  ->g)"],
      ["a\n?? b\n?? c\n->g\n->h", "(a\n?? b\n?? c)\n->g\n->h", "a\n?? b\n?? (c\n->g\n->h)"],
      ["a\n>>= f\n->g\n?? c", "(a\n>>= f)\n->g\n?? c", "a\n>>= (f\n->g)\n?? c"],
      ["a\n?? await b\n->g", "(a\n?? await b)\n->g", "a\n?? (await b\n->g)"],
      [
        "a\n?? await b->f\n->g\n->h",
        "(a\n?? await b->f)\n->g\n->h",
        "a\n?? (await b->f\n->g\n->h)",
      ],
      ["a\n?? 1 + await b\n->g", "(a\n?? 1 + await b)\n->g", "a\n?? (1 + await b\n->g)"],
      ["a\n?? assert(b)\n->g", "(a\n?? assert(b))\n->g", "a\n?? (assert(b)\n->g)"],
      ["a\n?? b\n  ->f\n->g", "(a\n?? b\n  ->f)\n->g", "a\n?? (b\n  ->f\n->g)"],
      ["a ??\nb\n->g", "(a ??\nb)\n->g", "a ??\n(b\n->g)"],
      ["let v = a ??\n  b\n  ->g", "let v = (a ??\n  b)\n  ->g", "let v = a ??\n  (b\n  ->g)"],
      ["r := a\n?? b + 1\n->g", "r := (a\n?? b + 1)\n->g", "r := a\n?? (b + 1\n->g)"],
    ],
    [
      "a\n?? b->g",
      "a\n?? b\n  ->g",
      "a ??\n  b\n  ->g",
      "a\n?? await b\n  ->f\n  ->g",
      "a\n?? await f(b\n->g)",
      `a ?? await b${"->aRatherLongNameOfAFunction".repeat(5)}`,
      "a\n->f\n->g\n?? b",
      `a\n->f\n?? b${"->aRatherLongNameOfAFunction".repeat(5)}`,
      `let v = a ?? b${"->aRatherLongNameOfAFunction".repeat(5)}`,
    ],
  ],
  [
    "repeated-placeholder",
    [["f(_⊗_)", "f((b, x) => b ⊗ x)", "f(b => b ⊗ b)"]],
    ["f(_ ⊗ b, a ⊗ _)"],
  ],
])("%s", (code, warned, quiet) => {
  test.each(warned)("is found in %j, and each fix silences it", (body, ...wanted) => {
    expect(codesOf(body)).toEqual([code]);
    expect(fixesOf(body).slice(0, 2)).toEqual(wanted);
    expect(wanted.flatMap(codesOf)).toEqual([]);
  });

  test.each(quiet)("is not found in %j", (body) => expect(codesOf(body)).toEqual([]));

  test("outlasts formatting, unless that writes brackets and prints it once", () => {
    const sources = warned.map(([body]) => `${HEAD}${body}\n`);
    const folder = project(inSrc({ ...sources }));
    const { status, stderr } = folder.run(["format"]);
    const brackets = (text) => text.match(/[({]/g).length;
    for (const [index, source] of sources.entries()) {
      const text = folder.read(`src/${index}.res`);
      const printed =
        stderr.match(new RegExp(`^src/${index}.res:.* warning\\[${code}]`, "gm")) ?? [];
      expect(codesOf(text.replace(HEAD, "")).length + printed.length, text).toBe(1);
      if (printed.length > 0) expect(brackets(text), text).toBeGreaterThan(brackets(source));
    }
    expect([status, folder.run(["format"]).output]).toEqual([0, ""]);
  });

  test("is not brought by formatting", async () => {
    const sources = [...quiet, ...warned.flatMap(([, ...fixed]) => fixed)].map(
      (body) => HEAD + body,
    );
    const formatted = formatAll(sources);
    expect(formatted.flatMap((text) => codesOf(text.replace(HEAD, "")))).toEqual([]);
    await expectSameMeaning(sources, formatted);
  });
});

test("an unclear level says how the chain is read, and can be stated", () => {
  const body = "let v = 1 + 7 ^ 4 == 0";
  expect(warningsOf(body)[0].message).toContain("this is read as `(1 + 7) ^ 4`.");
  expect(fixesOf(body).at(-1)).toBe(HEAD.replace('"pow"', '"pow", {sameAs: "++"}') + body);
});

test("a `<|>` or `??` without a level is unclear beside another declared symbol", () => {
  const head = '@@infix((">>=", "bind"))\n@@infix(("<|>", "or"))\n@@infix(("??", "getOr"))\n';
  const warns = (body) =>
    rewrite(head + body).warnings.some(({ code }) => code === "unclear-level");
  expect(
    ["a <|> b >>= f", "a >>= f ?? b", "a <|> b ?? c", "a ?? b && c"].filter(warns),
  ).toHaveLength(4);
  expect(["a <|> b <|> c", "a->f ?? b", "(a <|> b) >>= f", "a ?? b == c"].filter(warns)).toEqual(
    [],
  );
});

test("formatting keeps a misleading brace on its arrow's line, and so its warning", () => {
  const insides = [
    "x",
    "f(x)",
    "x + y",
    "x->f->g",
    "x\n->f\n<|> g",
    "log(x)\nx",
    "switch x {\n| _ => 1\n}",
  ];
  const bodies = insides.flatMap((inside) =>
    [" <|> z", "\n<|> z", "->g", " >>= y => y"].flatMap((rest) =>
      ["m >>= x => ", "m\n>>= x =>\n"].map((head) => `let v = ${head}{\n${inside}\n}${rest}\n`),
    ),
  );
  for (const text of formatAll(bodies.map((body) => HEAD + body))) {
    expect(text).toMatch(/x => \{/);
    expect(codesOf(text.replace(HEAD, "")), text).toEqual(["misleading-function"]);
  }
});

test("no conversion brings a warning", () => {
  const source = `let a = 2 * pow(3, 2) + pow(4 - 1, 2)
let b = m->bind(x => {
  log(x)
  f(x)
}->or(y))
let c = m->bind(x =>
  n
  ->f
  ->bind(y =>
    x
    ->g
    ->or(y)
  )
)
`;
  const folder = project({ "List.res": HEAD, "src/A.res": source });
  expect(folder.run(["add", "--from", "List.res"]).stdout).toMatch(/^Converted 7 calls/);
  expect(rewrite(folder.read("src/A.res")).warnings).toEqual([]);
  for (const flags of [
    ["--same-as", "**"],
    ["--same-as", "++"],
  ])
    expect(folder.run(["change", "^", ...flags]).status).toBe(0);
  expect(rewrite(folder.read("src/A.res")).warnings).toEqual([]);
});

test("nor does a level that becomes looser than the operator around it", () => {
  const folder = project(inSrc({ A: `${HEAD}let v = m >>= x => x ⊗ y\n` }));
  expect(folder.run(["change", "⊗", "--same-as", "||"]).status).toBe(0);
  expect(folder.read("src/A.res")).toContain("m >>= x => {x ⊗ y}");
});

describe("eager-operand", () => {
  const head = (target = "Option.getOr", options = "") =>
    `@@infix(("??", "${target}"${options}))\n`;
  const RIGHT = ', {associativity: "right"}';

  test.each([
    ['a ?? panic("none")', [2]],
    ["a ?? b ?? f()", [7]],
    ["a ?? f() ?? 0", [2]],
    ["a ?? f() ?? g()", [9]],
    ["f() ?? b ?? [1, x.y]", []],
    ["a ?? (() => f())", []],
  ])("in %j is at the columns %j", (body, columns) => {
    const { warnings } = rewrite(head(undefined, RIGHT) + body);
    expect(warnings.map(({ code, range }) => [code, range.start.character])).toEqual(
      columns.map((column) => ["eager-operand", column]),
    );
  });

  test("is only for a `??` that always runs its right operand", () => {
    for (const source of [
      `${head("f", ", {lazyRight: true}")}a ?? g()`,
      `${head("f", ', {stopAt: "Ok(v)"}')}a ?? g()`,
      '@@infix(("⊕", "f"))\na ⊕ g()',
    ])
      expect(rewrite(source).warnings).toEqual([]);
  });

  test.each([
    ["Option.getOr", "", ', {stopAt: "Some(v)"}'],
    ["Option.orElse", ", {}", ', {stopAt: "Some(_)"}'],
    ["Result.getOr", RIGHT, ', {associativity: "right", stopAt: "Ok(v)"}'],
  ])("has two fixes for %s", (target, options, fixed) => {
    const source = `${head(target, options)}a ?? g()`;
    const [{ range }] = rewrite(source).warnings;
    const actions = codeActions(new Document(source), range, (edits) => edits);
    expect(actions.slice(0, 2).map(({ edit }) => edited(source, edit))).toEqual([
      `${head(target, fixed)}a ?? g()`,
      `${head(target, options)}${target}(a, g())`,
    ]);
  });

  test("fails `check` only with --deny-warnings, which also lists it", () => {
    const folder = project(
      inSrc({ A: `${head()}let x = a ?? g()\n`, B: `${head()}let x = a ?? 0\n` }),
    );
    const check = (...args) => folder.run(["check", ...args]);
    expect(check("--json")).toMatchObject({ status: 0, stdout: "[]\n" });
    expect([check().status, check("--deny-warnings", "src/B.res").status]).toEqual([0, 0]);
    expect(check("--deny-warnings")).toMatchObject({ status: 1, stderr: check().stderr });
    const { status, stdout } = check("--deny-warnings", "--json");
    expect([status, JSON.parse(stdout)]).toMatchObject([
      1,
      [{ file: "src/A.res", severity: "warning", code: "eager-operand" }],
    ]);
  });
});
