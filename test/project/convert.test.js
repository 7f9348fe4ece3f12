import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { COUNTING, MISPRINTING, project } from "../support/project.js";

const ADD = ["add", "??", "Option.getOr", "--looser-than", "||"];
const ANNOTATION = '@@infix(("??", "Option.getOr", {looserThan: "||"}))\n';
const [PLAIN, SHORT] = ["let a = b->Option.getOr(0)\n", "let a = b ?? 0\n"];
const OFF = expect.stringMatching(/^Operators are off.*\n$/);
const OTHER = '@@infix(("⊕", "plus"))\n';

describe("add and remove", () => {
  const CASES = [
    [PLAIN, `${ANNOTATION}\n${SHORT}`],
    [`// About a\n${PLAIN}`, `${ANNOTATION}\n// About a\n${SHORT}`],
    [
      `/* Licence */\n\n// About a\n${PLAIN}`,
      `/* Licence */\n\n${ANNOTATION}\n// About a\n${SHORT}`,
    ],
    [`/** About a */\n${PLAIN}`, `${ANNOTATION}\n/** About a */\n${SHORT}`],
    [`/*** About all */\n\n${PLAIN}`, `/*** About all */\n\n${ANNOTATION}\n${SHORT}`],
    [
      `@@directive("'use client'")\n${PLAIN}`,
      `@@directive("'use client'")\n${ANNOTATION}\n${SHORT}`,
    ],
    [
      `open B\n${OTHER}\n${PLAIN}let c = 1 ⊕ 2\n`,
      `open B\n${OTHER}${ANNOTATION}\n${SHORT}let c = 1 ⊕ 2\n`,
    ],
    [PLAIN.replace("\n", "\r\n"), `${ANNOTATION}\n${SHORT}`.replaceAll("\n", "\r\n")],
    ...["let  untidy=1", "let  a = b->Option.getOr(0)->f", "// Option.getOr(a, b)"].map((text) => [
      text,
      text,
    ]),
  ];
  const names = CASES.map((_, index) => `src/F${index}.res`);
  const files = Object.fromEntries(names.map((name, index) => [name, CASES[index][0]]));

  test.each(["12.2", "11.1"])(
    "convert a project, and bring back its bytes, on ReScript %s",
    (modules) => {
      const folder = project(files, { modules });
      expect(folder.run(ADD)).toMatchObject({
        status: 0,
        stderr: OFF,
        stdout:
          "Converted 8 calls in 8 files.\nLeft 1 call:\n" +
          "  1 that would need parentheses in a pipeline, or before a field, index or call\n",
      });
      expect(names.map(folder.read)).toEqual(CASES.map(([, added]) => added));
      expect(folder.run(["remove", "??"])).toMatchObject({
        status: 0,
        stdout: "Converted 8 uses in 8 files.\n",
      });
      expect(names.map(folder.read)).toEqual(CASES.map(([plain]) => plain));
    },
  );

  test("--dry-run prints a diff that applies, and writes nothing", () => {
    const folder = project(files);
    const { status, stdout, stderr } = folder.run([...ADD, "--dry-run"]);
    expect([status, stderr.split("\n")[0]]).toEqual([0, "Would convert 8 calls in 8 files."]);
    expect(names.map(folder.read)).toEqual(CASES.map(([plain]) => plain));
    expect(folder.exec("git", ["apply"], { input: stdout })).toMatchObject({ status: 0 });
    expect(names.map(folder.read)).toEqual(CASES.map(([, added]) => added));
  });

  test("a second run finishes the job, and then has nothing to do", () => {
    const folder = project({ "src/A.res": `${ANNOTATION}\n${SHORT}${PLAIN}`, "src/B.res": PLAIN });
    expect(folder.run([...ADD, "src/B.res"]).stdout).toBe("Converted 1 call in 1 file.\n");
    expect(folder.run(ADD).stdout).toBe("Converted 1 call in 1 file.\n");
    expect(folder.read("src/A.res")).toBe(`${ANNOTATION}\n${SHORT}${SHORT}`);
    expect(folder.run(ADD).status).toBe(1);
  });
});

test("an annotation inside a module gets another only for calls outside it", () => {
  const inner = (body) => `module M = {\n  ${ANNOTATION}  ${body}}\n`;
  const staying = "let c = d->Option.getOr(0)->f\n";
  const folder = project({
    "src/A.res": inner(PLAIN) + PLAIN,
    "src/B.res": inner(PLAIN) + staying,
  });
  expect(folder.run(ADD).status).toBe(0);
  expect(["src/A.res", "src/B.res"].map(folder.read)).toEqual([
    `${ANNOTATION}\n${inner(SHORT)}${SHORT}`,
    inner(SHORT) + staying,
  ]);
});

test("remove --calls writes calls", () => {
  const folder = project({ "src/A.res": `${ANNOTATION}\n${SHORT}` });
  expect(folder.run(["remove", "??", "--calls"]).status).toBe(0);
  expect(folder.read("src/A.res")).toBe("let a = Option.getOr(b, 0)\n");
});

