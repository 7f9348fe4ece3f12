// The commands lose no text, break no build, and never stop half way.
import { describe, expect, test } from "vitest";
import { project, inSrc, sourcesOf } from "../support/project.js";

const OR = '@@infix(("??", "Option.getOr", {looserThan: "||", associativity: "right"}))\n';
const RECIPE = OR.replace("}", ', stopAt: "Some(v)"}');
const CALLS = "let a = b->Option.getOr(c)\n".repeat(5);
const plus = (options = "") => `@@infix(("⊕", "Vec.add"${options && `, {${options}}`}))\n`;

describe("`remove --all`", () => {
  const USER = { A: `${OR}\nlet a = None ?? 1\n` };

  test.each([
    ["code that is commented out", `${OR}// let a = b ?? c\n`, "// let a = b ?? c"],
    ["a doc comment", `/*** Why */\n${OR}`, "/*** Why */"],
    ["a comment in an annotation", OR.replace("{", "/* why */ {"), "/* why */"],
    ["a comment like those of `suggest`", `//   before: 2020\n${OR}`, "//   before: 2020"],
  ])("keeps a list with %s", (_, Ops, kept) => {
    const folder = project(inSrc({ ...USER, Ops }));
    expect(folder.run(["remove", "--all"])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("comments of yours"),
    });
    expect(folder.read("src/Ops.res").trim()).toBe(kept);
  });

  test.each([
    [{ "compiler-flags": ["-open Ops"] }, {}],
    [{ "bsc-flags": ["-open", "Ops"] }, {}],
    [{}, { B: "module F = (X: {}) => X\nmodule M = F(Ops)\n" }],
  ])("keeps a list that the build needs, with %j and %j", (config, others) => {
    const folder = project(inSrc({ ...USER, ...others, Ops: OR }), { config });
    expect([folder.run(["remove", "--all"]).status, folder.read("src/Ops.res").trim()]).toEqual([
      0,
      "",
    ]);
  });

  test("deletes one that only a comment or a constructor names", () => {
    const folder = project(inSrc({ ...USER, Ops: OR, B: "// open Ops\ntype t = Ops\n" }));
    expect([folder.run(["remove", "--all"]).status, folder.has("src/Ops.res")]).toEqual([0, false]);
  });
});

test.each([
  [["remove", "⊕"], "1 ⊕ 2 * 3"],
  [["change", "⊕", "--tighter-than", "*"], "1 ⊕ 2 * 3"],
  [["change", "⊕", "--tighter-than", "*"], "1 ⊗ 2 * 3"],
  [["change", "⊕", "--tighter-than", "*", "src/Ops.res"], "1 ⊕ 2 * 3"],
])("%j changes nothing while a file with another annotation has %s undeclared", (args, use) => {
  const files = {
    Ops: `${plus()}@@infix(("⊗", "Vec.mul", {sameAs: "⊕"}))\n`,
    A: `${plus()}let a = 1 ⊕ 2\n`,
    New: `@@infix(("⊖", "Vec.sub"))\nlet a = 1 ⊖ 2\nlet b = ${use}\n`,
  };
  const folder = project(inSrc(files));
  expect(folder.run(args)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("New.res:3:11"),
  });
  expect(sourcesOf(folder)).toEqual(files);
});

