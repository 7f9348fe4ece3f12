// `rescript-tools migrate` on files with operators, against the official tool on their plain calls.
import { describe, expect, test } from "vitest";
import { rewrite } from "../../src/index.ts";
import { expandedTreeOf } from "../support/compiler.js";
import { installedProject } from "../support/project.js";

const BEFORE = `/** A default. */
@@infix(("??", "Option.getOr", {looserThan: "||"})) // why
@@infix!(("++", "Js.Array2.concat"))
@@infix(("↓", "Js.Array2.sliceFrom"))
@@infix(("π", "Js.Math._PI", {form: "constant"}))
@@infix(("√", "Js.Math.sqrt", {form: "prefix"}))
@@infix(("∷", "Cons", {associativity: "right"}))
type rec t = Nil | Cons(int, t)

let d: Js.Dict.t<int> = Js.Dict.empty()
let n =
  d
  ->Js.Dict.get("é😀") // may be missing
  ?? Js.Array2.length([1] ++ [2])
let rest = [1, 2] ↓ 1
let r = √π +. Js.Math.abs_float(1.)
let f = xs => {
  @@infix(("<|>", "Option.orElse"))
  xs->Js.Array2.map(_ ?? 0)->Array.get(0) <|> None
}
let first = l =>
  switch l {
  | a ∷ _ => a
  | Nil => 0
  }
`;

const AFTER = [
  ["Js.Array2.concat", "Array.concat"],
  ['@@infix(("↓", "Js.Array2.sliceFrom"))\n', ""],
  ["[1, 2] ↓ 1", "[1, 2]->Array.slice(~start=1)"],
  ["Js.Math._PI", "Math.Constants.pi"],
  ["Js.Math.sqrt", "Math.sqrt"],
  ["Js.Dict.t<int> = Js.Dict.empty", "dict<int> = Dict.make"],
  ["Js.Dict.get", "Dict.get"],
  ["Js.Array2.length", "Array.length"],
  ["Js.Math.abs_float", "Math.abs"],
  ["Js.Array2.map", "Array.map"],
].reduce((text, [old, now]) => text.replace(old, now), BEFORE);

function built(files, options) {
  const folder = installedProject(files, options);
  expect([folder.run(["enable"]).status, folder.plain(["rescript"]).status]).toEqual([0, 0]);
  folder.tool = (...args) => folder.plain(["rescript-tools", ...args]);
  return folder;
}

describe.each([
  ["12.2", {}],
  ["12.3", { namespace: true }],
])("on ReScript %s with %j", (modules, config) => {
  test("a use that is a `switch` stays one, whatever becomes of the function", () => {
    const source = (target) => `@@infix(("??", "${target}", {stopAt: "Some(v)"}))

let a = None ?? 1
let b = None ?? Js.Array2.length([1])
`;
    const folder = built(
      {
        "src/A.res": source("Js.Option.getWithDefault").replace("a = None ?? 1", "a = 1"),
        "src/B.res": source("Option.getOr"),
      },
      { modules, config },
    );
    const before = ["A", "B"].map((name) => folder.read(`src/${name}.res`));
    expect(folder.tool("migrate-all", ".").status).toBe(0);
    expect(["A", "B"].map((name) => folder.read(`src/${name}.res`))).toEqual(
      before.map((text) => text.replace("Js.Array2.length", "Array.length")),
    );
  });

  test("operators stay, annotations follow, and the program is the official tool's", async () => {
    const untouched = '@@infix(("??", "Option.getOr"))\nlet a  = None ?? 1\n';
    const folder = built(
      { "src/A.res": BEFORE, "src/Plain.res": rewrite(BEFORE).code, "src/B.res": untouched },
      { modules, config },
    );
    expect([
      folder.tool("migrate", "src/A.res", "--stdout").stdout,
      folder.read("src/A.res"),
    ]).toEqual([AFTER, BEFORE]);

    const { status, stdout, stderr } = folder.tool("migrate-all", ".");
    expect([status, stdout]).toEqual([
      0,
      "Migration summary: migrated 2, unchanged 1, failed 0, total 3\n",
    ]);
    expect(stderr).toMatch(
      /A\.res:3:1: `\+\+` now stands for `Array.concat`[^]*A\.res:4:1: The uses of `↓` became calls/,
    );
    expect([folder.read("src/A.res"), folder.read("src/B.res")]).toEqual([AFTER, untouched]);
    expect(await expandedTreeOf(rewrite(AFTER).code.replace("/* A default. */", ""))).toBe(
      await expandedTreeOf(folder.read("src/Plain.res")),
    );
    expect(folder.plain(["rescript"])).toMatchObject({
      status: 0,
      output: expect.not.stringContaining("deprecated"),
    });
  });
});

test("an annotation that serves a deprecated function and another one stays for the other", () => {
  const source = `@@infix(("⊕", "concat"))
open Js.Array2
let a = [1] ⊕ [2]
let concat = (a, b) => a + b
let b = 1 ⊕ 2
`;
  const folder = built({ "src/A.res": source });
  expect(folder.tool("migrate", "src/A.res").stdout).toBe("A.res: File migrated successfully\n");
  expect(folder.read("src/A.res")).toBe(source.replace("[1] ⊕ [2]", "[1]->Array.concat([2])"));
});

test("an interface, and a file with CRLF, are migrated", () => {
  const head = '@@infix(("??", "Option.getOr"))\n';
  const folder = built({
    "src/A.res": `${head}let d = None ?? Js.Dict.fromArray([("a", 1)])\n`.replaceAll("\n", "\r\n"),
    "src/A.resi": `${head}let d: Js.Dict.t<int>\n`,
  });
  expect(folder.tool("migrate-all", ".").status).toBe(0);
  expect([folder.read("src/A.res"), folder.read("src/A.resi")]).toEqual([
    `${head}let d = None ?? Dict.fromArray([("a", 1)])\n`.replaceAll("\n", "\r\n"),
    `${head}let d: dict<int>\n`,
  ]);
});

test.each([
  ["was edited after the build", `// New.\n${BEFORE}`, /Build, and migrate again/],
  ["has an error", `${BEFORE}let x = 1 ⊘ 2\n`, /A\.res:\d+:11[^]*not a declared operator/],
])("a file that %s is left, with the reason", (_, source, reason) => {
  const folder = built({ "src/A.res": BEFORE });
  folder.write({ "src/A.res": source });
  // ReScript's own script exits with 0 whatever the program does, so only the message tells.
  expect(folder.tool("migrate", "src/A.res").stderr).toMatch(reason);
  expect(folder.read("src/A.res")).toBe(source);
});
