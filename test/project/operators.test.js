// A project's operators: found, written, listed and changed by the commands.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { list, rewrite } from "../../src/index.ts";
import { expandedTreeOf } from "../support/compiler.js";
import { VERSIONS } from "../support/packages.js";
import {
  COMMAND,
  Folder,
  installedProject,
  project,
  rangeOf,
  inSrc,
  sourcesOf,
} from "../support/project.js";

const OR = '@@infix(("??", "Option.getOr", {looserThan: "||", associativity: "right"}))\n';
const BIND = '@@infix((">>=", "Option.flatMap"))\n';
const ELSE = '@@infix(("<|>", "Option.orElse", {looserThan: ">>="}))\n';
const LIST = `// Ours\n${OR}${BIND}${ELSE}`;

describe("the list", () => {
  test("gets no warning, and `open` brings nothing from it", () => {
    const folder = project(inSrc({ Ops: `/*** Doc */\n${LIST}`, A: "let a = 1\n" }));
    expect(folder.run(["build"]).output).not.toMatch(/warning/i);
    folder.write(
      inSrc({ A: "open Ops\nlet a = None ?? 1\nlet b = None ?? 2\nlet c = None ?? 3\n" }),
    );
    const { status, output } = folder.run(["build"]);
    expect([status, output.match(/Operators are per file/g).length]).toEqual([1, 1]);
    expect(rewrite(`${LIST}let a = 1`).warnings).not.toEqual([]);
  });

  test("an undeclared symbol is one error, also where no file declares it", () => {
    const { diagnostics } = rewrite(`${OR}let a = b ⊕ c\nlet d = e ⊕ f\nlet g = h ⊗ i`);
    expect(diagnostics.map(({ range }) => range.start.line)).toEqual([1, 3]);
  });
});

