import { describe, expect, test } from "vitest";
import { project } from "../support/project.js";

test("a replaced built-in in its own function's body is explained", () => {
  const folder = project({ "src/A.res": '@@infix(("+", "add"))\nlet add = (a, b) => a + b' });
  expect(folder.run(["build"]).output).toMatch(/add can't be found\s+Hint: `\+` is replaced here/);
});

test("errors about a lazy operand name the option", () => {
  const head = (options) => `@@infix(("??", "or"${options}))\n`;
  const lazy = "let or = (a: option<int>, b: unit => int) => a->Option.getOr(b())\n";
  const cases = {
    Typed: `${head(", {lazyRight: true}")}${lazy}let a = None ?? "b"`,
    Eager: `${head(", {lazyRight: true}")}let or = (a, b: int) => a->Option.getOr(b)\nlet a = None ?? 1`,
    Missing: `${head("")}${lazy}let a = None ?? 1`,
    Unrelated: `${head("")}let or = (a, b: int) => a + b\nlet a = 1 ?? "b"`,
    Awaiting: `${head(", {lazyRight: true}")}${lazy}let a = async p => None ?? (1 * (await p))`,
  };
  const folder = project(
    Object.fromEntries(Object.entries(cases).map(([name, text]) => [`${name}.res`, text])),
  );
  const hints = Object.keys(cases).map(
    (name) =>
      /Hint: .*/.exec(
        folder.run(["exec", "node", "node_modules/rescript/cli/bsc.js", `${name}.res`]).output,
      )?.[0],
  );
  const wraps = "Hint: `??` has `lazyRight`, which wraps this operand in a function, `() => …`";
  expect(hints).toEqual([
    `${wraps}.`,
    `${wraps}.`,
    "Hint: To pass this operand as a function, add `lazyRight: true` to the options of `??`.",
    "Hint: `??` is `or` here, as line 1 declares.",
    `${wraps}, which is not async.`,
  ]);
});

describe.each(["12.2", "11.1"])("on ReScript %s, a type error", (modules) => {
  const HEAD = `@@infix(("??", "or", {looserThan: "||"}))
@@infix((">>=", "bind"))
let or = (a, b) => Belt.Option.getWithDefault(a, b)
let bind = (a, f) => Belt.Option.flatMap(a, f)
let (name, n) = (Some("Ann"), Some(1))
`;
  const VEC = `module Vec = {
  let sub = ((a, b), (c, d)) => (a -. c, b -. d)
  let neg = ((a, b)) => (-.a, -.b)
}
@@infix!(("-", "Vec.sub"))
@@infix!(("-", "Vec.neg", {form: "prefix"}))
let count = 3
`;
  const MAP = '@@infix(("<$>", "map"))\nlet map = (f, a) => Belt.Option.map(a, x => f(x))\n';
  const CASES = {
    Mixed: [`${HEAD}let a = "card " ++ name ?? ""`, 'This is read as `("card " ++ name) ?? ""`.'],
    Piped: [
      `${HEAD}let a = name ?? ""->Js.String2.length`,
      'This is read as `name ?? (""->Js.String2.length)`.',
    ],
    Run: [
      `${HEAD}let a = name ?? name ?? "x"`,
      '`(name ?? name) ?? "x"`. To group `??` from the right, give it `associativity: "right"`.',
    ],
    Awaited: [`${HEAD}let a = async q => await n ?? q`, "This is read as `(await n) ?? q`."],
    Function: [
      `${HEAD}let a = n >>= x => Some(x) ?? 0`,
      "This is read as `n >>= (x => (Some(x) ?? 0))`.",
    ],
    Long: [
      `${HEAD}let a = "a rather long text that goes on and on" ++ name ?? ""`,
      '`("a rather long t…and on" ++ name) ?? ""`.',
    ],
    Curried: [`${MAP}let a = ((a, b) => a + b) <$> Some(1)`, "write it as `a => b => …`"],
    Swallowed: [`${MAP}let a = a => 1 <$> Some(1)`, "This `<$>` is inside the function"],
    Signed: [
      `${VEC.replace(/.*prefix.*\n/, "")}let a = v => -(v - v)`,
      "Only the binary `-` is replaced",
    ],
    Promised: [
      `${HEAD}let a = Js.Promise.resolve(1) >>= x => Some(x)`,
      "`>>=` is `bind` here, as line 2 declares.",
    ],
    Returned: [
      `${HEAD}let a = n >>= x => {\n  Js.log(x)\n  Js.Promise.resolve(x)\n}`,
      "`>>=` is `bind` here, as line 2 declares.",
    ],
    Alone: [`${HEAD}let a = name ?? 1`],
    Inside: [`${HEAD}let a = Some(Js.String2.length(1)) ?? 1 + 2`],
    Replaced: [
      `${VEC}let a = count - 1`,
      '`-` is `Vec.sub` here, as line 5 declares. For ReScript\'s own, write `\\"-"(a, b)`',
    ],
    Negated: [
      `${VEC}let a = -count`,
      '`-` is `Vec.neg` here, as line 6 declares. For ReScript\'s own, write `\\"~-"(a)`',
    ],
  };

  test.each(Object.entries(CASES))("%s", (_, [source, hint]) => {
    const { status, output } = project({ "src/A.res": source }, { modules }).run(["build"]);
    expect(status).not.toBe(0);
    if (hint) expect(output).toContain(hint);
    else expect(output).not.toContain("is read as");
  });

  test("is gone once the built-in is called as the hint says", () => {
    const folder = project(
      { "src/A.res": `${VEC}Js.log((\\"-"(count, 1), \\"~-"(count), -(1., 2.) - (1., 1.)))` },
      { modules },
    );
    expect([folder.run(["format"]).status, folder.run(["build"]).status]).toEqual([0, 0]);
    expect(folder.node("src/A.res.mjs")).toBe("[ 2, -3, [ -2, -3 ] ]\n");
  });
});

test.each([
  ["let a: (int, int) = [n ?? 0, 1]", "passing a tuple instead of an array.\n"],
  [
    `type r = {x: int, y: string}\nlet a: r = {"x": n ?? 0, "y": "${"long ".repeat(20)}"}`,
    "Rewrite the object to a record.\n",
  ],
  ["let a: float = n ?? 0", "convert to the expected type.\n"],
  ["let a: (int, int) = [2, 1]", "like: (2, 1)"],
])("the compiler's hint for %j quotes no operator", (line, wanted) => {
  const folder = project({
    "src/A.res": `@@infix(("??", "Option.getOr"))\nlet n = Some(1)\nlet m = n ?? 1\n${line}`,
  });
  const { output } = folder.run(["build"]);
  expect(output).toContain(wanted);
  expect(output).not.toMatch(/n \? 0|exprhole/);
});
