import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { rewrite } from "../../src/index.ts";
import { mask } from "../../src/rewrite/mask.ts";
import { outlineOf } from "../../src/rewrite/outline.ts";
import { treeOf } from "../support/compiler.js";
import { expectSameTree } from "../support/trees.js";
import { ALL_PROGRAMS } from "../support/fixtures.js";
import { randomProgramWith } from "../support/random-programs.js";

describe("the compiler sees the tree of the plain calls", () => {
  test.each(ALL_PROGRAMS)("$name", ({ source, plain, version }) =>
    expectSameTree(source, plain, version),
  );

  test.each(ALL_PROGRAMS)("$name, with CRLF and tabs", ({ source, plain, version }) => {
    const [a, b] = [source, plain].map((text) =>
      text.replace(/^ {2}/gm, "\t").replaceAll("\n", "\r\n").trimEnd(),
    );
    return expectSameTree(a, b, version);
  });

  // A mask has no room for the space or the parentheses that these need.
  const CRAMPED = /keeps them apart|run into|collections and indexes/;
  test.each(ALL_PROGRAMS.filter(({ name }) => !CRAMPED.test(name)))(
    "$name: its mask parses",
    async ({ source, version }) => {
      const masked = mask(outlineOf(source));
      expect(masked).toHaveLength(source.length);
      expect(await treeOf(masked, version), masked).toBeDefined();
    },
  );

  test.each([{ notation: false }, { notation: true }])("in random programs, with %j", (options) =>
    fc.assert(
      fc.asyncProperty(randomProgramWith(options), ({ source, plain }) =>
        expectSameTree(source, plain),
      ),
      { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: 120 },
    ),
  );
});

describe("the output", () => {
  const ADD = '@@infix(("⊕", "add"))\n';
  const FORMS =
    '@@infix(("√", "root", {form: "prefix"}));@@infix(("²", "square", {form: "postfix"}));' +
    '@@infix(("π", "pi", {form: "constant"}));';

  test.each([
    ["let x = 3 ⊕ 4 ⊕ 5 // c\n", "let x = add(add(3, 4), 5) // c\n"],
    [`${FORMS}let x = √ a ² ⊕ π`, "let x = add(root(square(a)), pi)"],
    ["let x = a⊕b", "let x = add(a, b)"],
    ["let x =\n  a // one\n  ⊕ b ⊕\n  c\n", "let x =\n  add(add(a, // one\n  b),\n  c)\n"],
    ["let x = a /* c */ ⊕ b\r\n", "let x = add(a, /* c */ b)\r\n"],
  ])("of %j reads as if written by hand", (source, plain) => {
    expect(rewrite(ADD + source).code).toBe(`\n${plain}`);
  });

  test("keeps the comments in and on an annotation", () => {
    expect(rewrite('/** doc */\n@@infix(("⊕", // symbol\n"add"))\n').code).toBe(
      "/* doc */\n // symbol\n\n",
    );
  });

  // No compiler that can be installed has judged these; their grammar is from the compiler's source.
  test.each([
    "for x of §a ⊕ b§ {§x ⊕ y§}",
    "for (x of §a ⊕ b§) {break}",
    "for await _ of §a ⊕ b§ {continue}",
    "for await (x of §a ⊕ b§) {()}",
    "let {a, ...rest} = §b ⊕ c§",
    "let f = ({a, ...M.t<'a, array<b>> as rest}, {...t as r,}) => §a ⊕ rest§",
    "let d = dict{...§a ⊕ b§}",
  ])("of ReScript 13's %s has the calls", (text) => {
    const of = '@@infix(("of", "Of"));';
    expect(rewrite(ADD + of + text.replaceAll("§", ""))).toMatchObject({
      code: `\n${text.replace(/§(\w+) ⊕ (\w+)§/g, "add($1, $2)")}`,
      diagnostics: [],
    });
  });

  test("has no byte-order mark", () => {
    expect(rewrite(`\ufeff${ADD}a ⊕ b`).code).toBe("\nadd(a, b)");
  });

  test.each([
    "\ufefflet x = ((( ⊕",
    '// @@infix(("+", "f"))\nlet x = a + b ((',
    'let s = "@@infix"\n@@infixes(1)\n@@infix.other(2)',
  ])("of %j, which declares nothing, is the input", (source) => {
    expect(rewrite(source)).toMatchObject({ code: source, diagnostics: [] });
  });

  test("of an interface file only loses the annotation", () => {
    const signature =
      "let f: 'a. 'a => int\nmodule M: (X: S) => T with type t := int\ninclude module type of N\n";
    expect(rewrite(ADD + signature)).toMatchObject({ code: `\n${signature}`, diagnostics: [] });
  });
});
