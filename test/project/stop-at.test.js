// `add`, `remove`, `change` and `suggest` with `stopAt`. The compiler's JavaScript is the judge.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { conversionsAt } from "../../src/convert/actions.ts";
import { Document } from "../../src/document/document.ts";
import { rewrite } from "../../src/index.ts";
import { applyEdits } from "../../src/text/edits.ts";
import { inSrc, project, sourcesOf } from "../support/project.js";

const OPTIONS = 'looserThan: "||", associativity: "right"';
const EAGER = `@@infix(("??", "Option.getOr", {${OPTIONS}}))\n`;
const STOPPING = EAGER.replace("}", ', stopAt: "Some(v)"}');

const or = (subject, cases) => `switch ${subject} {\n| ${cases.join("\n| ")}\n}`;

/** Each is a function's body, with what `add` makes of it, if anything. */
const CASES = [
  ["a->getOr(0)", "a ?? 0"],
  ["getOr(a, b->getOr(n))", "a ?? b ?? n"],
  ["a->getOr(f())"],
  ["a->getOr(b->getOr(f()))"],
  ["a->getOr(g()->getOr(0))", "a->getOr(g() ?? 0)"],
  [or("a", ["Some(v) => v", "_ => f()"]), "a ?? f()"],
  [or("a", ["Some(found) => found", "None => n + 1"]), "a ?? (n + 1)"],
  [or("g()", ["None => f()", "Some(v) => v"]), "g() ?? f()"],
  [or("a", ["Some(n) => n", "None => await p"]), "a ?? await p"],
  [
    or("await Js.Promise.resolve(a)", ["Some(v) => v", "None => f()"]),
    "(await Js.Promise.resolve(a)) ?? f()",
  ],
  [
    or("n > 0 ? a : b", ["Some(v) => v", "None => n > 1 ? f() : 0"]),
    "(n > 0 ? a : b) ?? (n > 1 ? f() : 0)",
  ],
  [or("a", ["Some(v) => v", "None => (await p) + 1"]), "a ?? ((await p) + 1)"],
  [or("a", ["Some(v) => v", "None => raise(Not_found)"]), "a ?? raise(Not_found)"],
  [or("a", ["Some(v) => v", "None =>\nlet m = f()\nm * m"]), "a ?? { let m = f() m * m }"],
  [or("a", ["Some(v) => v", "None => /* why */ f()"]), "a ?? /* why */ f()"],
  [or("a", ["Some(v) => v", `None => ${or("b", ["Some(v) => v", "_ => f()"])}`]), "a ?? b ?? f()"],
  [`1 + ${or("a", ["Some(v) => v", "None => f()"])}`, "1 + (a ?? f())"],
  [
    or("a", ["Some(v) => v", "None => b->getOr(0)"]),
    "switch a { | Some(v) => v | None => b ?? 0 }",
  ],
  [or("a", ["Some(v) => v", "None => 0"])],
  [or("a", ["_ => f()", "Some(v) => v"])],
  [or("a", ["Some(v) => n", "None => f()"])],
  [or("a", ["Some(v) => v + 1", "None => f()"])],
  [or("a", ["Some(v) if v > 0 => v", "_ => f()"])],
  [or("a", ["Some(v) => v", "None if n > 0 => f()", "None => 0"])],
  [or("g()", ["Some(v) => v", "exception _ => f()"])],
  [or("Some(true)", ["Some(true) => true", "_ => f() > 0"])],
];

const flat = (text) => text.replace(/\s+/g, " ").trim();

