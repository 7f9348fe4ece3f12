import { expect, test } from "vitest";
import { Document } from "../../src/document/document.ts";
import { codeActions } from "../../src/editor/features/problems.ts";
import { rewrite } from "../../src/index.ts";
import { edited } from "../support/project.js";

const ADD = '@@infix(("⊕", "add"))\n';
const JOIN = '@@infix(("<>", "join"))\n';
const PI = '@@infix(("π", "pi", {form: "constant"}))\n';
const ROOT = '@@infix(("√", "root", {form: "prefix"}))\n';
const SQUARE = '@@infix(("²", "square", {form: "postfix"}))\n';

const errorsOf = (source) =>
  rewrite(source).diagnostics.map(
    ({ code, message, range: { start, end } }) =>
      `${start.line + 1}:${start.character + 1}-${end.character} ${code}: ${message}`,
  );

const MISTAKES = [
  `${ADD}let x = a ⊘ b`,
  `${ADD}let x = a <|> b`,
  `${ADD}let x = a >>= b`,
  `${ADD}let x = f(a </> b)`,
  `${ADD}let x = a mod b`,
  `${ADD}let x = a ⊕⊕ b`,
  `let x = a ⊕ b\n${ADD}`,
  `module M = {\n${ADD}}\nopen M\nlet x = a ⊕ b`,
  'module M = {\n@@infix(("<+>", "f"))\n}\nlet x = a <+> b',
  `${ADD}@infix(("⊞", "f"))\nlet x = a ⊞ b`,
  '@@infix(("❤", "f"))\nlet x = a ❤\ufe0f b',
  '@@infix(("❤\ufe0f", "f"))\nlet x = a ❤ b',
  '@@infix(("·", "dot"))\nlet x = a ⋅ b',
  '@@infix(("μ", "mean", {form: "constant"}))\nlet x = 2 * µ',
  '@@infix(("∷", "Cons"))\nlet x = a :: b',
  '@@infix(("∷", "Cons"))\nlet f = (a :: b) => a',
  '@@infix(("≠", "differs"))\nlet x = a =\u0338 b',
  `${ADD}let x = a ⊕\u00a0b`,
  `${ADD}let x = a\u200b ⊕ b`,
  `${ADD}let (>>=) = (a, f) => f(a)`,
  `${ADD}let ( * ) = (a, b) => a`,
  `${ADD}total += 1`,
  '@@infix(("√", "root"))\nlet x = √a',
  '@@infix(("²", "square"))\nlet x = a²',
  '@@infix(("+", "plus", {form: "prefix"}))',
  `${ADD}let x = f(a ⊕)`,
  `${ADD}let x = a ⊕\nlet y = 1`,
  `${ADD}let x = ⊕ b`,
  `${ADD}let x = <div> a ⊕ b </div>`,
  `${ADD}let x = f((⊕ 1))`,
  `${ADD}let x = f(_ ⊕ a ⊕ b)`,
  `${ADD}let x = f(a ⊕ _ * b)`,
  `${ADD}let x = f(a * b + _)`,
  `${ADD}let x = f(a ⊕ _.b)`,
  `${ROOT}let x = f(√_ + 1)`,
  `${SQUARE}let x = f(-_²)`,
  '@@infix(("∷", "Cons"))\nlet x = f(_ ∷ a)',
  '@@infix(("??", "or", {lazyRight: true}))\nlet x = f(a ?? _)',
  `${ADD}let a ⊕ b = x`,
  `${ADD}let f = (a ⊕ b) => a`,
  `${PI}let f = x => switch x { | π => 1 }`,
  '@@infix(("∷", "Cons", {lazyRight: true}))\nlet a ∷ b = x',
  '@@infix(("∷", "Cons"))\nlet a ∷ = x',
  '@@infix(("∷", "Cons"))\nlet a as b ∷ c = x',
  `${ADD}let a ∷ b = x`,
  `${ROOT}let x = a √ b`,
  `${ROOT}let x = f(√)`,
  `${ROOT}let x = <a b=√c />`,
  `${PI}let x = 2π`,
  `${PI}let π = 3.14`,
  `${ADD}let π = 3.14`,
  `${SQUARE}let x = a\n  ²`,
  `${SQUARE}let x = <a> b² </a>`,
  `${ADD}let x = 2. *. π`,
  `${ADD}let x = a ⊕ π *. r`,
  `${ADD}let x = √(a ⊕ b)`,
  `${ADD}log(a)\n√a`,
  `${ADD}let x = a\n  ⊘ b`,
  `${ADD}let x = a² +. b`,
  `${ADD}let x = a²+.b`,
  `${ADD}let x = π/.2.`,
  `${ADD}let x = <a b=π />`,
  `${ADD}let x = “text”`,
  `let f = () => {\n${PI}π\n}\nlet x = π`,
  '@@infix(("!!", "force", {form: "prefix"}))',
  '@@infix(("√", "f", {form: "prefx"}))',
  '@@infix(("√", "f", {form: "prefix", sameAs: "*"}))',
  `${ROOT}@@infix(("⊕", "f", {sameAs: "√"}))`,
  `let f = () => {\n${ADD}}`,
  `${JOIN}let f = () => {\n  log(a)\n  <> <a /> </>\n}`,
  `${JOIN}let f = () => {\n  log(a)\n  <> {a}\n    <> c </>\n  </>\n}`,
  `${JOIN}@@infix(("</>", "path"))\nlet f = () => {\n  log(a)\n  <> {a} </>\n}`,
  `${JOIN}let x =\n  a\n  <> b c\nlet y = <> a </>`,
  `let f = () =>\n${ADD}1 ⊕ 2`,
  `${ADD}type t = a ⊕ b`,
  '@@infix(("≡", "f", {associativity: "none", sameAs: "=="}))\nlet x = a ≡ b ≡ c',
  '@@infix(("≡", "f", {associativity: "none", sameAs: "=="}))\nlet x = a == b ≡ c',
  '@@infix(("∷", "f", {associativity: "right"}))\nlet x = a + b * c ∷ d',
  '@@infix("⊕", "add")\nlet x = a ⊕ b',
  '@@infix (("⊕", "add"))',
  "@@infix\nlet x = 1",
  '@@infix(("⊕"))',
  '@@infix(("⊕" "add"))',
  '@@infix(("⊕", "add")\nlet x = a ⊕ b',
  '@@infix(("⊕", Option.map))\nlet x = a ⊕ b',
  '@@infix((⊕, "add"))',
  '@@infix(("⊕", "f(1); g"))',
  '@@infix(("⊕", "+"))',
  '@@infix(("⊕", "switch"))',
  '@@infix(("join", "</>"))',
  '@@infix(("</>", "join"))\nlet x = f(a, (</>))',
  '@@infix(("<|>", "either"))\nlet x = a <| b',
  '@@infix(("⊕", "add", {asociativity: "right"}))',
  '@@infix(("⊕", "add", {precedence: 5}))',
  '@@infix(("⊕", "add", {associativity: right}))',
  '@@infix(("⊕", "add", {lazyRight: "true"}))',
  '@@infix(("⊕", "add", {sameAs: "+", looserThan: "*"}))',
  '@@infix(("⊕", "add", {sameAs: "+", sameAs: "*"}))',
  '@@infix(("⊕", "add", {sameAs: "⊗"}))',
  '@@infix(("⊕", "add", {tighterThan: "->"}))',
  '@@infix(("⊕", "add", {sameAs: "->", associativity: "right"}))',
  '@@infix(("⊕", "add", "right"))',
  `${ADD}let x = (a ⊕ b`,
  `${ADD}let x = "a ⊕ b`,
  `${ADD}let x = \`a ⊕ b`,
  `${ADD}/* a ⊕ b`,
  `${ADD}let x = a ⊕ b let y = 1`,
  `${ADD}let x = a ⊕ b\rlet y = 1`,
  '@@infixr(("+", "add"))\nlet x = a + b',
  '@@infix.ad(("⊕", "add"))\nlet x = a ⊕ b',
];