describe("`change`", () => {
  const using = `${plus()}let a = 1 ⊕ 2\n`;

  test.each([
    ["the list has the new symbol", { Z: `${plus()}@@infix(("⊞", "Vec.mul"))\n` }, "⊞"],
    ["a file has errors", { Z: `${using}let b = (` }, "⊞"],
    ["it would take over code", { Z: `${using}let b = 1 * 2\n` }, "*"],
    ["it would move another operator", { Z: `${plus()}@@infix(("⊗", "f", {sameAs: "*"}))\n` }, "*"],
  ])("changes no file if %s", (_, others, symbol) => {
    const folder = project(inSrc({ A: using, ...others }));
    expect(folder.run(["change", "⊕", "--symbol", symbol])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/Z\.res:\d[^]*no file was changed/),
    });
    expect(sourcesOf(folder)).toEqual({ A: using, ...others });
  });

  test("keeps the parentheses of operators that it does not move", () => {
    const rest =
      '@@infix(("⊗", "Vec.mul", {sameAs: "*"}))\nlet x = a * (1 ⊗ b)\nlet y = (a + b) ⊗ c ⊕ d\n';
    const folder = project(inSrc({ A: plus() + rest }));
    expect(folder.run(["change", "⊕", "--looser-than", "+"]).status).toBe(0);
    expect(folder.read("src/A.res")).toBe(plus('looserThan: "+"') + rest);
  });
});

describe("`add`", () => {
  test("converts a list's function however it is spelt, and no namesake", () => {
    const Money =
      "let add = (a, b) => a + b\nlet two = add(1, 1)\nlet grow = set => {\n  open Set\n  add(set, 1)\n}\n";
    const folder = project(
      inSrc({
        Ops: '@@infix(("⊕", "Money.add"))\n',
        Money,
        A: "open Money\nlet a = add(1, 2)\nlet b = add => add(3, 4)\n",
      }),
    );
    expect(folder.run(["add", "--from", "src/Ops.res"]).stdout).toBe(
      "Converted 2 calls in 2 files.\n",
    );
    const wanted = {
      Money: `@@infix(("⊕", "add"))\n\n${Money.replace("add(1, 1)", "1 ⊕ 1")}`,
      A: '@@infix(("⊕", "add"))\n\nopen Money\nlet a = 1 ⊕ 2\nlet b = add => add(3, 4)\n',
    };
    expect(sourcesOf(folder)).toMatchObject(wanted);
    folder.run(["add", "⊕"]);
    expect([sourcesOf(folder), folder.run(["build"]).status]).toMatchObject([wanted, 0]);
  });

  test.each(['associativity: "left"', 'sameAs: "-"'])("takes %s for the default", (options) => {
    const folder = project(
      inSrc({ Ops: plus(), A: `${plus(options)}let a = 1 ⊕ Vec.add(2, 3)\n` }),
    );
    expect(folder.run(["add", "--from", "src/Ops.res"]).status).toBe(0);
    expect(folder.read("src/A.res")).toBe(`${plus(options)}let a = 1 ⊕ (2 ⊕ 3)\n`);
  });

  test("and `suggest` pass over generated and ignored files, unless those are named", () => {
    const marked = `/* @generated */\n${CALLS}`;
    const folder = project({
      ".gitignore": "gen/\n*_x.res\n",
      ...inSrc({ A: `${CALLS}let s = "@generated"\n`, Marked: marked, B_x: CALLS, "gen/C": CALLS }),
    });
    folder.exec("git", ["init"]);
    const converted = () =>
      Object.keys(sourcesOf(folder)).filter((name) => sourcesOf(folder)[name].includes("??"));
    expect(folder.run(["suggest"]).stdout).toMatch(/^\/\/ 5 calls in 1 file/);
    for (const paths of [[], ["src"]])
      expect(folder.run(["add", "??", ...paths]).stderr).toContain("Passed over 3 files");
    expect(converted()).toEqual(["A"]);
    folder.run(["add", "??", "src/Marked.res", "src/B_x.res", "src/gen"]);
    expect(converted()).toEqual(["A", "B_x", "Marked", "gen/C"]);
  });

  test.each(["my file", 'a "b"\tc', "é"])(
    "prints a diff that `patch` and Git can apply, in the folder %j",
    (name) => {
      for (const tool of [
        ["patch", "-p1"],
        ["git", "apply"],
      ]) {
        const folder = project(inSrc({ [`${name}/A`]: CALLS }));
        const input = folder.run(["add", "??", "--dry-run"]).stdout;
        // Quoted names are Git's invention. GNU's `patch` reads them, and that of macOS need not.
        const isQuoted = input.includes('--- "');
        if (tool[0] === "patch" && isQuoted && !/GNU/.test(folder.exec("patch", ["-v"]).output))
          continue;
        expect(folder.exec(tool[0], tool.slice(1), { input }).status).toBe(0);
        expect(folder.read(`src/${name}/A.res`)).toContain("b ?? c");
      }
    },
  );
});

