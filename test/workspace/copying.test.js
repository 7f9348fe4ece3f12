// An annotation that a tool writes calls the same function, and groups the same way, as where it was
// copied from. Where the sources cannot show that, nothing is written.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { Document } from "../../src/document/document.ts";
import { completionsWithoutCompiler } from "../../src/editor/features/completions.ts";
import { codeActions } from "../../src/editor/features/problems.ts";
import { offersFor } from "../../src/workspace/neighbours.ts";
import { modulesOf } from "../support/packages.js";
import { Folder, project } from "../support/project.js";

const inSrc = (files) =>
  Object.fromEntries(
    Object.entries(files).map(([name, text]) => [
      /[./]/.test(name) ? name : `src/${name}.res`,
      text,
    ]),
  );

const declaring = (symbol, name, options) =>
  `@@infix(("${symbol}", ${JSON.stringify(name)}${options ? `, {${options}}` : ""}))\n`;
const VEC = "let add = (a, b) => a * 10 + b\nlet mul = (a, b) => a * 100 + b\n";
const OWN = "let add = (a, b) => a - b\n";
const LIST = declaring("⊕", "Vec.add");
const USE = "Js.log(1 ⊕ 2)\n";

/** Formats `src/A.res`. Gives what the program then prints, or why nothing was written. */
function formatted(files, options) {
  const folder = project(inSrc({ Vec: VEC, Ops: LIST, ...files }), options);
  const { status, output } = folder.run(["format", "src/A.res"]);
  if (status !== 0) {
    expect(folder.read("src/A.res")).toBe(files.A);
    folder.run(["check", "--fix", "src/A.res"]);
    expect(folder.read("src/A.res")).toBe(files.A);
    return output;
  }
  expect(folder.run(["build"])).toMatchObject({ status: 0 });
  return `${folder
    .read("src/A.res")
    .match(/@@infix.*/g)
    .join(" ")} prints ${folder.node("src/A.res.mjs").trim()}`;
}

