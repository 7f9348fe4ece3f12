import { describe, expect, test } from "vitest";
import { Document } from "../../src/document/document.ts";
import { codeActions } from "../../src/editor/features/problems.ts";
import { rewrite } from "../../src/index.ts";
import { expectSameMeaning, formatAll } from "../support/format.js";
import { edited, project } from "../support/project.js";

const HEAD = `@@infix((">>=", "bind"))
@@infix(("<|>", "or", {looserThan: ">>="}))
@@infix(("^", "pow"))
@@infix(("⊗", "a", {sameAs: "*"}))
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
      ["m >>= x =>\nf(x)\n->g", "m >>= x =>\n{f(x)\n->g}", "m >>= (x =>\nf(x))\n->g"],
    ],
    [
      "m >>= x => f(x) <|> y",
      "m\n>>= x =>\n  f(x)\n  <|> y",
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
    ],
    [
      "a ^ b ++ c",
      "a->f ^ b == c",
      "(a + b) ^ c",
      "a + b ⊗ c",
      "-a ^ -b",
      "a + b <|> c",
      "a + b < c ^ d",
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
  expect(fixesOf(body).at(-1)).toBe(HEAD.replace('"pow"', '"pow", {sameAs: "+"}') + body);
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
