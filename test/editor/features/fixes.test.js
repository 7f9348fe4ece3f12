// Each quick fix of an error is applied, and the result is read again.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { fixesFor, withSureFixes } from "../../../src/convert/fixes.ts";
import { diagnose } from "../../../src/diagnostics/diagnose.ts";
import { Document } from "../../../src/document/document.ts";
import { surroundingsOf } from "../../../src/editor/documents.ts";
import { describe as hover } from "../../../src/editor/features/hover.ts";
import { codeActions } from "../../../src/editor/features/problems.ts";
import { printAnnotation } from "../../../src/scope/options.ts";
import { RECIPES } from "../../../src/scope/recipes.ts";
import { neighboursOf } from "../../../src/workspace/neighbours.ts";
import { edited, project } from "../../support/project.js";

/** The text after each fix of the first error. The preferred one comes first. */
function fixed(source, path) {
  const document = new Document(source, path);
  const around = path ? surroundingsOf(document) : { diagnosis: diagnose(document) };
  const [error] = path
    ? around.diagnosis.errors
    : [...document.parseErrors, ...document.problems].sort((a, b) => a.start - b.start);
  const diagnosis = { errors: [error], warnings: [] };
  return codeActions(document, document.lines.range(error), (edits) => edits, {
    ...around,
    diagnosis,
  })
    .filter(({ kind }) => kind === "quickfix")
    .map(({ edit }) => edited(source, edit));
}

function errorsIn(source) {
  const { problems, parseErrors } = new Document(source);
  return [...problems, ...parseErrors].map(({ message }) => message);
}

function expectFixes(source, wanted) {
  for (const ending of ["\n", "\r\n"]) {
    const withEnding = (text) => `${text}\n`.replaceAll("\n", ending);
    expect(fixed(withEnding(source))).toEqual(wanted.map(withEnding));
  }
  expect(wanted.flatMap(errorsIn)).toEqual([]);
}

const ADD = '@@infix(("⊕", "add"))';
const withOptions = (options) => `@@infix(("⊕", "add", ${options}))`;
const RIGHT = withOptions('{associativity: "right"}');
const inFile = (line) => `let s = "😀"\n${line}\nlog("text")\nlet t = "more"`;

test.each([
  ['{asociativity: "right"}', '{associativity: "right"}'],
  ['{assoc: "right"}', '{associativity: "right"}'],
  ['{associativity: "rigth"}', '{associativity: "right"}'],
  ['{associativity: "Left"}', '{associativity: "left"}'],
  ["{associativity: right}", '{associativity: "right"}'],
  ["{associativity: “none”}", '{associativity: "none"}'],
  ['{associativity: "up"}', ...["left", "right", "none"].map((one) => `{associativity: "${one}"}`)],
  ['{same_as: "*"}', '{sameAs: "*"}'],
  ['{tighter: "*"}', '{tighterThan: "*"}'],
  ['{loserThan: "*"}', '{looserThan: "*"}'],
  ['{“sameAs”: "*"}', '{sameAs: "*"}'],
  ["{sameAs: +}", '{sameAs: "+"}'],
  ["{sameAs: ‘->’}", '{sameAs: "->"}'],
  ['{sameAs = "*"}', '{sameAs: "*"}'],
  ['{sameAs "*"}', '{sameAs: "*"}'],
  ['{sameAs: "*"', '{sameAs: "*"}'],
  ['{sameAs: "*" lazyRight: true}', '{sameAs: "*", lazyRight: true}'],
  ["{lazy: true}", "{lazyRight: true}"],
  ['{lazyRight: "false"}', "{lazyRight: false}"],
  ["{lazyRight: ture}", "{lazyRight: true}"],
  ['{form: "pefix"}', '{form: "prefix"}'],
  ['{from: "postfix"}', '{form: "postfix"}'],
  ["{stopAt: Ok(v)}", '{stopAt: "Ok(v)"}'],
  ['{stopAt: "some (x)"}', '{stopAt: "Some(x)"}'],
  ['{stopAt: "Ok"}', '{stopAt: "Ok(v)"}', '{stopAt: "Ok(_)"}'],
  ["{stopAt: true}", '{stopAt: "Some(v)"}', '{stopAt: "Some(_)"}'],
  ['{sameAs: "+", sameAs: "*"}', '{sameAs: "+"}', '{sameAs: "*"}'],
  ['{sameAs: "+", looserThan: "*"}', '{sameAs: "+"}', '{looserThan: "*"}'],
  ['{stopAt: "Ok(v)", lazyRight: true}', '{stopAt: "Ok(v)"}', "{lazyRight: true}"],
  ['{form: "prefix", sameAs: "*"}', '{form: "prefix"}'],
  ['{tighterThan: "->"}', '{sameAs: "->"}', '{looserThan: "->"}'],
  [
    '{sameAs: "->", associativity: "right"}',
    '{looserThan: "->", associativity: "right"}',
    '{sameAs: "->", associativity: "left"}',
  ],
  ['"right"', '{associativity: "right"}'],
  ['sameAs: "*"', '{sameAs: "*"}'],
  ["{precedence: 5}"],
  ['{colour: "red"}'],
  ["{lazyRight}"],
])("the options %s", (wrong, ...right) =>
  expectFixes(inFile(withOptions(wrong)), right.map(withOptions).map(inFile)),
);