describe("a missing annotation", () => {
  const VEC = '@@infix(("⊕", "add"))\nlet add = (a, b) => a + b\nlet x = 1 ⊕ 2\n';
  const cases = [
    ["comes with its anchor", { Ops: LIST }, "let a = b <|> c\n", `${BIND}${ELSE}\n`],
    [
      "is found for each symbol of an item",
      { Ops: LIST },
      "let a =\n  b\n  >>= c\n  ?? d\n",
      `${BIND}${OR}\n`,
    ],
    [
      "is the list's, whatever others use",
      { Ops: LIST, B: `${BIND.replace("Option", "Result")}let a = b >>= c\n` },
      "let a = b >>= c\n",
      `${BIND}\n`,
    ],
    [
      "is the only one in the workspace",
      { Vec: VEC },
      "let a = b ⊕ c\n",
      '@@infix(("⊕", "Vec.add"))\n\n',
    ],
    [
      "names this module's function without it",
      { Ops: '@@infix(("⊕", "A.add"))\n' },
      "let a = b ⊕ c\n",
      '@@infix(("⊕", "add"))\n\n',
    ],
    [
      "is `|>` on ReScript 12",
      { Ops: '@@infix(("|>", "F.apply"))\n' },
      "let a = b |> c\n",
      '@@infix!(("|>", "F.apply"))\n\n',
    ],
    ["is not chosen among functions", { Vec: VEC, Mat: VEC }, "let a = b ⊕ c\n"],
    [
      "is not chosen among levels",
      { B: `${OR}let a = b ?? c\n`, C: '@@infix(("??", "Option.getOr"))\nlet a = b ?? c\n' },
      "let a = b ?? c\n",
    ],
    [
      "does not go into a valid file",
      { Ops: '@@infix!(("<-", "F.set"))\n@@infix!(("+", "F.add"))\n' },
      "let a = b + c < -1\nlet d = e<-1\n",
      "",
    ],
  ];

  test.each(cases)("%s", (_, others, source, head) => {
    for (const args of [
      ["format", "src/A.res"],
      ["check", "--fix", "src/A.res"],
    ]) {
      const folder = project(inSrc({ ...others, A: source }));
      const { status, output } = folder.run(args);
      const isTidied = head === "" && args[0] === "format";
      expect(folder.read("src/A.res")).toBe(
        (head ?? "") + (isTidied ? source.replace("e<-1", "e < -1") : source),
      );
      expect(status).toBe(head === undefined ? 1 : 0);
      if (head === undefined)
        expect(output).toMatch(/Add one of these[^]*- `@@infix[^]*- `@@infix/);
    }
  });

  test("is not added where it could take over valid code beside the error", () => {
    const source = "let a = b<-1 ?? c\n";
    const folder = project(inSrc({ Ops: `${OR}@@infix!(("<-", "F.set"))\n`, A: source }));
    expect([folder.run(["format"]).status, folder.read("src/A.res")]).toEqual([1, source]);
  });

  test("is `|>` in a chain with a symbol, also where the layout is right already", () => {
    const source = `${OR}\nlet a = b ?? c |> f\n`;
    const folder = project(inSrc({ A: source }));
    const { status, output } = folder.run(["format", "--check"]);
    expect([status, output]).toEqual([1, expect.stringContaining("A.res:3:")]);
    folder.write(inSrc({ Ops: '@@infix(("|>", "F.apply"))\n' }));
    expect(folder.run(["format", "src/A.res"]).status).toBe(0);
    expect(folder.read("src/A.res")).toBe(source.replace(OR, `${OR}@@infix!(("|>", "F.apply"))\n`));
  });

  test("is never `|>` on ReScript 11, which has its own", () => {
    const files = { Ops: `${OR}@@infix(("|>", "F.apply"))\n`, A: "let a = b ?? c |> f(d)\n" };
    const folder = project(inSrc(files), { modules: "11.1" });
    expect([folder.run(["check", "--fix"]).status, folder.read("src/A.res")]).toEqual([
      0,
      `${OR}\n${files.A}`,
    ]);
  });

  test.each(VERSIONS)("is added by plain `rescript format` on %s", (modules) => {
    const folder = installedProject(inSrc({ Ops: LIST }), { modules });
    expect(folder.run(["enable"]).stdout).toMatch(/`npx rescript-infix suggest`\.\n$/);
    for (const args of [["src/A.res"], modules === "11.1" ? ["-all"] : []]) {
      folder.write(inSrc({ A: "let a = b??c" }));
      expect(folder.plain(["rescript", "format", ...args]).status).toBe(0);
      expect(folder.read("src/A.res")).toBe(`${OR}\nlet a = b ?? c\n`);
      folder.write(inSrc({ A: "let a = b <+> c" }));
      const { output } = folder.plain(["rescript", "format", ...args]);
      expect(output).toContain("`<+>` is not a declared operator here.");
    }
  });

  test("formatting a valid file reads no other", () => {
    const folder = project(
      inSrc({ Ops: LIST, A: `${OR}let a = b??c`, B: "let b=1", C: "let c = d ?? e" }),
    );
    folder.write({
      "spy.cjs": `const fs = require("fs"), read = fs.readFileSync;
        fs.readFileSync = (file, ...rest) => (/Ops/.test(file) && console.log("read"), read(file, ...rest));`,
    });
    const reads = (name) =>
      folder.run(["format", `src/${name}.res`], { env: { NODE_OPTIONS: "-r ./spy.cjs" } }).stdout;
    expect(["A", "B", "C"].map(reads)).toEqual(["", "", "read\n"]);
  });
});

test("`check --fix` writes marks and deletes unused annotations, without a compiler", () => {
  const source = `\ufeff${BIND}${ELSE}@@infix(("+-", "f"))\nlet a  =  b +- c\n`.replaceAll(
    "\n",
    "\r\n",
  );
  const folder = new Folder({
    "rescript.json": { sources: "src" },
    ...inSrc({ A: source, Ops: LIST }),
  });
  expect(folder.run(["check", "--fix", "--dry-run"]).stdout).toContain('@@infix!(("+-", "f"))');
  expect(folder.read("src/A.res")).toBe(source);
  expect(folder.run(["check", "--fix"])).toMatchObject({ status: 0, output: "Fixed 1 file.\n" });
  expect(sourcesOf(folder)).toEqual({
    A: '\ufeff@@infix!(("+-", "f"))\r\nlet a  =  b +- c\r\n',
    Ops: LIST,
  });
});

