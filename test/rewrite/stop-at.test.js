import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { describe, expect, test } from "vitest";
import { hover, list, rewrite } from "../../src/index.ts";
import { printAnnotation } from "../../src/scope/options.ts";
import { expectSameMeaning, formatAll } from "../support/format.js";
import { positionOf } from "../support/project.js";
import { expectSameTree } from "../support/trees.js";

const HEAD = `@@infix(("??", "or", {looserThan: "||", associativity: "right", stopAt: "Some(v)"}))
@@infix(("<|>", "alt", {stopAt: "Some(_)"}))
@@infix(("∷", "Cons"));@@infix(("π", "pi", {form: "constant"}));@@infix(("√", "root", {form: "prefix"}))
`;

/** A pair gives the plain code too. */
const INERT = [
  "1",
  "-1",
  "-.1.5",
  "-(1)",
  "1n",
  '"f()"',
  "'a'",
  "`f()`",
  "/f()/g",
  "true",
  "()",
  "v",
  '\\"+"',
  "M.N.x",
  "r.a.M.b",
  "{a: 1}.a",
  "None",
  "M.C",
  "#a",
  '#"a b"(1)',
  "C(a, D(b))",
  "x => f(x)",
  "async () => await f()",
  "(~a=f(), ()): t => g()",
  "(a, [b, list{c}])",
  "[]",
  "list{a, ...b}",
  "{a, ?b, M.c: ?d}",
  "{a: () => f()}",
  '{"a": 1}',
  "{}",
  'dict{"a": b}',
  "(b)",
  "{b}",
  "{b;}",
  "[/* f() */ a, // g()\n]",
  ["b ?? [c ?? 0]", "or(b, [or(c, 0)])"],
  ["π ∷ b", "Cons(pi, b)"],
];

const ACTIVE = [
  "f()",
  "C(f())",
  "#a(f())",
  "f().a",
  "r.a()",
  "xs[0]",
  'o["a"]',
  "b + 1",
  "!b",
  "-b",
  "b->f",
  "await b",
  "assert(false)",
  "`${b}`",
  "tag`a`",
  "<br />",
  '%raw("f()")',
  "(b ? c : d)",
  "[a, f()]",
  "list{...f()}",
  "list{...a, ...b}",
  "list{a, ...r.b}",
  "[...a, b]",
  "{...r, a: 1}",
  "{...r.contents, a: 1}",
  "{a: f()}",
  "{...f(), a}",
  '{"a": f()}',
  'dict{"a": f()}',
  "{f(); b}",
  "{let c = b; c}",
  "(r.a = 1)",
  "(x => x)(1)",
  "(x => x, f())",
  "(b: t)",
  "f(_, 1)",
  "if b {c} else {d}",
  "try b catch {| _ => c}",
  "module(M)",
  "@attr b",
  ["f() ?? 0", "or(f(), 0)"],
  ["b <|> c", "alt(b, c)"],
  ["f() ∷ b", "Cons(f(), b)"],
  ["√b", "root(b)"],
];

const pairs = (operands) => operands.map((one) => (Array.isArray(one) ? one : [one, one]));

describe("a right operand", () => {
  test.each(pairs(INERT))("%j can do nothing, and keeps the call", (operand, plain) =>
    expectSameTree(`${HEAD}let x = a ?? ${operand}`, `let x = or(a, ${plain})`),
  );

  test.each(pairs(ACTIVE))("%j makes a switch", (operand, plain) =>
    expectSameTree(
      `${HEAD}let x = a ?? ${operand}`,
      `let x = switch a {\n| Some(v) => v\n| _ => ${plain}\n}`,
    ),
  );

  test("keeps its kind when it is formatted", async () => {
    const sources = pairs([...INERT, ...ACTIVE]).map(([one]) => `${HEAD}let x = a ?? ${one}\n`);
    await expectSameMeaning(sources, formatAll(sources));
  });

  test("in a long chain is read once", () => {
    const { code } = rewrite(`${HEAD}let x = ${"a ?? ".repeat(50_000)}f() ?? b ?? 0`);
    expect([code.split("switch").length - 1, code.split("or(").length - 1]).toEqual([50_000, 2]);
  });
});

const EXTERNAL = 'external e: t = "window"';

