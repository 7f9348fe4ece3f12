// `stopAt` against the `switch`es that a user would write, in values, effects and messages.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CONFIG, project } from "../support/project.js";

const HEAD = `@@infix(("??", "Belt.Option.getWithDefault", {looserThan: "||", associativity: "right", stopAt: "Some(v)"}))
@@infix(("<|>", "orElse", {stopAt: "Some(_)", looserThan: "++"}))
`;

const ROUTES = [
  ["12.2", {}],
  ["11.1", {}],
  ["12.2", { RESCRIPT_INFIX_MIRROR: "1" }],
  ["10.1", {}],
];

function built(modules, env, files) {
  const config = { ...CONFIG, warnings: { number: "-a" }, "bsc-flags": [] };
  const old = { ...config, "package-specs": { module: "es6", "in-source": true }, suffix: ".mjs" };
  const folder = project(
    { ...files, ...(modules === "10.1" && { "bsconfig.json": old }) },
    { modules, config: modules === "10.1" ? old : config },
  );
  return { folder, ...folder.run(["build"], { env }) };
}

/** Pairs of an expression with operators and the same with `switch`es alone. `v` is the user's own name. */
const same = (text) => [text, text];
const { number } = fc.letrec((tie) => {
  const logged = (kind) =>
    fc
      .tuple(fc.nat(99), tie(kind))
      .map(([id, texts]) => texts.map((text) => `log(${id}, ${text})`));
  const use = (symbol, kind, cases) =>
    fc
      .tuple(tie("option"), tie(kind))
      .map(([a, b]) => [
        `((${a[0]}) ${symbol} (${b[0]}))`,
        `(switch ${a[1]} { | ${cases} | None => ${b[1]} })`,
      ]);
  const depth = { maxDepth: 5, depthSize: "xlarge", depthIdentifier: "expression" };
  return {
    number: fc.oneof(
      depth,
      fc.constantFrom("1", "v", "r.contents", "(v + 1)", "fail()", "bump()").map(same),
      logged("number"),
      fc.nat(9).map((id) => same(`(await later(${id}))`)),
      { weight: 4, arbitrary: use("??", "number", "Some(found) => found") },
    ),
    option: fc.oneof(
      depth,
      fc.constantFrom("None", "none", "Some(v)", "some").map(same),
      logged("option"),
      tie("number").map((texts) => texts.map((text) => `Some(${text})`)),
      { weight: 2, arbitrary: use("<|>", "option", "Some(found) => Some(found)") },
    ),
  };
});

const TOOLS = `let effects = []
let log = (id, value) => {
  Js.Array2.push(effects, id)->ignore
  value
}
let r = ref(0)
let bump = () => {
  r := r.contents + 1
  r.contents
}
let fail = (): int => Js.Exn.raiseError("failed")
let later = async id => log(id, id)
let orElse = (a, b) => a == None ? b : a
let (v, none, some) = (7, None, Some(8))
`;

const RUN = `const { cases, effects } = await import(process.argv[2]);
const results = [];
for (const run of cases) results.push([await run().catch((error) => error.message), effects.splice(0)]);
console.log(JSON.stringify(results));`;

describe.each(ROUTES)("on ReScript %s with %j", (modules, env) => {
  test("random uses have the values and the effects of hand-written switches", () => {
    const drawn = fc.sample(number, { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: 200 });
    const program = (side) =>
      `${TOOLS}let cases = [\n${drawn.map((texts) => `async () => ${texts[side]},\n`).join("")}]\n`;
    const { folder, status, output } = built(modules, env, {
      "src/Ours.res": HEAD + program(0),
      "src/Plain.res": program(1),
      "run.mjs": RUN,
    });
    expect(status, output).toBe(0);
    const [ours, plain] = ["Ours", "Plain"].map((name) => {
      const file = `./src/${name}${modules === "10.1" ? "" : ".res"}.mjs`;
      return JSON.parse(folder.exec(process.execPath, ["run.mjs", file]).stdout);
    });
    expect(ours).toEqual(plain);
    // Many cases must skip an effect, or an eager operator would pass too.
    const skipping = ours.filter(
      ([value, effects], index) =>
        value !== "failed" && effects.length < drawn[index][0].split(/log|later/).length - 1,
    );
    expect(skipping.length).toBeGreaterThan(30);
  });

  test("a use hides no JavaScript name, and reads nothing early", () => {
    const source = `${HEAD}%%raw(\`const v = {a: 42}\`)
@val external a: int = "v.a"
@val external href: string = "window.location.href"
module Dom = {
  type window = {name: string}
  @val external window: window = "window"
}
type state = {mutable count: int, tag?: string}
let state = {count: 0}
let latest = ref(state)
let none = () => Js.Dict.get(Js.Dict.empty(), "key")
let some = text => Js.Dict.get(Js.Dict.fromArray([("key", text)]), "key")
let step = () => {
  state.count = state.count + 1
  latest := {count: state.count * 10}
  none()
}
let top = none() ?? a + 1
let raw = (): int => none() ?? %raw("v.a")
let bare = () => step() ?? {...state, tag: "d"}
let field = () => step() ?? {...latest.contents, tag: "d"}
let first = bare().count
let second = field().count
Js.log(Js.Json.stringifyAny((top, raw(), first, second, some("a") ?? href, some("b") ?? Dom.window.name)))
`;
    const { folder, status, output } = built(modules, env, { "src/A.res": source });
    expect(status, output).toBe(0);
    const run = folder.exec(process.execPath, [`src/A${modules === "10.1" ? "" : ".res"}.mjs`]);
    expect(run.stdout, run.stderr).toBe('[43,42,1,20,"a","b"]\n');
  });

  test.each(["Sone(v)", "Missing.Some(v)"])("the error for %j names the option", (stopAt) => {
    const source = `${HEAD.replace("Some(v)", stopAt)}let a = (b, f) => b ?? f()\n`;
    expect(built(modules, env, { "src/A.res": source }).output).toContain(
      `Hint: \`??\` has \`stopAt: "${stopAt}"\` on line 1`,
    );
  });

  test.each([
    [
      "5 ?? f()",
      "4:9",
      /`\?\?` stops at `Some\(v\)`, so its left operand must have type option<'a>\s+But this has type int/,
    ],
    ["Ok(1) ?? f()", "4:9-13", /`\?\?` stops at `Some\(v\)`, but its left operand has type/],
    [
      "Some(1) ?? f()",
      "4:20-22",
      /`\?\?` is `Belt.Option.getWithDefault` here and stops at `Some\(v\)`/,
    ],
    ["Some(1) ?? f() ++ missing", "4:27-33", /missing can't be found/],
  ])("the error in %j is at %s, and speaks of no switch", (line, place, message) => {
    const source = `${HEAD}let f = () => "s"\nlet a = ${line}\n`;
    const { status, output } = built(modules, env, { "src/A.res": source });
    expect(status).not.toBe(0);
    expect(output).toMatch(new RegExp(`A\\.res:${place}\\s`));
    expect(output).toMatch(message);
    expect(output).not.toMatch(/switch|pattern|branch/);
  });
});

test("a switch that the user wrote keeps the compiler's words", () => {
  const source = `${HEAD}let a = Some(1) ?? switch 1 {\n| 1 => 1\n| _ => "s"\n}\n`;
  expect(built("12.2", {}, { "src/A.res": source }).output).toContain("this switch is expected");
});