describe("one symbol with two groupings", () => {
  const minus = (options, name = "M.minus") =>
    `@@infix(("⊖", "${name}"${options}))\nlet a = 10 ⊖ 3 ⊖ 2\n`;
  const RIGHT = ', {associativity: "right"}';
  const warned = (folder) =>
    [...folder.run(["check"]).output.matchAll(/(\w+)\.res.*inconsistent-level/g)].map(
      ([, name]) => name,
    );

  test.each([
    ["both of two", { A: minus(""), B: minus(RIGHT) }, ["A", "B"]],
    ["the odd one", { A: minus(""), B: minus(RIGHT), C: minus("") }, ["B"]],
    [
      "all but the list's",
      { A: minus(""), B: minus(RIGHT), C: minus(""), Ops: minus(RIGHT).split("let")[0] },
      ["A", "C"],
    ],
    [
      "the function's own module",
      { A: minus(""), B: minus(""), M: `let minus = 1\n${minus(RIGHT, "minus")}` },
      ["M"],
    ],
    ["none for other functions", { A: minus(""), B: minus(RIGHT, "N.minus") }, []],
    [
      "none for another spelling of a level",
      { A: minus(""), B: minus(', {sameAs: "+", associativity: "left"}') },
      [],
    ],
  ])("warns %s", (_, files, wanted) => expect(warned(project(inSrc(files)))).toEqual(wanted));

  test("the hint's command mends it, and the build says nothing", () => {
    const folder = project(
      inSrc({ A: minus(""), B: minus(RIGHT), C: minus(""), M: "let minus = (a, b) => a - b\n" }),
    );
    expect(folder.run(["build"]).output).not.toMatch(/warning/i);
    const [, call] = /run `rescript-infix (.*)`/.exec(folder.run(["check"]).output);
    expect(
      folder.exec("sh", ["-c", `"$0" "$1" ${call}`, process.execPath, folder.command]).status,
    ).toBe(0);
    expect([warned(folder), folder.read("src/B.res")]).toEqual([
      [],
      minus("").replace("3 ⊖ 2", "(3 ⊖ 2)"),
    ]);
  });
});