const CURLY = ["“”", "‘’", "„“", "‚‘", "””", "«»", "‹›", "″″", "＂＂"];

test.each([
  ['@infix(("⊕", "add"))', ADD],
  ['@ infix!(("+", "add"))', '@@infix!(("+", "add"))'],
  [RIGHT.slice(1), RIGHT],
  ['@@Infix(("⊕", "add"))', ADD],
  ['@@infixx(("⊕", "add"))', ADD],
  ['@@infix.ad(("⊕", "add"))', '@@infix.add(("⊕", "add"))'],
  ['@@infixr(("⊕", "add"))', RIGHT],
  ['@@infixr(("⊕", "add", {}))', RIGHT],
  ['@@infixl(("⊕", "add", {sameAs: "*"}))', withOptions('{associativity: "left", sameAs: "*"}')],
  ['@@ infix (("⊕", "add"))', ADD],
  ['@@infix("⊕", "add")', ADD],
  ['@@infix("⊕", "add", {associativity: "right"})', RIGHT],
  ['@@infix(("⊕", "add"), {associativity: "right"})', RIGHT],
  ['@@infix(("⊕", "add"', ADD],
  ['@@infix(("⊕", "add"}))'],
  ['@@infix(("⊕", "add",'],
  ['@@infix(("⊕" "add"))', ADD],
  ['@@infix(("⊕", "add")', ADD],
  ['@@infix((⊕, "add"))', ADD],
  ["@@infix(('⊕', \"add\"))", ADD],
  ['@@infix(("⊕", `add`))', ADD],
  ['@@infix(("⊕", add))', ADD],
  ['@@infix(("⊕", "add(a, b)"))', ADD],
  ['@@infix(("add", "⊕"))', ADD],
  ['@@infix(("⊕", "+"))', '@@infix(("⊕", "\\\\\\"+\\""))'],
  ...CURLY.map(([open, close]) => [`@@infix((${open}⊕${close}, "add"))`, ADD]),
  ...CURLY.map(([open, close]) => [`@@infix(("⊕", ${open}add${close}))`, ADD]),
  ['@@infix((“⊕", "add"))', ADD],
  ['@@infix(("⊕”, "add"))', ADD],
  ['@@infix(("⊕", "add”))', ADD],
  ['@@infix(("⊕", (a, b) => a))'],
  ['@@infix(("⊕", "add))'],
])("the annotation %s", (wrong, ...right) => expectFixes(inFile(wrong), right.map(inFile)));

test.each([
  '@infix("⊕", "add", {associativity: "right"})',
  '@infixr("⊕", "add")',
  "@infixr(“⊕”, “add”)",
  '@@infix("⊕", "add", {asociativity: "rigth"})',
  "@@infix((“⊕”, “add”, {associativity: “right”}))",
  '@@infix(("⊕", "add", {associativity: "right"',
])("the first fix of %s mends all its slips", (wrong) =>
  expect(fixed(inFile(wrong))[0]).toBe(inFile(RIGHT)),
);

test("the hint for an annotation of several lines is one line", () => {
  const [{ hints }] = new Document('@@infix(\r\n  "⊕",\r\n  "add",\r\n)').problems;
  expect(hints).toEqual([`Write \`${ADD}\`.`]);
});

test("curly quotes are not in the hint, and the symbol's uses are no errors", () => {
  const { problems } = new Document('@@infix((“⊕”, "add"))\nlet x = a ⊕ b');
  expect(problems.map(({ hints }) => hints)).toEqual([
    ['Put it in straight double quotes: `"⊕"`.'],
  ]);
  expect(errorsIn('@@infix(("»", "next"))\nlet x = a » b')).toEqual([]);
});

