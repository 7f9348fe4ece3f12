import { expect, test } from "vitest";
import { rewrite } from "../../src/index.ts";
import { edited } from "../support/project.js";

const HEAD = '@@infix(("⊕", "add"))\n@@infix(("??", "Option.getOr"))\n';
const ADD = "let add = (a, b) => a + b\n";
const warningsIn = (source) =>
  rewrite(source).warnings.filter(({ code }) => code === "shadowed-function");

test.each([
  `${ADD}let f = (add, x) => add(x ⊕ 1, 10) // here`,
  `${ADD}let f = (~add) => 1 ⊕ 2 // here\nlet g = 1 ⊕ 2`,
  `${ADD}let f = ({add}) => (1 ⊕ 2) ⊕ 3 // here`,
  `${ADD}let f = x => switch x {\n| Some(add) => 1 ⊕ 2 // here\n| None => 1 ⊕ 2\n}`,
  `${ADD}let f = () => {\nlet add = 1\n1 ⊕ 2 // here\n}`,
  `${ADD}module M = {\n${ADD}let a = 1 ⊕ 2 // here\n}`,
  `module M = {\n${ADD}}\n${ADD}let f = () => {\nopen M\n1 ⊕ 2 // here\n}`,
  `${ADD}let a = 1 ⊕ 2\n${ADD}let b = 1 ⊕ 2 // here\nlet c = 1 ⊕ 2`,
  `let a = 1 ⊕ 2\n${ADD}let b = 1 ⊕ 2 // here`,
  "let f = add => 1 ⊕ 2\nlet g = add => 1 ⊕ 2 // here",
  "let f = add => 1 ⊕ 2 // here\nlet a = 1 ⊕ 2",
  "let a = b ?? c\nmodule Option = Belt.Option\nlet d = b ?? c // here",
  "let a = b ?? c\nmodule F = (Option: S) => {\nlet d = b ?? c // here\n}",
])("warns once, with a fix that keeps the program, in %j", (body) => {
  const source = HEAD + body;
  const found = warningsIn(source);
  expect(found.map(({ range }) => source.split("\n")[range.start.line])).toEqual([
    expect.stringContaining("// here"),
  ]);
  const fixed = edited(source, found[0].fix.edits);
  expect([rewrite(fixed).code, warningsIn(fixed)]).toEqual([rewrite(source).code, []]);
});

test.each([
  "let f = (add, x) => x ⊕ x ⊕ x",
  `let f = add => 1 ⊕ 2\n${ADD}`,
  `${ADD}${ADD}let a = 1 ⊕ 2`,
  `${ADD}let f = add => add(1, 2)\nlet a = 1 ⊕ 2`,
  "let rec add = (a, b) => a ⊕ b\nlet a = 1 ⊕ 2",
  `${ADD}let a = 1 ⊕ 2\nlet f = add => {\n@@infix(("⊕", "add"))\n1 ⊕ 2\n}`,
  `${ADD}let a = 1 ⊕ 2\nmodule M = {\n@@infix(("⊕", "add"))\n${ADD}let a = 1 ⊕ 2\n}`,
  `module M = {\n${ADD}}\nopen M\nlet a = 1 ⊕ 2\nlet f = () => {\nopen M\n1 ⊕ 2\n}`,
  `${ADD}let a = 1 ⊕ 2\nmodule M: {} = {\n${ADD}}\nopen M\nlet b = 1 ⊕ 2`,
  "let a = b ?? c\nopen Elsewhere\nlet getOr = 1\nlet d = b ?? c",
  "let a = b ?? c\nmodule Option = {\ninclude Option\nlet more = 1\n}\nlet d = b ?? c",
])("is quiet in %j", (body) => expect(warningsIn(HEAD + body)).toEqual([]));

test("names both bindings", () =>
  expect(warningsIn(`${HEAD}${ADD}let f = add => 1 ⊕ 2`)[0].message.split("\n")[0]).toBe(
    "`⊕` stands for `add`, and here `add` is the one on line 4, which hides the one on line 3.",
  ));

const times = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");

test.each([
  ["aliases", times(20_000, (n) => `module M${n + 1} = M${n}`), "M20000"],
  ["opens", times(20_000, (n) => `open M${n}`), "M"],
  ["includes", times(40, (n) => `module M${n + 1} = {include M${n}; include M${n}}`), "M40"],
])("gives up in silence on endless %s", (_, items, module) =>
  expect(
    warningsIn(
      `@@infix(("⊕", "${module}.add"))\nmodule M0 = {}\n${items}\nlet a = 1 ⊕ 2\nlet b = x => 1 ⊕ 2`,
    ),
  ).toEqual([]),
);