test("messages are worded and placed as pinned", async () => {
  const report = MISTAKES.map(
    (source) => `${source.replace("\r", "␍")}\n--->\n${errorsOf(source).join("\n")}\n`,
  ).join("\n");
  await expect(report).toMatchFileSnapshot("fixtures/errors.txt");
});

test.each(MISTAKES)("one mistake gives one error: %j", (source) => {
  expect(errorsOf(source)).toHaveLength(1);
});

test.each([
  "",
  "a b",
  "a'",
  '"',
  "`",
  "(",
  "]",
  "a,b",
  ";",
  "1a",
  "//",
  "/*x",
  ..."= => -> . ... : :> ? | ~ @ _".split(" "),
])("the symbol %j is refused with a reason", (symbol) => {
  expect(errorsOf(`@@infix((${JSON.stringify(symbol)}, "f"))`)).toEqual([
    expect.stringMatching(/^1:10-\d+ invalid-symbol: .* cannot be an operator: \w/),
  ]);
});

test("an error in an attribute is left to the compiler, unless a symbol is at stake", () => {
  const withAttribute = (payload) => errorsOf(`${ADD}let a = 1\n@note(${payload})\nlet b = c ⊕ d`);
  expect(
    ["{x: else 1}", "else a ⊕ b", "a ⊘ b"].map((payload) => withAttribute(payload).length),
  ).toEqual([0, 1, 1]);
});

test.each([
  "let a = 0@",
  "let a = 0@\n\n@b let f = 1",
  "let a = 0\n@note({x: 1",
  "type t = option(<int>",
])("%j passes, as it does with the compiler", (source) => {
  expect(rewrite(ADD + source)).toMatchObject({ code: `\n${source}`, diagnostics: [] });
});

test("an annotation that touches a symbol is two errors, and no crash", () => {
  expect(rewrite(`${ADD}a ⊕@@infix`).diagnostics.map(({ code }) => code)).toEqual([
    "misplaced-annotation",
    "malformed-annotation",
  ]);
});

test("a refused function name never becomes code", () => {
  expect(rewrite('@@infix(("⊕", "evil(); f"))\nlet x = a ⊕ b').code).not.toContain("evil");
});

test("after an error, work goes on at the next item and in the right scope", () => {
  const { code, diagnostics } = rewrite(
    `${ADD}module M = {\n  @@infix(("⊗", "mul"))\n  let a = f(1 ⊕ 2, {x: ?\n  let b = 3 ⊗ 4\n}\ntype t = {a: int\nlet c = 5 ⊘ 6\nlet d = 7 ⊕ 8\n`,
  );
  expect(diagnostics.map(({ code: kind, range }) => [range.start.line + 1, kind])).toEqual([
    [5, "syntax"],
    [8, "syntax"],
    [8, "undeclared-operator"],
  ]);
  for (const call of ["add(1, 2)", "mul(3, 4)", "add(7, 8)"]) expect(code).toContain(call);
});

test.each([
  ['@@infix(("·", "dot"))\nlet x = a ⋅ b\nlet y = c ⋅ d', /⋅/g, "·"],
  [`${ADD}let x = a ⊕\u00a0b`, /\u00a0/g, " "],
])("%j has a fix for every place", (source, wrong, right) => {
  const document = new Document(source);
  const [{ edit }] = codeActions(document, rewrite(source).diagnostics[0].range, (edits) => edits);
  expect(edited(source, edit)).toBe(source.replace(wrong, right));
});
