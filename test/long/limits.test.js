import { expect, test, vi } from "vitest";
import { format } from "../../src/format/format.ts";
import { LIMITS } from "../../src/parser/limits.ts";
import { rewrite } from "../../src/index.ts";
import { Folder, project } from "../support/project.js";

const HEAD = '@@infix(("⊕", "l"))\n@@infix(("∷", "r", {associativity: "right"}))\nlet x = ';

function rewriteInSmallHeap(source) {
  const folder = new Folder({ "A.res": source });
  const { status, output } = folder.run(["rewrite", "A.res", "-o", "B.res", "--source-map"], {
    env: { NODE_OPTIONS: "--max-old-space-size=512" },
  });
  expect([status, output]).toEqual([0, ""]);
  return folder.read("B.res");
}

test("`suggest` and `add` on 20,000 lines of calls fit a 300 MB heap", () => {
  const line = (_, index) => `let v${index} = settings->Dict.get("size")->Option.getOr("0")\n`;
  const folder = project({ "src/A.res": Array.from({ length: 20_000 }, line).join("") });
  const env = { NODE_OPTIONS: "--max-old-space-size=300" };
  expect(folder.run(["suggest"], { env }).output).toMatch(/^\/\/ 20000 calls in 1 file/);
  expect(folder.run(["add", "??"], { env }).output).toMatch(/^Converted 20000 calls in 1 file/);
});

test.each([100_000, LIMITS.operators])("chains of %i operators fit a 512 MB heap", (count) => {
  expect(
    rewriteInSmallHeap(`${HEAD}a${" ⊕ a".repeat(count)}`) ===
      `\n\nlet x = ${"l(".repeat(count)}a${", a)".repeat(count)}`,
  ).toBe(true);
  expect(
    rewriteInSmallHeap(`${HEAD}${"a ∷ ".repeat(count)}a`) ===
      `\n\nlet x = ${"r(a, ".repeat(count)}a${")".repeat(count)}`,
  ).toBe(true);
});

test("a file of the largest size fits it too", () => {
  const line = "let a = (b, [c], d => (e))\n";
  const body = line.repeat((LIMITS.characters - 200) / line.length);
  expect(rewriteInSmallHeap(`${HEAD}a ⊕ b\n${body}`) === `\n\nlet x = l(a, b)\n${body}`).toBe(true);
});

/** Each opener with its closer, and what the opener is rewritten to. */
const NESTINGS = [
  ["(", ")"],
  ["f(~a=", ")"],
  ["[", "]"],
  ["{k: ", "}"],
  ["(y): t => ", ""],
  ["async (~y=", ") => 1"],
  ["switch a { | _ => ", "}"],
  ["if a { let b = ", "}"],
  ["<a b={", "} />"],
  ["`${", "}`"],
  ["c ? ", " : d"],
  ["await ", ""],
  ["{ module M = { let y = ", "}; 1 }"],
  ["1\n@a(let y = ", ") let z = 1"],
];

test.each(NESTINGS)("%j nests 200 deep", (opener, closer) => {
  const around = (inner) => opener.repeat(200) + inner + closer.repeat(200);
  expect(rewrite(HEAD + around("(a ⊕ b)"))).toMatchObject({
    code: `\n\nlet x = ${around("(l(a, b))")}`,
    diagnostics: [],
  });
});

test("nesting up to the limit fits the stack of a fresh process", () => {
  const depth = LIMITS["levels of nesting"] - 2;
  expect(
    rewriteInSmallHeap(`${HEAD}${"switch a { | _ => ".repeat(depth)}a ⊕ b${"}".repeat(depth)}`),
  ).toContain("l(a, b)");
});