describe.each([
  ["12.2", "Option.getOr"],
  ["11.1", "Belt.Option.getWithDefault"],
])("on ReScript %s", (modules, getOr) => {
  const spelt = (text) => text.replaceAll("getOr", getOr);
  const options = { modules, config: { "bsc-flags": [], warnings: { number: "-a" } } };
  const javaScriptOf = (folder) => {
    const { status, output } = folder.run(["build"]);
    expect(status, output).toBe(0);
    return Object.keys(sourcesOf(folder)).map((name) => folder.read(`src/${name}.res.mjs`));
  };

  test("`add` and `remove` keep the JavaScript beside raw code, externals and a type's own `None`", () => {
    const lazy = (fallback) => or("a", ["Some(x) => x", `None => ${fallback}`]);
    const files = {
      Raw: `%%raw("const v = 1")\nlet run = (a): int => ${lazy('%raw("v")')}\n`,
      Outside: spelt(`@val external href: string = "window.location.href"
let run = a => (a->getOr(href), ${lazy("href")})\n`),
      Own: `module M = {\ntype t = Some(int) | None | Pending\n}\nlet run = (a: M.t, f) => ${lazy("f()")}\n`,
    };
    const folder = project(inSrc(files), options);
    const wanted = javaScriptOf(folder);
    expect(folder.run(["add", "??", getOr, "--stop-at", "Some(v)"]).status).toBe(0);
    const { Raw, Outside, Own } = sourcesOf(folder);
    expect(Raw).toContain('a ?? %raw("v")');
    expect(Outside).toContain(spelt("(a->getOr(href), a ?? href)"));
    expect([Own, javaScriptOf(folder)]).toEqual([files.Own, wanted]);
    expect(folder.run(["remove", "--all"]).status).toBe(0);
    expect(sourcesOf(folder).Raw).toContain("| Some(v1) => v1");
    expect(javaScriptOf(folder)).toEqual(wanted);
  });

  test("`add` and `remove` leave the JavaScript as it was", () => {
    const head =
      "let run = async (a, b, n: int, p: promise<int>, f: unit => int, g: unit => option<int>) =>";
    const files = CASES.map(([body], index) => [`F${index}`, `${head}\n${spelt(body)}\n`]);
    const folder = project(inSrc(Object.fromEntries(files)), options);
    expect(folder.run(["format"]).status).toBe(0);
    const [plain, wanted] = [sourcesOf(folder), javaScriptOf(folder)];

    const { status, output } = folder.run(["add", "??"]);
    expect([status, output.split("\n").slice(0, 3)]).toEqual([
      0,
      [
        "Converted 5 calls and 13 switches in 16 files.",
        "Left 4 calls:",
        expect.stringMatching(/4 with a right operand that always runs/),
      ],
    ]);
    for (const [index, [, converted]] of CASES.entries()) {
      const text = folder.read(`src/F${index}.res`);
      if (!converted) expect(text).toBe(plain[`F${index}`]);
      else expect(flat(text.replace(/^[^]*option<int>,?\s*\) =>/, ""))).toBe(spelt(converted));
    }
    expect([javaScriptOf(folder), folder.run(["check"]).output]).toEqual([wanted, ""]);
    expect(folder.run(["add", "??"]).output).toMatch(/^Nothing was converted/);

    expect(folder.run(["remove", "??"]).status).toBe(0);
    expect([javaScriptOf(folder), folder.read("src/F5.res")]).toEqual([wanted, plain.F5]);
    expect(folder.read("src/F13.res")).toBe(plain.F13.replace("None", "_"));
  });

  test("only the name of the compiler's temporary variable follows the pattern's", () => {
    const A = `let run = (g, f) => ${or("g()", ["Some(found) => found", "None => f()"])}\n`;
    const folder = project(inSrc({ A }), options);
    const [before] = javaScriptOf(folder);
    expect([folder.run(["add", "??"]).status, before.includes("found")]).toEqual([0, true]);
    expect(javaScriptOf(folder)).toEqual([before.replaceAll("found", "v")]);
  });

  test("a project with switches alone gets a function that exists", () => {
    const A = `let run = (a, f) => ${or("a", ["Some(v) => v", "_ => f()"])}\n`.repeat(5);
    for (const commands of [
      [["add", "??"]],
      [
        ["suggest", "--write"],
        ["add", "--from", "src/Operators.res"],
      ],
    ]) {
      const folder = project(inSrc({ A }), options);
      for (const args of commands) expect(folder.run(args).status).toBe(0);
      expect(folder.read("src/A.res")).toMatch(new RegExp(`"${getOr}"[^]*a \\?\\? f\\(\\)`));
    }
  });

  test("other patterns are converted too", () => {
    const A = `let alt = (a, b) => a == None ? b : a
let first = (a, f) => ${or("a", ["None => f()", "Some(_) as found => found"])}
let value = (a, f) => ${or("a", ["Ok(found) => found", "_ => f()"])}
`;
    const folder = project(inSrc({ A }), options);
    const wanted = javaScriptOf(folder);
    folder.run(["add", "<|>", "alt", "--stop-at", "Some(_)"]);
    folder.run(["add", "|?", "Belt.Result.getWithDefault", "--stop-at", "Ok(v)"]);
    expect(folder.read("src/A.res")).toMatch(/a <\|> f\(\)\n.*a \|\? f\(\)\n/);
    expect(javaScriptOf(folder)).toEqual(wanted);
  });
});