const CONS = '@@infix(("∷", "Cons", {associativity: "right"}))';

test.each([
  ['@@infix(("<|>", "f"))', "a <| b", "a <|> b"],
  [ADD, "f(⊕ 1)", "f(_ ⊕ 1)"],
  [ADD, "f(1 ⊕)", "f(1 ⊕ _)"],
  [ADD, "reduce(xs, 0, ⊕)", "reduce(xs, 0, add)"],
  [CONS, "a + b + c * d ∷ e ∷ f", "(a + b + c * d) ∷ e ∷ f", "a + b + (c * d ∷ e ∷ f)"],
  [CONS, "switch l { | a as b ∷ c => 1 }", "switch l { | (a as b) ∷ c => 1 }"],
  ['@@infix(("<>", "f"))', "{\n  log(a)\n  <> <a /> </>\n}", "{\n  log(a);\n  <> <a /> </>\n}"],
])("below %s, the code %j", (head, ...texts) => {
  const [wrong, ...right] = texts.map((text) => `${head}\nlet x = ${text}`);
  expectFixes(wrong, right);
});

test.each([
  ["√", "let x = √a\nlet y = √b", "prefix"],
  ["²", "let x = a²\nlet y = b²", "postfix"],
])("%s gets the form that its uses have", (symbol, code, form) =>
  expectFixes(`${printAnnotation(symbol, "f")}\n${code}`, [
    `${printAnnotation(symbol, "f", { form })}\n${code}`,
  ]),
);

describe("a symbol that is declared elsewhere in the file", () => {
  const MUL = '@@infix(("⊗", "mul", {tighterThan: "⊕"}))';
  const inM = `module M = {\n  let add = 1\n  ${ADD}\n}`;
  test.each([
    [`let x = a ⊕ b\n${ADD}\nlet y = c ⊕ d`, `${ADD}\n\nlet x = a ⊕ b\nlet y = c ⊕ d`],
    [`let x = a ⊗ b\n${ADD}\n${MUL}`, `${ADD}\n${MUL}\n\nlet x = a ⊗ b`],
    [`let x = a ⊕ b\n${ADD}\n${MUL}`, `${ADD}\n\nlet x = a ⊕ b\n${MUL}`],
    [
      `let f = () => {\n  log(a ⊕ b)\n  ${ADD}\n  1\n}`,
      `${ADD}\n\nlet f = () => {\n  log(a ⊕ b)\n  1\n}`,
    ],
    [`${MUL}\nlet x = a ⊗ b\n${ADD}`, `${ADD}\n${MUL}\nlet x = a ⊗ b`],
    [`module M = {\n  ${MUL}\n  ${ADD}\n}`, `module M = {\n  ${ADD}\n  ${MUL}\n}`],
    [`${inM}\nlet x = a ⊕ b`, `@@infix(("⊕", "M.add"))\n\n${inM}\nlet x = a ⊕ b`],
    [`${inM}\nopen M\nlet x = a ⊕ b`, `${ADD}\n\n${inM}\nopen M\nlet x = a ⊕ b`],
  ])("%j", (wrong, right) => expectFixes(wrong, [right]));

  test.each([
    ["take over `a<!b`", 'let y = a<!b\nlet z = switch a { | x <! y => 1 }\n@@infix!(("<!", "C"))'],
    ["drop a misspelt option", `let x = a ⊕ b\n${withOptions('{assoc: "right"}')}`],
    ["take over `x<-1`", `${withOptions('{sameAs: "<-"}')}\nlet y = x<-1\n@@infix!(("<-", "f"))`],
    [
      "give the anchor another level",
      `${withOptions('{sameAs: "⊗"}')}\n@@infix!(("+", "f", {sameAs: "*"}))\n@@infix(("⊗", "g", {sameAs: "+"}))`,
    ],
    ["swap two meanings of a symbol", `@@infix(("⊕", "f", {sameAs: "⊕"}))\n${ADD}\nlet x = a ⊕ b`],
    ["name another function", `let f = add => {\n${ADD}\n1 ⊕ 2\n}\nlet x = a ⊕ b`],
  ])("has no fix that would %s", (_, source) => expect(fixed(source)).toEqual([]));
});

