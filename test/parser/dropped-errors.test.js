// Typos that the compiler lets pass. An annotation must not turn them into errors.
import { expect, test } from "vitest";
import { rewrite } from "../../src/index.ts";
import { treeOf } from "../support/compiler.js";

const HEAD = '@@infix(("⊕", "add"))\n@@infix((">=>", "compose"))\n';

test.each([
  "type u = t(a>",
  "type u = t (a, b>",
  "type u = t(<a>",
  "type u = t((a, b)>",
  "type u = array<t(a>>",
  "type u = {x: t(a>, y: t(<a>}",
  "type u = [#a(int) | #b(t(a>)]",
  "type u('a> = int",
  "module M: S with type t(_> = int = N",
  'external keys: t => Js.Array.array_like(string> = "keys"',
  "let y = (x :> t(b>)",
  "let a = 1\n@as(1 2)\nlet b = 2",
  "let a = 1 @\n@as(1) let b = 2",
])("%j keeps its tree, and so does the code after it", async (typo) => {
  const { code, diagnostics } = rewrite(`${HEAD}${typo}\nlet z = x ⊕ y\n`);
  expect(diagnostics).toEqual([]);
  const tree = await treeOf(`${typo}\nlet z = add(x, y)\n`);
  expect(tree).toContain("add");
  expect(await treeOf(code)).toBe(tree);
});

test.each(["type u = t(a)", "type u = t(<a>)", "type u = {x: t(a)}"])(
  "%j stays an error, as it is to the compiler",
  async (source) => {
    expect(await treeOf(source)).toBeUndefined();
    expect(rewrite(HEAD + source).diagnostics.map(({ code }) => code)).toEqual(["syntax"]);
  },
);

test("a call after a colon is not taken for a return type", () => {
  const { code, diagnostics } = rewrite(`${HEAD}let x = c ? async (a) : f(g >=> h)\n`);
  expect([code.trim(), diagnostics]).toEqual(["let x = c ? async (a) : f(compose(g, h))", []]);
});
