// A symbol that only other files declare, as the build, the editor and `check` explain it.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { outlineOf } from "../../src/rewrite/outline.ts";
import { applyEdits } from "../../src/text/edits.ts";
import { messageWithHints } from "../../src/text/problem.ts";
import { edited, Folder, positionOf, project } from "../support/project.js";
import { neighboursOf } from "../support/neighbours.js";

const SETS = `@@infix(("∪", "union", {sameAs: "*"}))
@@infix(("<|>", "Option.orElse", {looserThan: "∪", associativity: "right"}))
@@infix(("|>", "apply"))
let union = (a, b) => Array.concat(a, b)
let apply = (a, f) => f(a)
module Inner = {
  @@infix(("mod", "rest"))
  let rest = (a, b) => a % b
  let r = 1 mod 2
}
`;
const among = (source, files) => neighboursOf(files).forgotten(outlineOf(source)).errors;
const UNION = '@@infix(("∪", "Sets.union", {sameAs: "*"}))';

describe("a forgotten annotation", () => {
  const found = (source) => among(source, { Sets: SETS });

  test.each([
    ["let a = [1] ∪ [2]", `${UNION}\n\n‸`],
    ["let a = 7 mod 2", '@@infix(("mod", "Sets.Inner.rest"))\n\n‸'],
    [
      "let a = None <|> b",
      `${UNION}\n@@infix(("<|>", "Option.orElse", {looserThan: "∪", associativity: "right"}))\n\n‸`,
    ],
    [
      '@@infix(("⊕", "f")) // why\r\nlet a = b ∪ c',
      `@@infix(("⊕", "f")) // why\r\n${UNION}\r\nlet a = b ∪ c`,
    ],
  ])("in %j has a fix", (source, wanted) => {
    const [{ message, fixes }, ...others] = found(source);
    expect([applyEdits(source, fixes[0].edits), others]).toEqual([wanted.replace("‸", source), []]);
    expect(message).toMatch(/^Operators are per file/);
  });

  const titles = ([{ fixes }]) => fixes.map(({ title }) => title.slice("Add ".length));
  const using = (name, times, head = "") =>
    `${head}@@infix((">>=", "${name}"))\n${"let _ = a >>= b\n".repeat(times)}`;

  test("offers each function that files declare it for, the most used first", () => {
    const [found] = among("let a = b >>= c", {
      B: using("Result.flatMap", 3),
      C: using("andThen", 2, "open Parser\n"),
      D: using("Option.flatMap", 1),
      Parser: using("andThen", 2, "let andThen = (a, b) => b(a)\n"),
    });
    const wanted = ["Parser.andThen", "Result.flatMap", "Option.flatMap"].map(
      (name) => `@@infix((">>=", "${name}"))`,
    );
    expect(titles([found])).toEqual(wanted);
    expect(messageWithHints(found).split("\n")).toEqual([
      "Operators are per file, and this one does not declare `>>=`, as other files do for 3 functions.",
      "Hint: Add one of these above its first use. The most used comes first.",
      ...wanted.map((text, rank) => `- \`${text}\`, as in ${"CBD"[rank]}`),
    ]);
  });

  test.each([
    ["let a = √2.", '@@infix(("√", "Math.sqrt", {form: "prefix"}))'],
    ["let a = π", '@@infix(("π", "Signs.pi", {form: "constant"}))'],
    ["let a = b°", '@@infix(("°", "degrees", {form: "postfix"}))'],
    ["let a = b ° c", '@@infix(("°", "compose"))'],
    ["let f = (a ∷ _) => a", '@@infix(("∷", "Cons"))'],
    ["let f = _ ° c", '@@infix(("°", "compose"))'],
    ["let a = b /\\ c", '@@infix(("/\\\\", "both"))'],
    ["let a = b <-> c", '@@infix!(("<->", "swap"))'],
  ])("in %j is given its form and mark", (source, wanted) => {
    const Signs = `let pi = 3.
@@infix(("√", "Math.sqrt", {form: "prefix"}))
@@infix(("π", "pi", {form: "constant"}))
@@infix(("°", "degrees", {form: "postfix"}))
@@infix(("∷", "Cons"))
@@infix!(("<->", "swap"))`;
    expect(
      titles(
        among(source, {
          Signs,
          Functions: '@@infix(("°", "compose"))',
          Logic: '@@infix(("/\\\\", "both"))',
        }),
      ),
    ).toEqual([wanted]);
  });

  test("lists each function in the text of `check` too", () => {
    const folder = project({
      "src/A.res": "let a = b >>= c\n",
      "src/B.res": using("Result.flatMap", 2),
      "src/C.res": using("Option.flatMap", 1),
    });
    expect(folder.run(["check", "src/A.res"]).stderr.split("\n").slice(3, 6)).toEqual([
      "  Hint: Add one of these above its first use. The most used comes first.",
      '  - `@@infix((">>=", "Result.flatMap"))`, as in B',
      '  - `@@infix((">>=", "Option.flatMap"))`, as in C',
    ]);
  });

  test("is looked for in the workspace's other packages", () => {
    const member = (name, config, text) => ({
      [`packages/${name}/package.json`]: { name },
      [`packages/${name}/rescript.json`]: { name, sources: "src", ...config },
      [`packages/${name}/src/Main.res`]: text,
    });
    const defined = "let bind = (a, b) => b(a)\n";
    const folder = new Folder({
      "package.json": { workspaces: ["packages/*"] },
      ...member("app", { dependencies: ["my-lib"] }, "let a = 1 >>= Int.toString"),
      ...member("my-lib", { namespace: true }, using("bind", 2, defined)),
      ...member("far", { namespace: "Far" }, using("bind", 1, defined)),
      "packages/broken/rescript.json": "{",
    });
    fs.mkdirSync(folder.path("node_modules"));
    fs.symlinkSync("../packages/my-lib", folder.path("node_modules/my-lib"));
    const [{ message }] = JSON.parse(folder.run(["check", "--json", "packages/app/src"]).stdout);
    expect(message.split("\n").slice(2)).toEqual([
      '- `@@infix((">>=", "MyLib.Main.bind"))`, as in Main in `my-lib`',
      '- `@@infix((">>=", "Far.Main.bind"))`, as in Main in `far`, and depend on `far`',
    ]);
  });

  test.each(['let mod = "∪" // a <|> b', "let a = (mod", "let café = 1"])(
    "is not seen in %j",
    (source) => {
      expect(found(source)).toEqual([]);
    },
  );

  test.each([[{}], [{ RESCRIPT_INFIX_HELPER: "" }]])(
    "is the first thing that the build says, with %j",
    (env) => {
      const folder = project({
        "src/Sets.res": SETS,
        "src/A.res": "let a = [1] ∪ [2]",
        "src/B.res": "let b = 1 |> Int.toString",
        "src/C.res": "let c = 1 ⊞ 2",
      });
      const { output } = folder.run(["build"], { env });
      expect(output).toContain(
        `A.res:1:13-13\n\n  1 │ let a = [1] ∪ [2]\n\n  Operators are per file, and this one does not declare \`∪\`, as Sets does.\n  Hint: Add \`${UNION}\``,
      );
      expect(output).toContain('Add `@@infix(("|>", "Sets.apply"))`');
      expect(output).toContain('Declare it above, as in `@@infix(("⊞", "myFunction"))`');
      expect(output).not.toMatch(/Not sure what to do|data-last pipe/);
      const reported = JSON.parse(folder.run(["check", "--json", "src"]).stdout);
      expect(reported.map(({ file, code }) => `${file} ${code}`)).toEqual(
        ["A", "B", "C"].map((name) => `src/${name}.res undeclared-operator`),
      );
    },
  );

  test("is explained in unsaved text, with a quick fix", () => {
    const folder = project({ "src/Sets.res": SETS, "src/A.res": "let a = [1]" });
    folder.run(["build"]);
    const text = "let a = [1] ∪ [2]\n";
    folder.write({ "lib/bs/___incremental/A.res": text, "../unsaved.res": text });
    const env = { RESCRIPT_INFIX_HELPER: "" };
    const check = [
      "-color",
      "never",
      "-ignore-parse-errors",
      folder.path("lib/bs/___incremental/A.res"),
    ];
    expect(folder.exec(folder.standIn("bsc.exe"), check, { env }).stderr).toContain(UNION);
    const ask = (...args) =>
      JSON.parse(
        folder.exec(folder.standIn("rescript-editor-analysis.exe"), args.map(String), { env })
          .stdout,
      );
    expect(ask("diagnosticSyntax", folder.path("../unsaved.res"))[0].message).toContain(UNION);
    const { line, character } = positionOf(text, "∪");
    const [fix] = ask(
      "codeAction",
      folder.path("src/A.res"),
      line,
      character,
      line,
      character,
      folder.path("../unsaved.res"),
    );
    expect(fix).toMatchObject({ title: `Add ${UNION}`, kind: "quickfix" });
    fs.writeFileSync(folder.path("src/A.res"), edited(text, fix.edit.documentChanges[0].edits));
    expect(folder.run(["build"]).status).toBe(0);
  });
});

test("a misread fragment is not taken for another file's `</>`", () => {
  const folder = project({
    "src/A.res": '@@infix(("</>", "join"))\nlet a = b </> c\n',
    "src/B.res": '@@infix(("<>", "f"))\nlet a = 1 <> 2\n<> a </>\n',
  });
  const { output } = folder.run(["check", "src/B.res"]);
  expect(output.match(/B\.res:\d+:\d+: error\[[\w-]+\]/g)).toEqual([
    "B.res:3:1: error[misplaced-operator]",
  ]);
});

test.each([
  ["let a = b <|> c", true],
  ["let a = b??c", true],
  ["let (>>=) = (a, f) => f(a)", true],
  ["let a = b <|> c\nlet d = (", false],
  ["let a = b |> c", false],
  ["let a = b ^ c", false],
  ["let a = f(b c)", false],
  ["let a = b => => c", false],
])("in a file without annotations, %j is told how to declare an operator: %s", (source, isTold) => {
  const errors = among(source, {});
  expect(errors.map(({ hints }) => hints[0].includes("@@infix(("))).toEqual(isTold ? [true] : []);
});