test("a step stays a call before a call that must stay", () => {
  const A =
    "let x = a->Option.map(f)->Option.getOr(g())\nlet y = a->Option.map(f)->Option.getOr(0)\n";
  const folder = project({
    ...inSrc({ A }),
    "L.res": `${STOPPING}@@infix(("<&>", "Option.map"))\n`,
  });
  folder.run(["add", "--from", "L.res"]);
  expect(folder.read("src/A.res")).toContain(`${A.split("\n")[0]}\nlet y = a <&> f ?? 0\n`);
});

test("an `assert` gets parentheses only where more follows", () => {
  const asserting = or("a", ["Some(v) => v", "None => assert(false)"]);
  const folder = project(inSrc({ A: `let x = ${asserting}\nlet y = (${asserting}) + 1\n` }));
  expect(folder.run(["add", "??"]).stdout).toBe("Converted 2 switches in 1 file.\n");
  expect(folder.read("src/A.res")).toBe(
    `${STOPPING}\nlet x = a ?? assert(false)\nlet y = (a ?? assert(false)) + 1\n`,
  );
});

test("`--lazy-right` takes the place of the recipe's `stopAt`", () => {
  const folder = project(inSrc({ A: "let x = a->Option.getOr(() => f())\n" }));
  expect(folder.run(["add", "??", "--lazy-right"]).status).toBe(0);
  expect(folder.read("src/A.res")).toBe(
    `${EAGER.replace("}", ", lazyRight: true}")}\nlet x = a ?? f()\n`,
  );
});

test.each([
  ["‸Option.getOr(a, 0)", "Use ??", "a ?? 0"],
  ["‸Option.getOr(a, f())"],
  ["‸switch a {| None => f() | Some(x) => x}", "Use ??", "a ?? f()"],
  ["‸switch a {| Some(x) => x | _ => f(); 0}", "Use ??", "a ?? {f(); 0}"],
  ["‸switch a {| Some(x) => x | _ => assert(false)}", "Use ??", "a ?? assert(false)"],
  ["‸switch a {| Some(x) => x | _ => 0}"],
  ["a ?? b ‸?? 0", "Replace with a call", "Option.getOr(a, Option.getOr(b, 0))"],
  ["a ?? x => b ‸?? 0", "Replace with a call", "a ?? x => Option.getOr(b, 0)"],
  ["a ‸?? f()", "Replace with a switch", "switch a { | Some(v) => v | _ => f() }"],
  ["(a ‸?? f())->g", "Replace with a switch", "(switch a { | Some(v) => v | _ => f() })->g"],
])("the editor's action for %j is %s", (marked, title, wanted) => {
  const text = `${STOPPING}let x = ${marked}`;
  const source = text.replace("‸", "");
  const actions = conversionsAt(new Document(source), text.indexOf("‸"));
  expect(actions.map((one) => [one.title, applyEdits(source, one.edits)])).toEqual(
    title ? [[title, `${STOPPING}let x = ${wanted}`]] : [],
  );
});