test.each(
  [
    ...NESTINGS.map(([opener]) => [
      `nested ${opener}`,
      HEAD + opener.repeat(50_000),
      "levels of nesting",
    ]),
    ["a nested pattern", `${HEAD}1\nlet ${"[".repeat(50_000)}`, "levels of nesting"],
    ["nested modules", `${HEAD}1\n${"module M = {".repeat(50_000)}`, "levels of nesting"],
    ["size", HEAD + " ".repeat(LIMITS.characters), "characters"],
    ["operators", `${HEAD}a${"⊕a".repeat(LIMITS.operators + 1)}`, "operators"],
    ["annotations", '@@infix(("⊕", "f"))\n'.repeat(LIMITS.annotations + 1), "annotations"],
  ].map(([name, source, limit]) => ({ name, source, limit })),
)("past the limit comes one refusal: $name", ({ source, limit }) => {
  expect(rewrite(source).diagnostics).toMatchObject([
    { code: "limit", message: expect.stringContaining(limit) },
  ]);
});

test.each([
  ["else if", `${"if a {1} else ".repeat(20_000)}{a ⊕ b}`],
  ["ternary", `${"a ? 1 : ".repeat(20_000)}a ⊕ b`],
  ["unary", `${"!".repeat(20_000)}c ? a ⊕ b : 1`],
])("a long run of %s is not nesting", (_, body) => {
  const { code, diagnostics } = rewrite(HEAD + body);
  expect(diagnostics).toEqual([]);
  expect(code.slice(-20)).toContain("l(a, b)");
});

const CALL = "let c = Option.getOr(a, 0)\n";
const COMMANDS = [["format"], ["add", "??", "Option.getOr"], ["remove", "⊕"]];

/** Gives the limit's message, or "" for success. A refused file must be as it was. */
function limitMetBy(command, source) {
  const folder = project({ "src/A.res": source });
  const { status, output } = folder.run(command);
  if (status === 0) return "";
  expect([status, folder.read("src/A.res") === source]).toEqual([1, true]);
  expect(output.slice(0, 300)).toMatch(/A\.res:\d+:\d+/);
  return /past the limit of [\d,]+ (.*)\./.exec(output)?.[1] ?? output.slice(0, 300);
}

const PAST = [
  ["levels of nesting", `let x = ${"[".repeat(2000)}a${"]".repeat(2000)}\n`],
  ["characters", `// ${"a ".repeat(LIMITS.characters / 2)}\n`],
  ["operators", `let x = a${" + a".repeat(LIMITS.operators + 1)}\n`],
];

test.each([...PAST, ["annotations", '@@infix(("⊗", "f"))\n'.repeat(LIMITS.annotations)]])(
  "past the limit of %s, the commands that edit say so",
  (limit, body) => {
    const source = `@@infix(("⊕", "f"))\n${CALL}${body}`;
    expect(COMMANDS.map((command) => limitMetBy(command, source))).toEqual(Array(3).fill(limit));
  },
);

test.each([...PAST, ["annotations", '@@infix(("⊗", "f"))\n'.repeat(LIMITS.annotations)]])(
  "`add` names the limit of %s also in a file that builds",
  (limit, body) => expect(limitMetBy(COMMANDS[1], body + CALL)).toBe(limit),
);

test.each([400, 1000, 5000, 50_000])(
  "a run of %i prefixes or postfixes is edited, or is past the limit",
  (count) => {
    for (const [form, use] of [
      ["prefix", `${"⊕".repeat(count)}a`],
      ["postfix", `a${"⊕".repeat(count)}`],
    ]) {
      const source = `@@infix(("⊕", "f", {form: "${form}"}))\n${CALL}let x = ${use}\n`;
      expect(rewrite(source).diagnostics).toEqual([]);
      for (const command of COMMANDS)
        expect(count < 1000 ? [""] : ["", "levels of nesting"]).toContain(
          limitMetBy(command, source),
        );
    }
  },
);

test("the printer never gets a text past the limit of nesting, which would cost it gigabytes", async () => {
  const text = `@@infix(("⊕", "f", {form: "prefix"}))\nlet x = ${"⊕".repeat(5000)}a\n`;
  const printer = { bsc: {}, printText: vi.fn() };
  const { report } = await format({ path: "A.res", text }, { printer }, vi.fn());
  expect(report).toContain("levels of nesting");
  expect(printer.printText).not.toHaveBeenCalled();
});