describe.each(["12.2", "11.1"])("on ReScript %s, the function", (modules) => {
  const config = { "bsc-flags": [] };
  const OWN_LIST = declaring("⊕", "A.add");
  const neighbour = (head, name) => ({
    Ops: "",
    B: `${declaring("⊕", name)}${head}let b = (x, y) => x ⊕ y\n`,
  });

  test.each([
    ["is named in full beside a namesake", { A: OWN + USE }, '"Vec.add")) prints 12'],
    ["is this module's own", { Ops: OWN_LIST, A: OWN + USE }, '"add")) prints -1'],
    [
      "is not a parameter",
      { Ops: OWN_LIST, A: `${OWN}let fold = (add, x) => add(x ⊕ 1, 10)\n` },
      "`add` is another function, the one on line 2",
    ],
    [
      "is not an earlier binding",
      { Ops: OWN_LIST, A: `${VEC}${USE}${OWN}` },
      "another function, the one on line 1",
    ],
    ["is not used above its binding", { Ops: OWN_LIST, A: USE + OWN }, "`add` is not in scope"],
    [
      "is not hidden by an `open` of another file",
      { Ops: OWN_LIST, A: `${OWN}open Vec\n${USE}` },
      "another function, `Vec.add`",
    ],
    [
      "is not hidden by `@deriving`",
      {
        Ops: OWN_LIST,
        A: `${OWN}module M = {\n@deriving(accessors)\ntype t = Add(int, int)\n${USE}}\n`,
      },
      "a PPX brings in",
    ],
    [
      "is not in a module of the same name",
      { A: `module Vec = {\n${OWN}}\n${USE}` },
      "another function, the one on line 2",
    ],
    [
      "is not in one that an `open` brings",
      { B: `module Vec = {\n${OWN}}\n`, A: `open B\n${USE}` },
      "another function, `B.Vec.add`",
    ],
    [
      "is found through an `include`",
      { A: `module Vec = {\ninclude Vec\n}\n${USE}` },
      '"Vec.add")) prints 12',
    ],
    [
      "may be below an `open` that hides nothing",
      {
        B: `module Vec = {\n${OWN}}\nlet b = 1\n`,
        "src/B.resi": "let b: int\n",
        A: `open Belt\nopen Js\nopen B\n${USE}`,
      },
      '"Vec.add")) prints 12',
    ],
    [
      "is not below an `open` of unknown names",
      { A: `module F = (X: B.S) => {\nopen X\n${USE}}\n` },
      "the sources do not show",
    ],
    [
      "is not local to a function",
      { Ops: "", B: `${declaring("⊕", "add")}let b = add => 1 ⊕ 2\n`, A: OWN + USE },
      "`add` is local to B",
    ],
    [
      "is not private",
      { ...neighbour(`%%private(${OWN})\n`, "add"), A: USE },
      "`add` is local to B",
    ],
    [
      "is not in a functor",
      { Ops: "", B: `module F = () => {\n${declaring("⊕", "add")}${OWN}${USE}}\n`, A: USE },
      "`add` is local to B",
    ],
    [
      "is not bound again later",
      { Ops: "", B: declaring("⊕", "add") + OWN + USE + VEC, A: USE },
      "`add` is local to B",
    ],
    [
      "is one function at its origin",
      { Ops: "", B: declaring("⊕", "add") + OWN + USE + VEC + USE, A: USE },
      "not the same function at each use",
    ],
    [
      "is what an `open` makes of its name",
      {
        ...neighbour("open Js\n", "Array.concat"),
        A: 'Js.log(([1] ⊕ [2])->Js.Array2.joinWith(""))\n',
      },
      '"Js.Array.concat")) prints 21',
    ],
    [
      "is what an alias makes of it",
      { ...neighbour("module V = Vec\n", "V.add"), A: `module V = {\n${OWN}}\n${USE}` },
      '"Vec.add")) prints 12',
    ],
    [
      "is in a functor's result",
      { ...neighbour(`module F = () => {\n${OWN}}\nmodule M = F()\nopen M\n`, "add"), A: USE },
      '"B.M.add")) prints -1',
    ],
    [
      "is not hidden by an interface",
      { ...neighbour(OWN, "add"), "src/B.resi": "let b: (int, int) => int\n", A: USE },
      "`B.add` is hidden by an interface",
    ],
    [
      "is not hidden from the list either",
      { "src/Vec.resi": "let mul: (int, int) => int\n", A: USE },
      "hidden by an interface",
    ],
    [
      "does not close a cycle",
      { Vec: `${VEC}let c = B.b\n`, B: "let b = A.a\n", A: `let a = 1\n${USE}` },
      "would close a cycle",
    ],
    [
      "closes none through a comment or a constructor",
      { Vec: `${VEC}type t = A // A.a\n/** A.a */\nlet s = "A.a"\n`, A: USE },
      "prints 12",
    ],
    [
      "closes none with another new annotation",
      { Ops: LIST + declaring("⊖", "A.add"), Vec: `${VEC}let c = 1 ⊖ 2\n`, A: OWN + USE },
      "would close a cycle",
    ],
  ])("%s", (_, files, wanted) => expect(formatted(files, { modules, config })).toContain(wanted));

  test("is not in a development folder, unless the file is", () => {
    const sources = ["src", { dir: "test", type: "dev" }];
    const files = {
      Ops: declaring("⊕", "Fake.add"),
      "test/Fake.res": OWN,
      "test/T.res": USE,
      A: USE,
    };
    const folder = project(inSrc(files), { modules, config: { sources } });
    expect(folder.run(["format"]).stderr).toMatch(/A\.res[^]*"type": "dev"/);
    expect(
      ["src/A.res", "test/T.res"].map((name) => folder.read(name).includes("@@infix")),
    ).toEqual([false, true]);
  });

  test("gets a longer name where an `open` takes the short one", () => {
    const config = { "bsc-flags": ["-open Belt"] };
    const files = {
      Ops: declaring("⊕", "Array.concat"),
      A: 'open Js\nJs.log(([1] ⊕ [2])->Js.Array2.joinWith(""))\n',
    };
    expect(formatted(files, { modules, config })).toContain('"Belt.Array.concat")) prints 12');
  });
});

test("a list from 0.4.0 may name a function as only the files below an `open` can", () => {
  const files = {
    Ops: declaring("??", "Option.getWithDefault"),
    A: "open Belt\nJs.log(None ?? 3)\n",
  };
  expect(formatted(files, { modules: "11.1", config: { "bsc-flags": [] } })).toContain(
    '"Option.getWithDefault")) prints 3',
  );
});