describe("`suggest`", () => {
  test("names a function as a new file must", () => {
    const A = `open Belt\n${"let a = None->Option.getWithDefault(1)\n".repeat(5)}`;
    const folder = project(inSrc({ A }), { modules: "11.1", config: { "bsc-flags": [] } });
    expect(folder.run(["suggest", "--write"]).status).toBe(0);
    expect(folder.read("src/Operators.res")).toContain('"Belt.Option.getWithDefault"');
    expect(folder.run(["add", "--from", "src/Operators.res"]).stdout).toContain(
      "5 calls in 1 file",
    );
    folder.write(inSrc({ New: "let n = None ?? 3\n" }));
    expect([["format"], ["build"]].map((args) => folder.run(args).status)).toEqual([0, 0]);
  });

  test("works from outside the project", () => {
    const folder = project(inSrc({ A: CALLS }));
    expect(folder.run(["suggest", "project/src"], { cwd: ".." }).stdout).toContain(RECIPE);
  });

  test("with `--write` only adds", () => {
    const Ops = `// Ours\r\n${plus().replace("\n", "")}`;
    const folder = project(inSrc({ A: CALLS, Ops }));
    for (const _ of [1, 2]) expect(folder.run(["suggest", "--write"]).status).toBe(0);
    expect(folder.read("src/Ops.res")).toBe(
      `${Ops}\r\n\r\n${folder.run(["suggest"]).stdout.replaceAll("\n", "\r\n")}`,
    );
  });

  test("with `--write` takes a list among its paths, and never a file with code", () => {
    const folder = project(inSrc({ Operators: CALLS }));
    expect(folder.run(["suggest", "--write"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("has code"),
    });
    expect(folder.run(["suggest", "--write", "src/Ops.res"]).status).toBe(0);
    expect(sourcesOf(folder)).toEqual({ Operators: CALLS, Ops: expect.stringContaining(RECIPE) });
  });
});

test.each([[["src", "--out-dir", "out"]], [["src", "--write"]], [["src/B.res"]]])(
  "`rewrite` %j fails on a forgotten annotation, as `check` does",
  (args) => {
    const files = { A: `${OR}let a = b ?? c\n`, B: "let a = b ?? c\n" };
    const folder = project(inSrc(files));
    expect(folder.run(["rewrite", ...args])).toMatchObject({
      status: 1,
      stdout: "",
      stderr: folder.run(["check"]).stderr,
    });
    expect([sourcesOf(folder), folder.has("out")]).toEqual([files, false]);
  },
);

describe("the sources", () => {
  test.each([[["check"]], [["add", "??"]], [["list"]], [["suggest"]], [["remove", "--all"]]])(
    "%j names a folder that is missing",
    (args) => {
      const alone = project(inSrc({ A: CALLS }), { config: { sources: "scr" } });
      expect(alone.run(args)).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/^.*folder scr, which does not exist\.\n$/),
      });
      expect(
        project(inSrc({ A: CALLS }), { config: { sources: ["src", "tets"] } }).run(args).stderr,
      ).toContain("folder tets,");
    },
  );

  test.each([
    ["11.1", 0],
    ["12.2", 1],
  ])("on ReScript %s, `check` takes the files that the build takes", (modules, status) => {
    const config = {
      sources: { dir: "src", subdirs: true, files: { "slow-re": ".*", excludes: ["X.res"] } },
      "ignored-dirs": ["old"],
    };
    for (const name of ["X", "old/Y"]) {
      const folder = project(inSrc({ A: "", [name]: `${OR}let a = b ??` }), { modules, config });
      expect(["check", "build"].map((command) => folder.run([command]).status)).toEqual([
        status,
        status,
      ]);
    }
  });

  test("a folder argument finds no copies after a build through the mirror", () => {
    const folder = project(inSrc({ A: "let a = None->Option.getOr(1)\n" }));
    expect(folder.run(["build"], { env: { RESCRIPT_INFIX_MIRROR: "1" } }).status).toBe(0);
    expect(folder.run(["add", "??", "."]).stdout).toBe("Converted 1 call in 1 file.\n");
  });
});

