// The library's `hover` and `definition`, which need no compiler.
import { describe, expect, test } from "vitest";
import { definition, hover } from "../../src/index.ts";
import { PLUS, positionOf, rangeOf } from "../support/project.js";

describe("hover", () => {
  const source = `${PLUS}@@infix(("<??>", "M.or", {looserThan: "😀", associativity: "right", lazyRight: true}))
let broken = (
let q = 1 😀 2 😀 3 <??> \`\${x}\``;

  test("gives the function, the fixity in words and the call, despite an error elsewhere", () => {
    expect(hover(source, positionOf(source, "😀 3", 1))).toEqual({
      range: rangeOf(source, "😀 3", 2),
      symbol: "😀",
      form: "infix",
      function: "plus",
      associativity: "left",
      level: "at the level of `++`",
      call: "plus(plus(1, 2), 3)",
      contents: {
        kind: "markdown",
        value:
          "`😀` calls `plus`. It is left-associative, at the level of `++`.\n\nHere it stands for:\n\n```rescript\nplus(plus(1, 2), 3)\n```",
      },
    });
    expect(hover(source, positionOf(source, "😀 2")).call).toBe("plus(1, 2)");
    expect(hover(source, positionOf(source, "<??> `"))).toMatchObject({
      associativity: "right",
      level: "binding just looser than `😀`",
      call: "M.or(plus(plus(1, 2), 3), () => `${x}`)",
    });
  });

  test("works on an annotation's strings", () => {
    const callAt = (text) => hover(source, positionOf(source, text, 1)).call;
    expect(['"<??>"', '"M.or"', '"😀", assoc'].map(callAt)).toEqual([
      "M.or(a, () => b)",
      "M.or(a, () => b)",
      "plus(a, b)",
    ]);
  });

  test("gives nothing off an operator", () => {
    const places = [
      positionOf(source, " 3"),
      positionOf(source, "+ b"),
      positionOf(source, "infix"),
      { line: 99, character: -1 },
    ];
    for (const place of places)
      expect([hover(source, place), definition(source, place)]).toEqual([undefined, undefined]);
  });

  test("keeps the user's text from breaking out of its Markdown", () => {
    const tricky = `${PLUS}a 😀 "\n\`\`\`\n# heading"`;
    expect(hover(tricky, positionOf(tricky, "😀 ")).contents.value).toMatch(
      /````rescript\nplus\(a, "\n```\n# heading"\)\n````$/,
    );
  });
});

describe("definition", () => {
  // In each, § marks the binding that the operator must lead to.
  test.each([
    ["f", "let f = 1\nlet §f = 2\nlet x = a ⊕ b\nlet f = 3"],
    ["f", "let §f = 1\nlet f = a ⊕ b"],
    ["f", "let f = 1\nlet rec x = () => a ⊕ b and §f = 2"],
    ["f", "let f = 1\nlet g = (~§f, y) => a ⊕ b"],
    ["f", "let §f = 1\nlet g = (~f as h, {f: y}) => a ⊕ b"],
    ["f", "let f = 1\nlet g = §f => a ⊕ b"],
    ["f", "let §f = 1\nlet g = { let f = 2; f }\nmodule M = { let f = 3 }\nlet x = a ⊕ b"],
    ["f", "let f = 1\nlet x = switch v { | A(f) => 1 | B({g: (_, §f)}) => a ⊕ b }"],
    ["f", "let f = 1\nmodule M = { let §f = 2 }\nopen M\nlet x = a ⊕ b"],
    ["f", '%%private(external §f: t = "f")\nlet x = a ⊕ b'],
    ["M.N.f", "module M = { module N = { let §f = 1 }; let f = 2 }\nlet x = a ⊕ b"],
    ["M.f", "module A = { let §f = 1 }\nmodule B = { include A }\nmodule M = B\nlet x = a ⊕ b"],
    ["M.f", "module F = (X: S) => { let §f = 1 }\nmodule M = F(Y)\nlet x = a ⊕ b"],
    ["M.C", "module M = { type t = A | §C(int, int) }\nlet x = a ⊕ b"],
    ["M.f", "module A = { let f = 1 }\nmodule M = { open A }\nlet x = a ⊕ b"],
    ["M.f", "module M = { let f = 1 }\nmodule F = (M: S) => { let x = a ⊕ b }"],
    ["M.f", "module rec M: S = N and N: S = M\nlet x = a ⊕ b"],
    ["Other.f", "let f = 1\nlet x = a ⊕ b"],
  ])("of %s in %j", (name, body) => {
    const annotation = `@@infix(("⊕", "${name}"))`;
    const marked = `${annotation}\n${body}`;
    const source = marked.replace("§", "");
    expect(definition(source, positionOf(source, "⊕ b"))).toEqual({
      annotation: rangeOf(source, annotation),
      function: name,
      binding: marked.includes("§") ? rangeOf(marked, "§") : undefined,
    });
  });

  test("gives the annotation in force, and works on its strings", () => {
    const source = `${PLUS}module M = {\n@@infix(("😀", "other"))\nlet a = 1 😀 2\n}\nlet b = 3 😀 4`;
    expect(
      ["😀 2", "😀 4"].map(
        (text) => definition(source, positionOf(source, text)).annotation.start.line,
      ),
    ).toEqual([3, 0]);
    expect(definition(source, positionOf(source, "plus")).binding).toEqual(
      rangeOf(source, "plus =", 4),
    );
  });
});
