// ReScript 13's keywords as labels and names. No compiler here reads them, so each case has its
// plain calls written out: `§a ⊕ b§` must become `add(a, b)`, and all else must stay.
import { expect, test } from "vitest";
import { rewrite } from "../../src/index.ts";
import { KEYWORDS } from "../../src/lexer/tokens.ts";
import { expectSameTree } from "../support/trees.js";

const ADD = '@@infix(("⊕", "add"))\n';
const NAMES = "as constraint exception external mutable of open private rec when".split(" ");

function expectCalls(shape, word) {
  const text = shape.replaceAll("K", word);
  // The same must hold where the keyword is also a declared symbol.
  for (const head of [ADD, `${ADD.trim()};@@infix(("${word}", "other"))\n`])
    expect(rewrite(head + text.replaceAll("§", "")), head + text).toMatchObject({
      code: `\n${text.replace(/§(.+?) ⊕ (.+?)§/g, "add($1, $2)")}`,
      diagnostics: [],
    });
}

test.each([
  "let a = §r.K ⊕ r.M.K.K§",
  "r.K = §a ⊕ b§",
  "let a = §r.K ⊕ b§ ? 1 : §#K ⊕ #K(1)§",
  "let a = §b ⊕ r.K§? 1 : 2",
  "let a = {K: §a ⊕ b§}",
  "let a = {...r, K: ?§a ⊕ b§, M.K: 2}",
  "let a = {M.N.K: §a ⊕ b§,\n  K: 1,\n}",
  "let f = (~K as x, ~K as y=§a ⊕ b§) => §x ⊕ y§",
  "let a = §f(~K=1, ~K=?b) ⊕ c§",
  'let a = §<input K="text" K=?b data-K /> ⊕ <K> {c} </K>§',
  "let a = <input\n  K={§a ⊕ b§}\n/>",
  "let f = ({K: x, M.K: y}) => §x ⊕ y§",
  "type t = {K: int, mutable K?: (~K: int) => int}\nlet a = §a ⊕ b§",
])("any keyword is a label in %j", (shape) => {
  for (const word of KEYWORDS) expectCalls(shape, word);
});

test.each([
  "let K = §a ⊕ b§",
  "let K: int = 1\nlet rec K = () => §K() ⊕ K.x§",
  "let a = §K(b) ⊕ K->f§",
  "let a = §-K ⊕ !K§",
  "let a = {...r, K}\nlet b = {K, c: §K ⊕ K§}",
  "let f = (~K, ~K=§a ⊕ b§) => <A K ?K b=K> K </A>",
  "let a = f(~K, ~K?, K => §K ⊕ 1§, (K, b) => K)",
  "for K of §a ⊕ b§ {()}\nfor (K of K) {()}",
  "let f = () => {\n  let K = §a ⊕ b§\n  K\n}",
  "f()\n(K)\nM.x\n§K ⊕ 1§",
  "switch a {\n| Some(K) | {K} | [_ as K] => §K ⊕ 1§\n| exception E(K) => 1\n}",
  'external K: int = "k"',
])("some keywords are names in %j", (shape) => {
  for (const word of NAMES) expectCalls(shape, word);
});

test.each([
  ["let x = {true :: rest}", "let x = {Cons(true, rest)}"],
  ["let x = a of b when c", "let x = guard(from(a, b), c)"],
  ["let f = () => {\n  g(1)\n  mod of b\n}", "let f = () => {\n  g(1)\n  from(mod, b)\n}"],
  [
    "let x = a\nopen M\nexception E\nlet rec f = 1",
    "let x = a\nopen M\nexception E\nlet rec f = 1",
  ],
  [
    "switch a {\n| exception E :: _ when b => 1\n}",
    "switch a {\n| exception Cons(E, _) when b => 1\n}",
  ],
])("%j means what it did", (source, plain) => {
  const head = [
    ["::", "Cons"],
    ["of", "from"],
    ["when", "guard"],
    ["mod", "rest"],
  ].map(([symbol, name]) => `@@infix(("${symbol}", "${name}"))\n`);
  return expectSameTree(head.join("") + source, plain);
});

test("a declared keyword that begins a line is an error, and never a call", () => {
  expect(rewrite('@@infix(("of", "from"))\nlet x = a\n  of (b)').diagnostics).toHaveLength(1);
});
