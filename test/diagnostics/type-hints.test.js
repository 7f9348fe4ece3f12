import { expect, test } from "vitest";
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
    Awaiting: `${head(", {lazyRight: true}")}${lazy}let a = async p => None ?? 1 * (await p)`,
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
    undefined,
    `${wraps}, which is not async.`,
  ]);
});