test.each([
  [
    ["⊕", "f", "--same-as", "*", "--associativity", "left", "--lazy-right"],
    "f(a, () => b)",
    '(("⊕", "f", {associativity: "left", sameAs: "*", lazyRight: true}))',
    "a ⊕ b",
  ],
  [["⊕", "f", "--tighter-than", "+"], "f(a, b)", '(("⊕", "f", {tighterThan: "+"}))', "a ⊕ b"],
  [["√", "f", "--form", "prefix"], "f(a)", '(("√", "f", {form: "prefix"}))', "√a"],
  [["+-", "f"], "f(a, b)", '!(("+-", "f"))', "a +- b"],
  [["--", "-->", "f"], "f(a, b)", '(("-->", "f"))', "a --> b"],
  [["\\/", '\\"a b"'], '\\"a b"(a, b)', '(("\\\\/", "\\\\\\"a b\\""))', "a \\/ b"],
])("add %j writes its annotation", (args, call, annotation, use) => {
  const folder = project({ "src/A.res": `let x = ${call}\n` });
  expect(folder.run(["add", ...args])).toMatchObject({ status: 0, stderr: OFF });
  expect(folder.read("src/A.res")).toBe(`@@infix${annotation}\n\nlet x = ${use}\n`);
});

test.each([
  [
    ["add", "??", "Option.getOrr"],
    1,
    "Nothing to convert. No call of `Option.getOrr` is in the 1 file searched.",
  ],
  [["remove", "⊕"], 1, "Nothing to convert. No annotation of `⊕` is in the 1 file searched."],
  [["add", '"', "Option.getOr"], 2, "symbol"],
  [["add", "??", 'f"))\nlet x = 1 //'], 2, "name"],
  [["add", "??", "f", "--associativity", "up"], 2, "`associativity` must be"],
  [["add", "??", "f", "--same-as", "+", "--looser-than", "+"], 2, "looserThan"],
  [["add", "??", "f", "--form", "prefix"], 2, "ASCII"],
])("%j changes nothing, and says why", (args, status, message) => {
  const folder = project({ "src/A.res": PLAIN });
  const outcome = folder.run(args);
  expect([outcome.status, folder.read("src/A.res")]).toEqual([status, PLAIN]);
  expect(outcome.output).toContain(message);
});

test("files and calls that cannot be converted are named, and do not stop the rest", () => {
  const files = {
    "src/Rival.res": '// One\n@@infix(("+", "other"))\nlet a = plus(1, 2) + 3\n',
    "src/Sum.res": "let a = plus(1, 2)\nlet b = 3 + 4\n",
    "src/Broken.res": "let a = plus(1, 2)\nlet b = (\n",
  };
  const folder = project({ ...files, "src/Good.res": "let a = plus(1, 2)\n" });
  const { status, stdout, stderr } = folder.run(["add", "+", "plus"]);
  expect([status, stdout]).toEqual([
    1,
    "Converted 1 call in 1 file.\nSkipped 2 files, named above.\nCould not convert 1 file, named above.\n",
  ]);
  expect(Object.keys(files).map(folder.read)).toEqual(Object.values(files));
  for (const place of [
    "Rival.res:2:1: `+` is declared here with another function",
    "Sum.res:2:11: `+` has another meaning",
    "Broken.res:",
  ])
    expect(stderr).toContain(place);
});

test("one call that the compiler would read differently is left and named", () => {
  // An extension sees its payload as written, so there a pipe is not a call.
  const folder = project({ "src/A.res": "let a = b->plus(1)\nlet c = %ext(d->plus(2))\n" });
  const { status, stderr } = folder.run(["add", "⊕", "plus"]);
  expect([status, stderr]).toEqual([0, expect.stringContaining("A.res:2:17: This call stays")]);
  expect(folder.read("src/A.res")).toContain("let a = b ⊕ 1\nlet c = %ext(d->plus(2))\n");
});

test("every such call is found in a few runs of the compiler, however many there are", () => {
  const lines = Array.from({ length: 400 }, (_, index) =>
    index % 10 ? "b->plus(1)" : "%ext(d->plus(plus(e, 2)))",
  );
  const folder = project({
    "src/A.res": `let f = () => {\n${lines.map((line) => `  let v = ${line}\n`).join("")}  v\n}\n`,
  });
  const env = folder.compilerScript(COUNTING);
  expect(folder.run(["add", "⊕", "plus"], { env }).stdout).toMatch(
    /^Converted 400 calls in 1 file.\nLeft 40 calls/,
  );
  expect(folder.read("runs").length).toBeLessThan(25);
});