test.each([
  [EXTERNAL, "e.location.href", true],
  [EXTERNAL, '[Some(\\"e")]', true],
  [EXTERNAL, "{a, e}", true],
  [`%%private(${EXTERNAL})`, "e", true],
  [`module M = {${EXTERNAL}}\nmodule N = M`, "N.e.a", true],
  [`module M = {${EXTERNAL}}\nopen M`, "e", true],
  ['external pi: t = "Math.PI"', "π", true],
  [`module M = {${EXTERNAL}}`, "e", false],
  [`${EXTERNAL}\nlet e = 1`, "e", false],
  [EXTERNAL, "{e: r.e}", false],
  [EXTERNAL, "() => e", false],
])("below %j, whether %j can do something is %j", (items, operand, isActive) => {
  const source = `${HEAD}${items}\nlet x = a ?? ${operand}`;
  expect(rewrite(source).code.includes("switch")).toBe(isActive);
  const { warnings } = rewrite(source.replace(', stopAt: "Some(v)"', ""));
  expect(warnings.some(({ code }) => code === "eager-operand")).toBe(isActive);
});

test.each([
  ['let r = %raw("v + v1")', "v2"],
  ["%%raw(`const v$1 = 1`)", "v1"],
  ['@val @scope(("v", "a")) external e: t = "b"', "v1"],
  ['external e: (@as(json`v`) _, t) => t = "b"', "v1"],
  ['/** "v" */ external e: (~v: t) => t = "value"\nlet v = ("v", %raw("vv"))', "v"],
])("above %j, the variable is %s", (items, name) =>
  expectSameTree(
    `${HEAD}let x = a <|> f()\n${items}`,
    `let x = switch a {| Some(_) as ${name} => ${name} | _ => f()}\n${items}`,
  ),
);

test.each([
  "",
  "Some",
  "v",
  "_",
  "some(v)",
  "Some()",
  "Some(1)",
  "Some(a, b)",
  "Some(Some(v))",
  "#some(v)",
  "Some(type)",
  "Some(true)",
  "Some(lazy)",
  "Some(V)",
  "Some(v)\n",
  "M.f(v)",
  "Some(v) => launch() | Some(v)",
])("stopAt: %j is refused, and never reaches the code", (stopAt) => {
  const { code, diagnostics } = rewrite(`${printAnnotation("??", "or", { stopAt })}\na ?? f()`);
  expect([code, diagnostics]).toMatchObject(["\nor(a, f())", [{ code: "invalid-option" }]]);
});

test.each([
  ['@@infix(("??", "or", {stopAt: "Some(v)", lazyRight: true}))', "invalid-option"],
  ['@@infix(("√", "or", {stopAt: "Some(v)", form: "prefix"}))', "invalid-option"],
  ['@@infix(("??", "or", {stopAt: Some(v)}))', expect.any(String)],
  ['@@infix(("??", "Or", {stopAt: "Some(v)"}))\nlet a ?? b = c', "misplaced-operator"],
  [`${HEAD}let f = _ ?? g()`, "misplaced-placeholder"],
])("%j is an error", (source, code) =>
  expect(rewrite(source).diagnostics[0]).toMatchObject({ code }),
);

test("a switch after a name that opens a block needs no parentheses", () =>
  expectSameTree(`${HEAD}{a\nb ?? f()}`, "{a\nswitch b {| Some(v) => v | _ => f()}}"));

test("a placeholder stands in a use that is a call", () =>
  expectSameTree(`${HEAD}let f = (_ ?? 0, g() ?? _)`, "let f = (or(_, 0), or(g(), _))"));

test("the source map leads from the switch to the symbol, and from each operand to itself", () => {
  const source = `${HEAD}first\n  ->step\n  ?? load("😀", last)`;
  const { code, map } = rewrite(source);
  expect(code).toContain('switch first\n  ->step\n  { | Some(v) => v | _ => load("😀", last) }');
  for (const [written, wanted = written] of [
    ["switch", "?? load"],
    ["Some(v) =>", "?? load"],
    ["first"],
    ["load"],
    ["last"],
  ]) {
    const { line, character: column } = positionOf(code, written);
    const found = originalPositionFor(new TraceMap(map), { line: line + 1, column });
    expect({ line: found.line - 1, character: found.column }).toEqual(positionOf(source, wanted));
  }
});

test("hover shows which expansion a use has, and `list` the option", () => {
  const source = `${HEAD}let x = (a ?? 0, b ?? f(c ?? 1))`;
  const at = (text) => hover(source, positionOf(source, text));
  expect([at("?? 0").call, at("?? f").call]).toEqual([
    "or(a, 0)",
    "switch b { | Some(v) => v | _ => f(or(c, 1)) }",
  ]);
  expect(at("?? 0").contents.value).toContain("can do nothing");
  expect(at('"??"').contents.value).toMatch(/or\(a, b\)[^]*switch a \{/);
  expect(
    list(source)
      .map(({ stopAt }) => stopAt)
      .slice(0, 3),
  ).toEqual(["Some(v)", "Some(_)", undefined]);
});