describe("a symbol that has a recipe", () => {
  const page = fs.readFileSync(new URL("../../../docs/recipes.md", import.meta.url), "utf8");
  const DEFAULT = /^@@infix.*/m.exec(page)[0];

  test.each(RECIPES)("$symbol for $target is as on the page, and mends a use", (recipe) => {
    const { symbol, target, options, definition = [] } = recipe;
    // The page shows sets on Belt's, under a name of its own.
    const onPage = target.replace(/^Set\.(union|diff|intersect)\w*/, "Ints.$1");
    for (const line of [printAnnotation(symbol, onPage, options), ...definition])
      expect(page.split("\n")).toContain(line);
    const results = fixed(`let x = a ${symbol} b\n`);
    const result = results.find((text) => text.includes(`"${target}"`));
    for (const line of definition) expect(result).toContain(line);
    expect(results.flatMap(errorsIn)).toEqual([]);
    expect(diagnose(new Document(result)).warnings).toEqual([]);
  });

  test("the hint and the fix have the same annotation", () => {
    const source = `${ADD}\nlet x = a ?? b`;
    expect(new Document(source).problems[0].hints[0]).toContain(DEFAULT);
    expectFixes(source, [`${ADD}\n${DEFAULT}\nlet x = a ?? b`]);
  });

  test("its function is not written twice, nor beside another of that name", () => {
    const [below] = fixed("let x = 0 ..< 2\nlet y = 0 .. 2\n");
    expect(fixed(below)[0].match(/let below/g)).toHaveLength(1);
    expect(fixed("let addTo = 1\ntotal += 2\n")).toEqual([]);
  });

  test("its function is out of reach of the file's `open` and operators", () => {
    const head = 'open Belt\n@@infix!(("-", "without"))\n';
    const [below] = fixed(`${head}let x = 0 ..< 2\nlet y = 0 .. 2\n`);
    const both = fixed(below).at(-1);
    const { definition } = RECIPES.find(({ symbol }) => symbol === "..");
    expect(new Document(both).twin.code.split("\nopen Belt")[0]).toBe(`${definition.join("\n")}\n`);
  });

  test.each(['@@infix(("f", "??"))', '@@infix((??, "f"))', '@@infix(["??", "f"])'])(
    "it is not offered beside %s",
    (attempt) => {
      const document = new Document(`${attempt}\nlet x = a ?? b\n`);
      const use = document.problems.find(({ code }) => code === "undeclared-operator");
      expect(fixesFor(document, use)).toEqual([]);
    },
  );

  test("the project's own meaning is offered in its place", () => {
    const own = '@@infix(("??", "Other.f"))';
    const folder = project({ "src/Other.res": `let f = (a, b) => a\n${own}\nlet x = 1 ?? 2\n` });
    expect(fixed("let x = a ?? b\n", folder.path("src/A.res"))).toEqual([
      `${own}\n\nlet x = a ?? b\n`,
    ]);
  });
});

test("a fix is in its place beside a forgotten annotation", () => {
  const folder = project({ "src/Other.res": '@@infix(("⊗", "Int.compare"))\nlet x = 1 ⊗ 2\n' });
  const source = `${withOptions('{form: "infx"}')}\nlet x = 1 ⊗ 2\n`;
  const document = new Document(source, folder.path("src/A.res"));
  const [{ edit }] = codeActions(
    document,
    document.lines.range({ start: 0, end: 0 }),
    (edits) => edits,
    surroundingsOf(document),
  );
  expect(edited(source, edit)).toBe(source.replace("infx", "infix"));
});

test.each([
  `${withOptions('{associativity: "rigth"}')}\nlet x = a ⊕ b ⊕ c\n`,
  `${ADD.slice(1)}\nlet x = a ⊕ b\n`,
  `let x = a ⊕ b\n${ADD}\n`,
  "let x = a ?? b\n",
])("`check --fix` does not guess at %j", (source) => {
  const path = project({ "src/A.res": source }).path("src/A.res");
  expect(fixed(source, path)).toHaveLength(1);
  expect(withSureFixes(new Document(source), neighboursOf(path), []).source).toBe(source);
});

test("a warning, its fix and a hover word the default level alike", () => {
  const document = new Document(`${ADD}\nlet x = a * b ⊕ c`);
  const [{ message, fixes }] = diagnose(document).warnings;
  const { contents } = hover(document, { operator: document.operators[0] }, "");
  for (const text of [message, fixes.at(-1).title, contents.value])
    expect(text).toMatch(/at the level of `?\+\+/);
});
