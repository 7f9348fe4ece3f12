import { describe, expect, test } from "vitest";
import { rewrite } from "../../src/index.ts";
import { markEdits, needsMark } from "../../src/document/mark.ts";
import { outlineOf } from "../../src/rewrite/outline.ts";
import { applyEdits } from "../../src/text/edits.ts";
import { Lines } from "../../src/text/lines.ts";

const marked = (source) => applyEdits(source, markEdits(outlineOf(source)));
const codesOf = (source) => rewrite(source).warnings.map(({ code }) => code);

function fixed(source) {
  const lines = new Lines(source);
  const { edits } = rewrite(source).warnings[0].fix;
  return applyEdits(
    source,
    edits.map(({ range, newText }) => ({ ...lines.span(range), text: newText })),
  );
}

describe("the mark", () => {
  test.each(["@@infix", "@@infix.add", "@@infix.remove"])("on %s changes no meaning", (name) => {
    const source = `${name}(("+", "join"))\nlet x = 1 + 2\n`;
    const withMark = source.replace("((", "!((");
    expect(rewrite(source)).toMatchObject({
      diagnostics: [],
      warnings: [{ code: "missing-mark", severity: "warning" }],
    });
    expect(fixed(source)).toBe(withMark);
    expect(marked(withMark)).toBe(withMark);
    expect(rewrite(withMark)).toMatchObject({
      code: "\nlet x = join(1, 2)\n",
      diagnostics: [],
      warnings: [],
    });
  });

  test.each("+ == |> +- *- <- -- <+ ==! &&! @@ @> ! :- =! <x> <//>".split(" "))(
    "%s needs it",
    (s) => expect(needsMark(s)).toBe(true),
  );

  test.each(">>= <|> </> ?? <&> <$> <*> >=> <> :: mod in 😀 ∪".split(" "))("%s does not", (s) =>
    expect(needsMark(s)).toBe(false),
  );

  test.each([
    ["mod", "a\n  mod (b + 1)", "a mod (b + 1)"],
    ["</>", "a </> b </> c", "a </> b"],
  ])("%s needs it only in a file that plain ReScript takes", (symbol, misread, refused) => {
    const file = (code) => `@@infix(("${symbol}", "f"))\nlet x = ${code}\n`;
    expect(marked(file(misread))).toBe(file(misread).replace("((", "!(("));
    expect(marked(file(refused))).toBe(file(refused));
  });

  test.each(["@@infix !", "@@infix! ", "@@infix!!", "@@infix!.add", "@infix!", "@@infixr!"])(
    "%s is misspelt",
    (name) => {
      const { diagnostics } = rewrite(`${name}(("+", "f"))\nlet x = 1 + 2\n`);
      expect(diagnostics[0].code).toBe("malformed-annotation");
    },
  );
});

describe("an unused annotation", () => {
  const A = '@@infix(("⊕", "f"))';

  test.each([
    [`${A}\n\nlet x = 1\n`, "let x = 1\n"],
    [`\ufeff${A}\r\n\r\nlet x = 1\r\n`, "\ufefflet x = 1\r\n"],
    [`let x = 1\n\n${A}\n\nlet y = 1\n`, "let x = 1\n\nlet y = 1\n"],
    [`open M\n${A}\n\nlet y = 1\n`, "open M\n\nlet y = 1\n"],
    [`module M = {\n  ${A}\n  let y = 1\n}\n`, "module M = {\n  let y = 1\n}\n"],
    [`${A}\n${A}\nlet x = a ⊕ b\n`, `${A}\nlet x = a ⊕ b\n`],
    [`${A} // why\nlet x = 1\n`, "// why\nlet x = 1\n"],
    [`let x = a\n${A}\n- 1\n`, "let x = a\n;\n- 1\n"],
    [`let x = 1\n${A}`, "let x = 1\n"],
  ])("in %j is deleted by the fix", (source, wanted) => {
    expect(codesOf(source)).toEqual(["unused-annotation"]);
    expect(fixed(source)).toBe(wanted);
  });

  test.each([
    `${A}\n@@infix(("⊗", "g", {tighterThan: "⊕"}))\nlet x = a ⊗ b\n`,
    '@@infix.add(("⊕", "f"))\n',
    `${A}\nlet x = "a ⊕ b\n`,
  ])("is not found in %j", (source) => expect(codesOf(source)).toEqual([]));
});