describe.each(["12.2", "11.1"])("on ReScript %s", (modules) => {
  const SAMPLES = {
    A: `let name = user => user->Option.getWithDefault("anonymous")
let port = (text, parse) => text->Option.flatMap(parse)->Option.getWithDefault(80)

let size = text => text->Option.getWithDefault("")->String.length
`,
    B: "let twice = (x, f) => x->Option.flatMap(f)->Option.flatMap(f)\nlet one = x => x->Option.map(y => y)\n",
    P: `let pair = (f, a, b) => \\"<*>"(\\"<*"(\\"<$>"(f, a), b), a)
let other = (f, a, b) => \\"<*"(\\"<*>"(\\"<$>"(f, a), b), a)
`,
  };

  // `suggest` wants many places for each operator.
  const PLAIN = Object.fromEntries(
    Object.entries(SAMPLES).map(([name, text]) => [
      name,
      [1, 2, 3].map((copy) => text.replace(/^let \w+/gm, `$&${copy}`)).join("\n"),
    ]),
  );
  PLAIN.P = `let \\"<$>" = (f, x) => f(x)
let \\"<*>" = (f, x) => f(x)
let \\"<*" = (a, _) => a
${PLAIN.P}`;

  test("`suggest`, `add --from`, `change` and `remove --all` keep the program, and come back", () => {
    const config = modules === "12.2" && { "compiler-flags": ["-open Belt"] };
    const folder = project(inSrc(PLAIN), { modules, config });
    const javaScript = () => {
      expect(folder.run(["build"])).toMatchObject({
        status: 0,
        output: expect.not.stringContaining("infix"),
      });
      return Object.keys(PLAIN).map((name) => folder.read(`src/${name}.res.mjs`));
    };
    const wanted = javaScript();
    const { stdout } = folder.run(["suggest"]);
    expect(sourcesOf(folder)).toEqual(PLAIN);
    expect(stdout).toMatch(
      /^\/\/ 9 calls in 2 files, such as src\/\w.res:\d\n\/\/ +before: .*flatMap.*\n\/\/ +after: .*>>=.*\n@@infix/,
    );
    folder.write(inSrc({ Operators: stdout }));
    expect(folder.run(["add", "--from", "src/Operators.res"]).stdout).toMatch(
      /^Converted 33 calls in 3 files/,
    );
    const converted = sourcesOf(folder);
    expect(converted.P).toContain("f <$> a <* b <*> a\n");
    expect(converted.Operators).toBe(stdout);
    const listed = JSON.parse(folder.run(["list", "--json"]).stdout);
    const promised = [...stdout.matchAll(/^\/\/ (\d+) calls[^]*?^@@infix\(\(\s*"(.*?)"/gm)];
    expect(Object.fromEntries(listed.map(({ symbol, uses }) => [symbol, uses]))).toEqual(
      Object.fromEntries(promised.map(([, count, symbol]) => [symbol, Number(count)])),
    );
    expect([
      folder.run(["format", "--check"]).output,
      folder.run(["check"]).output,
      javaScript(),
    ]).toEqual(["", "", wanted]);

    expect(
      folder.run(["change", "??", "--symbol", "+-", "--same-as", "*", "--associativity", "left"])
        .status,
    ).toBe(0);
    expect([folder.read("src/A.res"), javaScript()]).toEqual([
      expect.stringContaining("(text >>= parse) +- 80"),
      wanted,
    ]);
    folder.run([
      "change",
      "+-",
      "--symbol",
      "??",
      "--looser-than",
      "||",
      "--associativity",
      "right",
    ]);
    expect(sourcesOf(folder)).toEqual(converted);

    expect(folder.run(["remove", "--all", "--dry-run"]).stdout).toContain("+++ /dev/null");
    expect(folder.run(["remove", "--all"]).stdout).toContain(
      "Deleted the list of operators, src/Operators.res.",
    );
    expect(sourcesOf(folder)).toEqual(PLAIN);
  });
});

test("at a terminal, `suggest` never advises writing over a list", () => {
  const folder = project(inSrc({ A: "let a = b->Option.getOr(c)\n".repeat(5) }));
  const command = `"${process.execPath}" "${COMMAND}" suggest`;
  // The `script` of macOS takes its command last, and refuses a socket as its input.
  const args =
    process.platform === "darwin"
      ? ["-q", "/dev/null", "sh", "-c", command]
      : ["-qec", command, "/dev/null"];
  const advice = () => folder.exec("script", args, { stdio: ["ignore", "pipe", "pipe"] }).output;
  expect(advice()).toMatch(/run `rescript-infix suggest --write`[^>]*$/);
});

describe("`add` with a symbol alone", () => {
  const calls = (name) => `let a = b->${name}(c)\n`;

  test("takes the recipe, in each file's spelling, also when run again", () => {
    const folder = project(
      inSrc({ A: calls("Option.getOr"), B: calls("Belt.Option.getWithDefault") }),
    );
    const options = '{looserThan: "||", associativity: "right", stopAt: "Some(v)"}';
    for (const args of [["src/A.res"], ["src"]])
      expect(folder.run(["add", "??", ...args]).status).toBe(0);
    expect(sourcesOf(folder)).toEqual({
      A: `@@infix(("??", "Option.getOr", ${options}))\n\nlet a = b ?? c\n`,
      B: `@@infix((\n  "??",\n  "Belt.Option.getWithDefault",\n  ${options},\n))\n\nlet a = b ?? c\n`,
    });
  });

  test("prefers the project's declaration, and brings its anchor without converting that", () => {
    const folder = project(
      inSrc({ Ops: LIST, A: calls("Option.orElse") + calls("Option.flatMap") }),
    );
    expect(folder.run(["add", "<|>"]).status).toBe(0);
    expect(folder.read("src/A.res")).toBe(
      `${BIND}${ELSE}\nlet a = b <|> c\n${calls("Option.flatMap")}`,
    );
  });

  test("a function may have a folder's name, and an unknown symbol needs a function", () => {
    const folder = project(inSrc({ A: calls("src") }));
    expect(folder.run(["add", "⊕"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("name its function"),
    });
    expect([folder.run(["add", "⊕", "src"]).status, folder.read("src/A.res")]).toEqual([
      0,
      '@@infix(("⊕", "src"))\n\nlet a = b ⊕ c\n',
    ]);
  });
});

test("`add --from` skips only the operator that a file cannot take, and writes no unused one", () => {
  const own = '@@infix((">>=", "Result.flatMap"))\n';
  const rest = "let a = b >>= c\nlet d = e->Option.flatMap(f)\nlet k = l->Option.map(m)->n\n";
  const folder = project(
    inSrc({
      Ops: `${OR}${BIND}@@infix(("<&>", "Option.map"))\n`,
      A: `${own}${rest}let g = h->Option.getOr(i)\n`,
    }),
  );
  expect(folder.run(["add", "--from", "src/Ops.res"]).stderr).toMatch(
    /A.res:1:1: `>>=` is declared here.*That operator is skipped/,
  );
  expect(folder.read("src/A.res")).toBe(`${own}${OR}${rest}let g = h ?? i\n`);
  folder.write({ "Bad.res": '@@infix(("⊕"))' });
  expect(folder.run(["add", "--from", "Bad.res"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Bad.res:1:1"),
  });
});

describe("`change`", () => {
  const plus = (options = "") => `@@infix(("⊕", "plus"${options && `, {${options}}`}))\n`;
  const TIMES = '@@infix(("⊗", "times", {sameAs: "*"}))\n';

  test.each([
    [
      "--same-as=*",
      `${plus('sameAs: "+"')}let a = b ⊕ c * d\n`,
      `${plus('sameAs: "*"')}let a = b ⊕ (c * d)\n`,
      "--same-as=+",
    ],
    [
      "--associativity=right",
      `${plus()}let a = b ⊕ c ⊕ d\nlet e = f ⊕ (g ⊕ h)\n`,
      `${plus('associativity: "right"')}let a = (b ⊕ c) ⊕ d\nlet e = f ⊕ g ⊕ h\n`,
      "--associativity=left",
    ],
    [
      "--associativity=right",
      '@@infix(("⊕", "C"))\nlet f = (a ⊕ b ⊕ c) => a\n',
      '@@infix(("⊕", "C", {associativity: "right"}))\nlet f = ((a ⊕ b) ⊕ c) => a\n',
      "--associativity=left",
    ],
    [
      "--same-as=->",
      `${plus('sameAs: "+"')}let f = async () => await a ⊕ b\n`,
      `${plus('sameAs: "->"')}let f = async () => (await a) ⊕ b\n`,
    ],
    [
      "--same-as=+",
      `${plus('sameAs: "->"')}let f = async () => await a ⊕ b\n`,
      `${plus('sameAs: "+"')}let f = async () => await (a ⊕ b)\n`,
    ],
    [
      "--looser-than=⊗",
      `${plus()}${TIMES}let a = b ⊕ c ⊗ d\n`,
      `${TIMES}${plus('looserThan: "⊗"')}let a = b ⊕ c ⊗ d\n`,
    ],
    [
      "--same-as=>>=",
      `${plus('sameAs: "+"')}let a = b ⊕ c\n`,
      `${BIND}${plus('sameAs: ">>="')}let a = b ⊕ c\n`,
      "--same-as=+",
    ],
    [
      "--same-as=**",
      `${plus('sameAs: "+"')}@@infix(("⊖", "minus", {sameAs: "⊕"}))\nlet a = b ⊖ c * d\n`,
      `${plus('sameAs: "**"')}@@infix(("⊖", "minus", {sameAs: "⊕"}))\nlet a = b ⊖ (c * d)\n`,
      "--same-as=+",
    ],
  ])("%s in %j", async (flag, before, after, back) => {
    const folder = project(inSrc({ A: before, Ops: BIND }));
    expect([folder.run(["change", "⊕", flag]).status, folder.read("src/A.res")]).toEqual([
      0,
      after,
    ]);
    const [wanted, found] = await Promise.all(
      [before, after].map((text) => expandedTreeOf(rewrite(text).code)),
    );
    expect(found).toBe(wanted ?? "a tree");
    if (back)
      expect([folder.run(["change", "⊕", back]).status, folder.read("src/A.res")]).toEqual([
        0,
        before,
      ]);
  });

  test("a new symbol keeps the level of a replaced built-in, and others' levels follow it", () => {
    const before =
      '@@infix!(("*", "times"))\n@@infix(("⊘", "over", {sameAs: "*"}))\nlet a = b + c * d ⊘ e\n';
    const folder = project(inSrc({ A: before }));
    folder.run(["change", "*", "--symbol", "⊗"]);
    expect(folder.read("src/A.res")).toBe(
      `${TIMES}@@infix(("⊘", "over", {sameAs: "⊗"}))\nlet a = b + c ⊗ d ⊘ e\n`,
    );
    folder.run(["change", "⊗", "--symbol", "*"]);
    expect(folder.read("src/A.res")).toBe(before);
  });

  test.each([
    [["--symbol", "+"], /would change the program/],
    [["--symbol", "⊗"], /already declared here/],
    [["--same-as", "⊙"], /neither a built-in operator nor a symbol in scope/],
  ])("%j is refused, with a place", (flags, message) => {
    const source = `${plus()}${TIMES}let a = (b ⊕ c) + d ⊗ e\n`;
    const folder = project(inSrc({ A: source }));
    const { status, stderr } = folder.run(["change", "⊕", ...flags]);
    expect([status, folder.read("src/A.res")]).toEqual([1, source]);
    expect(stderr).toMatch(message);
    expect(stderr).toMatch(/A\.res:\d+:\d+/);
  });
});

describe("in a workspace where one symbol has two functions", () => {
  const using = (name) => `@@infix(("⊕", "${name}"))\n\nlet a = b ⊕ c\n`;
  const workspace = () => {
    const folder = installedProject(
      {
        ...inSrc({ A: using("Maths.Vec.add"), B: using("Array.concat") }),
        "maths/rescript.json": { name: "maths", namespace: true, sources: "src" },
        "maths/src/Vec.res": `let add = (a, b) => a + b\n${using("add")}`,
      },
      { config: { dependencies: ["maths"] } },
    );
    fs.symlinkSync("../maths", folder.path("node_modules/maths"));
    return folder;
  };

  test("`list` shows both", () =>
    expect(workspace().run(["list"]).stdout)
      .toBe(`Symbol  Function       Level                Files  Uses
⊕       Maths.Vec.add  level of \`++\`, left  2      2     one of several meanings: src/A.res, maths/src/Vec.res
⊕       Array.concat   level of \`++\`, left  1      1     one of several meanings: src/B.res
`));

  test.each([[["remove", "⊕"]], [["change", "⊕", "--symbol", "⊞"]]])(
    "%j picks one with --function",
    (args) => {
      const folder = workspace();
      expect(folder.run([...args, "--function", "Maths.Vec.add"]).stdout).toMatch(
        /2 uses in 2 files/,
      );
      expect(
        ["src/A", "src/B", "maths/src/Vec"].map((name) => folder.read(`${name}.res`).includes("⊕")),
      ).toEqual([false, true, false]);
    },
  );
});

test("`remove --all` keeps a list that is opened, and any list while a file keeps its operators", () => {
  const folder = project(
    inSrc({ Ops: LIST, More: OR, A: `open Ops\n${OR}let a = b ?? c\n`, B: `${OR}let a = b ??` }),
  );
  expect([folder.run(["remove", "--all"]).status, folder.has("src/More.res")]).toEqual([1, true]);
  fs.rmSync(folder.path("src/B.res"));
  expect(folder.run(["remove", "--all"]).status).toBe(0);
  expect(sourcesOf(folder)).toEqual({
    Ops: expect.stringMatching(/^\/\/ Ours\s*$/),
    A: "open Ops\nlet a = b->Option.getOr(c)\n",
  });
});

test.each([
  ["remove", "--all"],
  ["remove", "??"],
  ["change", "??", "--symbol", "|?"],
])("`%s %s` changes nothing while a file lacks its annotation", (...args) => {
  const files = { A: `${OR}\nlet a = b ?? c\n`, New: "let n = b ?? c\n", Plain: 'let p = "??"\n' };
  const folder = project(inSrc({ Ops: OR, ...files }));
  const { status, output } = folder.run(args);
  expect([status, output.match(/\w+\.res:\d+:\d+/g)]).toEqual([1, ["New.res:1:11"]]);
  expect(output).toContain(OR.trim());
  expect(sourcesOf(folder)).toEqual({ Ops: OR, ...files });
  expect([folder.run(["format"]).status, folder.run(args).status]).toEqual([0, 0]);
  expect(folder.read("src/New.res")).not.toContain("??");
});

test("the library lists one source's operators", () => {
  const source = `${OR}let a = b ?? c`;
  expect(list(source)).toEqual([
    {
      symbol: "??",
      function: "Option.getOr",
      form: "infix",
      associativity: "right",
      level: "binding just looser than `||`",
      lazyRight: false,
      annotation: rangeOf(source, OR.trim()),
      uses: [rangeOf(source, "?? c", 2)],
    },
  ]);
});