describe("the grouping", () => {
  const times = (options) => declaring("⊗", "Vec.mul", options);
  const plus = (options) => declaring("⊕", "Vec.add", options);

  test.each([
    [
      "is the list's, where the file has another anchor",
      plus() + times('tighterThan: "⊕"'),
      `${plus('looserThan: "||"')}let a = 1 ⊕ 2\n`,
      '{tighterThan: "++"})) prints 204',
    ],
    [
      "is so two moves from a built-in",
      plus('looserThan: "+"') + times('tighterThan: "⊕"'),
      `${plus()}let a = 1 ⊕ 2\n`,
      '{looserThan: "+"})) @@infix(("⊗", "Vec.mul", {tighterThan: "⊗"})) prints 303',
    ],
    [
      "is so where a built-in is replaced",
      times('sameAs: "*"'),
      '@@infix!(("*", "Vec.add", {looserThan: "+"}))\nlet a = 1 * 2\n',
      '{sameAs: "*."})) prints 204',
    ],
    [
      "is so where the list replaces one",
      `@@infix!(("*", "Vec.add", {looserThan: "+"}))\n${times('sameAs: "*"')}`,
      "",
      '{looserThan: "+"})) prints 303',
    ],
    [
      "needs no anchor that would take over code",
      `@@infix!(("--", "Vec.add"))\n${times('tighterThan: "--"')}`,
      "Js.log(5 -- 2)\n",
      '@@infix(("⊗", "Vec.mul", {tighterThan: "++"})) prints 7\n204',
    ],
    [
      "needs none whose function cannot be named",
      declaring("⊕", "A.add") + times('tighterThan: "⊕"'),
      `${OWN}open Vec\n`,
      '{tighterThan: "++"})) prints 204',
    ],
  ])("%s", (_, Ops, head, wanted) => {
    const folder = { Ops, A: `${head}Js.log(1 + 2 ⊗ 3)\n` };
    expect(formatted(folder)).toContain(wanted);
  });

  test("keeps the associativity that an anchor gave", () => {
    const Ops = plus('looserThan: "+", associativity: "right"') + times('sameAs: "⊕"');
    expect(formatted({ Ops, A: `${plus()}let a = 1 ⊕ 2\nJs.log(1 ⊗ 2 ⊗ 3)\n` })).toContain(
      '{looserThan: "+", associativity: "right"})) prints 303',
    );
  });

  test("that takes two annotations is one meaning to the other commands", () => {
    const Ops = plus('looserThan: "+"') + times('tighterThan: "⊕"');
    const folder = project(
      inSrc({ Vec: VEC, Ops, A: `${declaring("⊕", "Vec.mul")}let a = (1 ⊕ 2) ⊗ Vec.mul(3, 4)\n` }),
    );
    expect([folder.run(["format"]).status, folder.run(["check"]).output]).toEqual([0, ""]);
    expect(
      JSON.parse(folder.run(["list", "--json"]).stdout).filter(({ symbol }) => symbol === "⊗"),
    ).toHaveLength(1);
    expect(
      ["add", "remove"].map((command) => folder.run([command, "⊗", "src/A.res"]).status),
    ).toEqual([0, 0]);
    expect(folder.read("src/A.res")).not.toContain("⊗");
  });
});

describe("a text without a name", () => {
  const shared = "let zero = 0\nlet one = 1\n";
  const format = (folder, input, cwd) => folder.run(["format", "--stdin", ".res"], { input, cwd });

  test("is not taken for the file that it is most like", () => {
    const folder = project(inSrc({ Ops: LIST, Vec: shared + VEC }));
    expect(format(folder, shared + OWN + USE).stdout).toContain(LIST);
    expect(format(folder, shared + VEC + USE)).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining("may be Vec itself"),
    });
  });

  test("gets only what is right in each package that it may be in", () => {
    const folder = workspace({
      Ops: `${declaring("⊕", "Djs.Vec.add")}${declaring("??", "Option.getOr")}`,
    });
    expect(format(folder, "let a = None ?? 1\n").status).toBe(0);
    expect(format(folder, USE).stderr).toContain("without its file's name");
    expect(format(folder, USE, "d").stdout).toContain(LIST);
  });
});

/** The root depends on `a` and `d.js`, and `a` on `b`. */
function workspace(files, more) {
  const member = (at, name, config) => ({
    [`${at}/package.json`]: { name },
    [`${at}/rescript.json`]: { name, sources: "src", ...config },
  });
  const folder = new Folder({
    ...member(".", "root", { dependencies: ["a", "d.js"] }),
    ...member("a", "a", { dependencies: ["b"] }),
    ...member("b", "b"),
    ...member("d", "d.js", { namespace: true }),
    ...inSrc({
      Main: "",
      "a/src/InA.res": "",
      "b/src/InB.res": "",
      "d/src/Vec.res": VEC,
      ...files,
    }),
    ...more,
  });
  fs.mkdirSync(folder.path("node_modules"));
  for (const name of ["a", "b", "d.js"])
    fs.symlinkSync(`../${name[0]}`, folder.path(`node_modules/${name}`));
  for (const name of ["rescript", "@rescript"])
    fs.symlinkSync(`${modulesOf("12.2")}/${name}`, folder.path(`node_modules/${name}`));
  return folder;
}