describe("`change --stop-at`", () => {
  const BODY = "\nlet a = x ?? 0\nlet b = x ?? load(y ?? 1)\n";
  const change = (folder, ...more) => folder.run(["change", "??", "--stop-at", "Some(v)", ...more]);

  test("moves a project over, and names each operand that runs less often", () => {
    const folder = project(inSrc({ A: EAGER + BODY, B: STOPPING + BODY, Ops: STOPPING }));
    expect(folder.run(["check"]).output).toMatch(
      /is not lazy here, but stops at `Some\(v\)`[^]*--stop-at/,
    );
    const note =
      "src/A.res:4:11: `load(y ?? 1)` after `??` always ran, and now runs only if it is needed.\n";
    expect(change(folder, "--dry-run").stderr).toContain(note);
    expect(change(folder)).toMatchObject({ status: 0, stderr: note });
    expect(sourcesOf(folder)).toEqual({ A: STOPPING + BODY, B: STOPPING + BODY, Ops: STOPPING });
    expect(folder.run(["check"]).output).toBe("");
    expect(folder.run(["list"]).stdout).toContain("right, stops at Some(v)");
  });

  test("goes with a new symbol", () => {
    const folder = project(inSrc({ A: EAGER + BODY }));
    expect(change(folder, "--symbol", "|?").status).toBe(0);
    expect(folder.read("src/A.res")).toBe((STOPPING + BODY).replaceAll("??", "|?"));
  });

  test.each([
    [`${EAGER.replace("}", ", lazyRight: true}")}let a = x ?? f()\n`, "B.res:1"],
    [`${EAGER}let a = _ ?? f()\n`, "B.res:2:9"],
  ])("changes no file beside %j", (B, place) => {
    const folder = project(inSrc({ A: EAGER + BODY, B }));
    const { status, output } = change(folder);
    expect([status, sourcesOf(folder)]).toEqual([1, { A: EAGER + BODY, B }]);
    expect(output).toContain(place);
    expect(output).not.toContain("now runs");
  });

  test.each([
    ["Result.getOr", "Ok(v)"],
    ["Option.orElse", "Some(_)"],
  ])("refuses a pattern that does not suit %s", (target, wanted) => {
    const A = `${EAGER.replace("Option.getOr", target)}let a = x ?? f()\n`;
    const folder = project(inSrc({ A }));
    const { status, output } = change(folder);
    expect([status, sourcesOf(folder)]).toEqual([1, { A }]);
    expect(output).toContain(`needs the pattern \`${wanted}\``);
    const B = `let a = x->${target}(y)\n`;
    const plain = project(inSrc({ B }));
    const added = plain.run(["add", "??", target, "--stop-at", "Some(v)"]);
    expect([added.status, sourcesOf(plain)]).toEqual([1, { B }]);
    expect(added.output).toContain(`needs the pattern \`${wanted}\``);
    expect(folder.run(["change", "??", "--stop-at", wanted.replace("v", "x")]).status).toBe(0);
  });

  test("refuses a wrong pattern as a wrong call", () => {
    expect(project({}).run(["change", "??", "--stop-at", "Some"]).status).toBe(2);
  });
});