describe("a symbol that is lazy in only some files", () => {
  const or = (name, isLazy) => `@@infix(("??", "${name}"${isLazy ? ", {lazyRight: true}" : ""}))\n`;
  const using = (...args) => `${or(...args)}let a = b ?? c\n`;

  test.each([
    [
      "against the list",
      { Ops: or("M.f", true), A: using("M.f"), B: using("M.f"), C: using("M.f", true) },
      ["A", "B"],
    ],
    [
      "against the list, for another function",
      { Ops: or("M.lazily", true), A: using("M.f") },
      ["A"],
    ],
    ["against most files", { A: using("M.f"), B: using("M.f", true), C: using("M.f") }, ["B"]],
    ["not for other functions without a list", { A: using("M.f"), B: using("M.g", true) }, []],
  ])("is warned of %s", (_, files, wanted) => {
    const { output } = project(inSrc(files)).run(["check"]);
    expect(output.match(/\w+(?=\.res.*inconsistent-laziness)/g) ?? []).toEqual(wanted);
  });
});

test.each([
  [{ sources: { dir: "src", files: ["A.res", "Ops.res"] } }, {}],
  [{ sources: { dir: "src", public: ["Ops"] } }, {}],
  [{}, { "src/Old.ml": "open Ops\n" }],
  [{}, { "src/B.res": '@@config({flags: ["-open", "Ops"]})\n' }],
])("after `remove --all`, a project with %j and %j still builds", (config, others) => {
  const folder = project(
    { ...inSrc({ A: "let a = 1\n", Ops: OR }), ...others },
    { config, modules: "11.1" },
  );
  expect([["remove", "--all"], ["build"]].map((args) => folder.run(args).status)).toEqual([0, 0]);
});

test("`remove` leaves the list whole for a file that needs the symbol for a level", () => {
  const X = '@@infix(("⊗", "Vec.mul", {tighterThan: "⊕"}))\nlet a = 1 ⊗ 2\n';
  const folder = project(inSrc({ Ops: plus(), X }));
  expect([folder.run(["remove", "⊕"]).status, folder.read("src/Ops.res")]).toEqual([1, plus()]);
});

test("`check --fix` keeps an unused annotation until the file that lacks it has its copy", () => {
  const folder = project(
    inSrc({ B: `${plus()}let b = 1\n`, A: "module Vec = {}\nlet a = 1 ⊕ 2\n" }),
  );
  const declaring = () => (
    folder.run(["check", "--fix"]),
    Object.keys(sourcesOf(folder)).filter((name) => sourcesOf(folder)[name].includes("@@infix"))
  );
  expect(declaring()).toEqual(["B"]);
  folder.write(inSrc({ A: "let a = 1 ⊕ 2\n" }));
  expect(declaring()).toEqual(["A"]);
});

test("`suggest --write` makes no second module `Operators`", () => {
  const folder = project(
    { ...inSrc({ A: CALLS }), "src/Operators.ml": "let x = 1\n" },
    { modules: "11.1" },
  );
  expect([folder.run(["suggest", "--write"]).status, folder.has("src/Operators.res")]).toEqual([
    1,
    false,
  ]);
});
