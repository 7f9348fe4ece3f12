import { describe, expect, test } from "vitest";
import { project } from "../support/project.js";

const ADD = ["add", "??", "Option.getOr", "--looser-than", "||"];
const ANNOTATION = '@@infix(("??", "Option.getOr", {looserThan: "||"}))\n';
const [PLAIN, SHORT] = ["let a = b->Option.getOr(0)\n", "let a = b ?? 0\n"];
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
        stderr: "",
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
  expect(folder.run(["add", ...args])).toMatchObject({ status: 0, stderr: "" });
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