describe("`suggest`", () => {
  const GOOD = "let a = b->Option.getOr(0)\n";
  const suggest = (A) => project(inSrc({ A })).run(["suggest"]).stdout;

  test.each([
    ["let a = b->Option.getOr(x => x)", "1 with a function literal on the right"],
    ["let a = b->Option.getOr(0) + 1", "1 that would need new parentheses"],
    ["let a = b->Option.getOr(false) ? 1 : 2", "1 that would need new parentheses"],
    ["let a = Option.getOr(await b, 0)", "1 that would need new parentheses"],
    ["let a = f(~b=?c->Option.getOr(None))", "1 after `=?`"],
    ["let a = <p b=?{c->Option.getOr(None)} />", "1 after `=?`"],
    [`${GOOD}let c = b->Option.getOr(f())`, "1 among calls that must stay; 1 that must stay"],
  ])("does not count %j", (line, reason) => {
    const list = suggest(`${GOOD.repeat(5)}\n${line}\n`);
    expect(list).toMatch(/^\/\/ 5 calls in 1 file/);
    expect(list).toContain(`// Not counted: ${reason}.\n${STOPPING}`);
  });

  test("counts switches, and places that have their parentheses already", () => {
    const A = `${GOOD.repeat(3)}let c = (b->Option.getOr(0)) + 1\nlet d = ${or("b", ["Some(v) => v", "_ => f()"])}\n`;
    expect(suggest(A)).toMatch(/^\/\/ 4 calls and 1 switch in 1 file/);
  });

  test("says why it leaves an operator out, in comments that `remove --all` may delete", () => {
    const maps =
      "let m = b->Option.map(f)\n".repeat(5) + "let m = b->Option.map(x => x)\n".repeat(5);
    const folder = project(inSrc({ A: `${GOOD.repeat(5)}${maps}let n = b->Option.flatMap(f)\n` }));
    const { stdout } = folder.run(["suggest"]);
    expect(stdout.split(STOPPING)[1]).toBe(`
// Not suggested: <&> for Option.map. 5 of 10 places would read better, which is not most.
// Not counted: 5 with a function literal on the right.
// Not suggested: >>= for Option.flatMap. 1 of 1 place would read better, which is fewer than 5.
`);
    expect(folder.run(["add", "<&>"]).stdout).toMatch(/^Converted 10 calls/);
    folder.write(inSrc({ Operators: stdout }));
    expect([folder.run(["remove", "--all"]).status, folder.has("src/Operators.res")]).toEqual([
      0,
      false,
    ]);
  });
});

test("a branch from before the conversion merges by the recipe in the docs", () => {
  const lines = ["let a = x->Option.getOr(0)", "let b = y->Option.getOr(1)", "let c = 2", ""];
  const folder = project({ ...inSrc({ A: lines.join("\n") }), ".gitignore": "node_modules\n" });
  const git = (...args) =>
    folder.exec("git", ["-c", "user.name=Test", "-c", "user.email=test@example.com", ...args])
      .status;
  const commit = () => expect([git("add", "-A"), git("commit", "-m", "A change")]).toEqual([0, 0]);
  git("init", "-b", "main");
  commit();
  git("switch", "-c", "feature");
  folder.write(inSrc({ A: lines.with(1, "let b = z->Option.getOr(3)").join("\n") }));
  commit();
  git("switch", "main");
  folder.write(inSrc({ Operators: STOPPING }));
  folder.run(["add", "--from", "src/Operators.res"]);
  commit();
  expect([git("merge", "feature"), git("merge", "--abort")]).toEqual([1, 0]);

  const page = fs.readFileSync(new URL("../../docs/converting.md", import.meta.url), "utf8");
  const [, recipe] = /^## Open branches$[^]*?```sh\n([^]*?)```/m.exec(page);
  const script = `set -e
npx() { shift; '${process.execPath}' '${folder.command}' "$@"; }
git config user.name Test; git config user.email test@example.com
${recipe}`;
  expect(folder.exec("sh", ["-c", script])).toMatchObject({ status: 0 });
  const A = `${STOPPING}\nlet a = x ?? 0\nlet b = z ?? 3\nlet c = 2\n`;
  expect([sourcesOf(folder), rewrite(A).warnings]).toEqual([{ A, Operators: STOPPING }, []]);
  expect(folder.exec("git", ["status", "--porcelain"]).stdout).toBe("");
});
