import { describe, expect, test } from "vitest";
import { rewrite } from "../../src/index.ts";
import { project } from "../support/project.js";

describe("a misspelt annotation", () => {
  const USE = '(("+", "times"))\nlet five = 2 + 3';

  test.each([
    `@infix${USE}`,
    `@@ infix${USE}`,
    ...["@@infixl", "@@Infix", "@@infix.delete", "@infix.add", "@infixr"].map((name) => name + USE),
    `module M = {\n@infix${USE}\n}`,
    `let f = () => {\n@infix${USE}\n5}`,
  ])("%j is one error", (source) =>
    expect(rewrite(source).diagnostics).toMatchObject([{ code: "malformed-annotation" }]),
  );

  test.each([
    "@infix let a = 1",
    '@infix("note") let a = 1',
    '@@infixes(("note", 1))',
    '// @infix(("+", "f"))\nlet a = (',
    'let a = @infix(("+", "f")) 1',
  ])("%j is left to the compiler", (source) =>
    expect(rewrite(source)).toMatchObject({ code: source, diagnostics: [] }),
  );

  test("stops the build and the formatter", () => {
    const folder = project({ "src/A.res": `@infix${USE}`, "src/B.res": `@@ infix${USE}` });
    for (const command of ["build", "format"]) {
      const { status, output } = folder.run([command]);
      expect([status, /one `@`/.test(output), /without spaces/.test(output)]).toEqual([
        1,
        true,
        true,
      ]);
    }
  });
});