describe("in a workspace", () => {
  test("a namespace is spelt as ReScript spells it, and a package must be a dependency", () => {
    const folder = workspace({ "d/src/Ops.res": LIST, Main: USE, "a/src/InA.res": VEC + USE });
    expect(folder.run(["format"]).stderr).toMatch(/InA\.res[^]*depend on `d\.js`/);
    folder.write({ "a/src/InA.res": "" });
    expect([folder.read("src/Main.res").split("\n")[0], folder.run(["build"]).status]).toEqual([
      declaring("⊕", "Djs.Vec.add").trim(),
      0,
    ]);
  });

  test("the commands reach a member's member, and a member that only the package manager lists", () => {
    const using = declaring("⊕", "add") + OWN + USE;
    const folder = workspace(
      { "b/src/InB.res": using },
      {
        "package.json": { name: "root", workspaces: ["apps/*", "!apps/old"] },
        ...Object.fromEntries(
          ["apps/new", "apps/old", "fixtures/one"].flatMap((at) => [
            [`${at}/rescript.json`, { name: at, sources: "." }],
            [`${at}/X.res`, using],
          ]),
        ),
      },
    );
    const files = () =>
      JSON.parse(folder.run(["list", "--json"]).stdout).flatMap((row) =>
        row.files.map(({ file }) => file),
      );
    expect(files()).toEqual(["b/src/InB.res", "apps/new/X.res"]);
    expect([
      folder.run(["remove", "--all"]).status,
      files(),
      folder.read("apps/old/X.res"),
    ]).toEqual([0, [], using]);
  });

  test("a member with a broken configuration is named, not passed over", () => {
    const folder = workspace({}, { "b/rescript.json": "{" });
    expect(folder.run(["remove", "--all"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("b/rescript.json"),
    });
  });

  test("a list does not change under another package's file that still needs it", () => {
    const folder = workspace({ "d/src/Ops.res": LIST, Main: USE });
    expect(folder.run(["remove", "--all"], { cwd: "d" }).stderr).toContain("../src/Main.res:1:10");
    expect(folder.read("d/src/Ops.res")).toBe(LIST);
  });
});

test("an annotation in a comment or a string declares nothing", () => {
  const quoted = `// ${declaring("⊕", "Vec.mul", 'sameAs: "*"')}let s = \`${declaring("⊕", "Vec.mul")}\`\n`;
  const using = (options) => declaring("⊕", "Vec.add", options) + USE;
  const folder = project(
    inSrc({
      Vec: VEC,
      B: quoted,
      C: `// ${using()}`.replace(USE, ""),
      D: using(),
      E: using('sameAs: "*"'),
      F: using('sameAs: "*"'),
    }),
  );
  expect(folder.run(["check"]).output.match(/\w\.res(?=.*inconsistent)/g)).toEqual(["D.res"]);
  expect(formatted({ Ops: "", B: quoted, D: using(), A: USE })).toContain('"Vec.add")) prints 12');
});

test("the editor offers an operator only where its function can be named, and sees each change", () => {
  const text = `${OWN}let a = 1 \nlet f = add => 2 \nlet b = add(1, 2)\nlet g = add => add(3, 4)\n`;
  const folder = project(inSrc({ Ops: declaring("⊕", "A.add"), A: text }));
  const file = folder.path("src/A.res");
  const completed = (after) =>
    completionsWithoutCompiler(
      new Document(text, file),
      text.indexOf(after) + after.length,
      offersFor(file),
    ).map(({ label, labelDetails }) => `${label} ${labelDetails.description}`);
  expect(["= 1 ", "=> 2 "].map(completed)).toEqual([["⊕ add"], []]);
  const valid = new Document(text, file);
  const actions = (call) => {
    const start = text.indexOf(call) + 1;
    return codeActions(valid, valid.lines.range({ start, end: start }), String, {
      offers: offersFor(file),
    }).map(({ title }) => title);
  };
  expect(["add(1", "add(3"].map(actions)).toEqual([["Use ⊕"], []]);
  folder.write(inSrc({ Ops: declaring("⊖", "A.add") }));
  expect(completed("= 1 ")).toEqual(["⊖ add"]);
});

test("modules that include each other end the search", () => {
  const circle = { B: "include C\ninclude C\n", C: "include B\ninclude B\n" };
  const A = `module rec X: {} = Y and Y: {} = X\nopen X\nopen B\n${USE}`;
  const folder = project(inSrc({ Vec: VEC, Ops: LIST, ...circle, A }));
  expect(folder.run(["format", "src/A.res"])).toMatchObject({ status: 0, stderr: "" });
});

describe("valid code is not taken over", () => {
  test.each([
    [":-", "{x:-1}"],
    [":?", "{a:?b}"],
    ["?!", "(ok ?!t : t)"],
    ["?-", "f(ok ?-1 : n)"],
    ["|#", "switch x {|#a => b |#c => d}"],
    ["mod", "{\n  f()\n  mod (a, b)\n}"],
  ])("by %s in %j", (symbol, code) => {
    const use = `let b = g(x ${symbol} 2)\n`;
    const folder = project(
      inSrc({ Vec: VEC, Ops: declaring(symbol, "Vec.add"), A: `let a = ${code}\n${use}`, B: use }),
    );
    folder.run(["check", "--fix"]);
    expect(["A", "B"].map((name) => folder.read(`src/${name}.res`).includes("@@infix"))).toEqual([
      false,
      true,
    ]);
  });

  test("by a completion of `<>` beside a fragment", () => {
    const folder = project(inSrc({ Vec: VEC, Ops: declaring("<>", "Vec.add") }));
    const offered = (rest) => {
      const document = new Document(`let a = "a" ad\n${rest}`, folder.path("src/A.res"));
      return completionsWithoutCompiler(document, 14, offersFor(document.path)).length;
    };
    expect(["", "let f = () => {\n  log(1)\n  <> {name} </>\n}\n"].map(offered)).toEqual([1, 0]);
  });
});

test.each([
  [
    "a file's own `-open`",
    {
      Ops: declaring("⊕", "Array.concat"),
      A: '@@config({flags: ["-open", "Js"]})\nJs.log(([1] ⊕ [2])->Js.Array2.joinWith(""))\n',
    },
    '"Stdlib.Array.concat")) prints 12',
  ],
  [
    "a name in needless quotes",
    { Ops: declaring("⊕", "A.add"), A: `${OWN}let f = (\\"add") => 1 ⊕ 2\n` },
    "the one on line 2",
  ],
  [
    "a parameter after a default",
    { Ops: declaring("⊕", "A.add"), A: `${OWN}let f = (~x=5 ⊕ 2, add) => x + add\nJs.log(f(0))\n` },
    "prints 3",
  ],
  [
    "a variant's spread",
    {
      Ops: declaring("⊕", "A.Add"),
      A: `type t = Add(int, int)\nmodule N = {\ntype u = | ...B.t | W\n${USE}}\n`,
    },
    "the sources do not show",
  ],
  [
    "a file that no path can name",
    { Ops: "", "src/B.test.res": declaring("⊕", "add") + OWN + USE, A: USE },
    "no other file can name it",
  ],
  [
    "a module that includes itself",
    { B: "include B\n", A: `open B\nmodule Vec = {}\n${USE}` },
    "is not in scope",
  ],
])("the search for the function sees %s", (_, files, wanted) =>
  expect(formatted(files)).toContain(wanted),
);

test.each([">>", "%", "|||"])("on ReScript 11, %s is missing like any other symbol", (symbol) => {
  const files = {
    Ops: `@@infix!(("${symbol}", "Vec.add"))\n`,
    A: `let a: array<array<int>> = %raw("[]")\nJs.log(1 ${symbol} 2)\n`,
  };
  const folder = project(inSrc({ Vec: VEC, ...files }), { modules: "11.1" });
  expect([folder.run(["remove", "--all"]).status, folder.has("src/Ops.res")]).toEqual([1, true]);
  expect([["check", "--fix"], ["build"]].map((args) => folder.run(args).status)).toEqual([0, 0]);
  expect(folder.node("src/A.res.mjs")).toBe("12\n");
  expect(project(inSrc(files)).run(["check"]).output).toBe("");
});

test("the hint names no function that a namesake would take over", () => {
  const folder = workspace({ "b/src/Vec.res": VEC, "b/src/Ops.res": LIST, Vec: OWN, Main: USE });
  expect(folder.run(["check"]).output).toMatch(
    /cannot be copied\. This file's package does not depend on `b`/,
  );
});
