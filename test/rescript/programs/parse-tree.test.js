// A tree is read in pieces. Where they are cut must make no difference.
import { expect, onTestFinished, test } from "vitest";
import { differences, fingerprintOf } from "../../../src/rescript/programs/parse-tree.ts";
import { Printer } from "../../../src/rescript/programs/printer.ts";
import { Program } from "../../../src/rescript/programs/program.ts";
import { capture } from "../../../src/system/run.ts";
import { binFolder } from "../../support/compiler.js";

/** Its compiler hands over `transform` of the tree, `size` characters at a time, or else at the end. */
function printerWith(size, transform = String) {
  const bsc = new Program(`${binFolder()}/bsc.exe`, async (args, onStderr) => {
    const outcome = await capture(bsc.path, args);
    const stderr = transform(outcome.stderr);
    if (!size) return { ...outcome, stderr };
    for (let at = 0; at < stderr.length; at += size) onStderr(stderr.slice(at, at + size));
    return { ...outcome, stderr: "" };
  });
  onTestFinished(() => bsc.scratch.clear());
  return new Printer(bsc, [], false);
}

const lines = (line) => Array.from({ length: 300 }, (_, index) => line(index)).join("\n");
const PLAIN = lines((index) => `let a${index} = f(b, g(${index}))`);
const BRACED = lines((index) => `let a${index} = {f({b}, {g({${index}})})}`);
const CHANGED = PLAIN.replace("g(7)", "h(7)").replace("g(200)", "g(200, 1)");
const SIZES = [0, 61, 4096];

test.each([
  ["LF", String],
  ["CRLF", (tree) => tree.replaceAll("\n", "\r\n")],
])("with %s, braces never count, and a change always does", async (_, transform) => {
  const of = (size, code) =>
    fingerprintOf(printerWith(size, transform), "A.res", code, { hasContent: true });
  const wanted = await of(0, PLAIN);
  for (const size of SIZES) {
    expect(await of(size, BRACED)).toEqual(wanted);
    const { whole, content } = await of(size, CHANGED);
    expect([whole === wanted.whole, content === wanted.content]).toEqual([false, false]);
    expect(await of(size, `${PLAIN}\nlet`)).toBeUndefined();
  }
});

test("a node of braces may span many pieces, and rows whose indent wraps", async () => {
  // The rows go in and out again by four columns at a time, up to a depth of 120.
  const indent = (depth, index) => (depth + 120 - 4 * Math.abs((index % 60) - 30)) % 72;
  const rows = (depth) =>
    lines((index) => `${" ".repeat(indent(depth, index))}Pexp_${"x".repeat(400)}`);
  const trees = [
    `[\n  expression\n${rows(4)}\n]\n`,
    `[\n  expression\n    Pexp_braces\n    expression\n${rows(6)}\n]\n`,
  ];
  const of = (size, tree) =>
    fingerprintOf(
      printerWith(size, () => tree),
      "A.res",
      "",
    );
  for (const size of SIZES) expect(await of(size, trees[1])).toEqual(await of(0, trees[0]));
});

test.each(SIZES)("differences have their places, in pieces of %i", async (size) => {
  const pair = { path: "A.res", before: PLAIN, after: CHANGED };
  const found = await differences(printerWith(size), pair, false);
  expect(
    found.map(({ start, end }) =>
      PLAIN.split("\n")[start.line].slice(start.character, end.character),
    ),
  ).toEqual(["g", "g(200)"]);
});