test("a call stays if the result could not be formatted, and the others are converted", () => {
  const folder = project({ "src/A.res": "let a = plus(1, 2)\nlet b = plus(#wrong, 3)\n" });
  const env = folder.compilerScript(MISPRINTING);
  expect(folder.run(["add", "⊕", "plus"], { env }).stderr).toContain("A.res:2:9: This call stays");
  expect(folder.read("src/A.res")).toContain("let a = 1 ⊕ 2\nlet b = plus(#wrong, 3)\n");
});

test("a statement that would begin with a regular expression stays a call", () => {
  const body = "let f = s => {\n  log(s)\n  RegExp.test(/a/, s)\n}\n";
  const folder = project({ "src/A.res": `${body}let g = s => RegExp.test(/b/, s)\n` });
  expect(folder.run(["add", "=~", "RegExp.test"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("1 that would begin a statement with `/`"),
  });
  expect(folder.read("src/A.res")).toContain(`${body}let g = s => /b/ =~ s\n`);
});

test.each([
  ["++", "3:33: The annotation would change how `⊖` groups"],
  ["|>", "3:33: The annotation would change how `⊖` groups"],
])("`add %s` skips a file where it would change another operator's level", (symbol, message) => {
  const source = `let s = join(a, b)\n\n@@infix(("⊖", "minus", {sameAs: "${symbol}"}))\nlog(10 ⊖ 3 ⊖ 2)\n`;
  const folder = project({ "src/A.res": source });
  expect(folder.run(["add", symbol, "join", "--associativity", "right"]).stderr).toContain(message);
  expect(folder.read("src/A.res")).toBe(source);
});

test("a built-in that is replaced at its own level can be added and removed above a `sameAs`", () => {
  const source = 'let s = a->join(b)\n\n@@infix(("⊖", "minus", {sameAs: "++"}))\nlog(10 ⊖ 3 ⊖ 2)\n';
  const folder = project({ "src/A.res": source });
  expect([folder.run(["add", "++", "join"]).status, folder.run(["remove", "++"]).status]).toEqual([
    0, 0,
  ]);
  expect(folder.read("src/A.res")).toBe(source);
});

describe("a file with `let?`", () => {
  const body = (value) => `let f = x => {\n  let? Some(a) = x\n  Some(${value})\n}\n`;
  const source = body("a->Option.getOr(1)");

  test.each([
    { "experimental-features": { LetUnwrap: true } },
    { "compiler-flags": ["-enable-experimental LetUnwrap"] },
  ])("is converted there and back with %j", (config) => {
    const folder = project({ "src/A.res": source }, { config });
    expect(folder.run(ADD).status).toBe(0);
    expect(folder.read("src/A.res")).toBe(`${ANNOTATION}\n${body("a ?? 1")}`);
    expect([folder.run(["remove", "??"]).status, folder.read("src/A.res")]).toEqual([0, source]);
  });

  test("gets the compiler's own error where the feature is off", () => {
    expect(project({ "src/A.res": source }).run(ADD).output).toMatch(/A\.res:2:[^]*LetUnwrap/);
  });
});

describe("the file itself", () => {
  const ADDED = `${ANNOTATION}\n${SHORT}`;

  test.each([
    ["UTF-8", (text) => Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16BE", (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
  ])("keeps its byte-order mark and %s", (_, encode) => {
    const folder = project({ "src/A.res": encode(PLAIN) });
    const after = (args) => [folder.run(args).status, fs.readFileSync(folder.path("src/A.res"))];
    expect(after(ADD)).toEqual([0, encode(ADDED)]);
    expect(after(["remove", "??"])).toEqual([0, encode(PLAIN)]);
  });

  test("takes the diff of a dry run, with a mark and under two names", () => {
    const folder = project({ "src/B.res": `\ufeff${PLAIN}` });
    fs.symlinkSync("B.res", folder.path("src/A.res"));
    const input = folder.run([...ADD, "--dry-run"]).stdout;
    expect(folder.exec("git", ["apply"], { input })).toMatchObject({ status: 0 });
    expect(folder.read("src/A.res")).toBe(`\ufeff${ADDED}`);
  });

  test.each([
    ["symbolic", fs.symlinkSync],
    ["hard", fs.linkSync],
  ])("is changed once, and stays one file, behind a %s link", (_, link) => {
    const folder = project({ "src/A.res": PLAIN.replace(" = ", "   =   ") });
    for (const name of ["src/B.res", "Outside.res"])
      link(folder.path("src/A.res"), folder.path(name));
    for (const [args, text] of [
      [["format"], PLAIN],
      [ADD, ADDED],
      [["remove", "??"], PLAIN],
      [ADD, ADDED],
      [["rewrite", "--write", "src"], "\n\nlet a = Option.getOr(b, 0)\n"],
    ]) {
      expect(folder.run(args)).toMatchObject({ status: 0, stderr: args === ADD ? OFF : "" });
      expect(["src/A.res", "src/B.res", "Outside.res"].map(folder.read)).toEqual([
        text,
        text,
        text,
      ]);
    }
  });
});
