// A use that is a `switch` has a constructor at its symbol's place in the typed tree, and no function.
import { afterAll, beforeAll, expect, test } from "vitest";
import { bothSides, DEFAULT_SETTINGS } from "../../support/editor.js";
import { edited, positionOf } from "../../support/project.js";

const SOURCE = `type box = Filled(int) | Empty
type user = {age: int}
/** Unpacks a box. */
let unbox = (box, default) => switch box { | Filled(n) => n | Empty => default }
@@infix(("??", "unbox", {stopAt: "Filled(v)"}))
let b = Filled(1)
let ann = {age: 3}
let called = b ?? 0
let stopped = b ?? succ(ann.age)
`;

let sides;
beforeAll(async () => void (sides = await bothSides({ A: SOURCE }, { env: DEFAULT_SETTINGS })));
afterAll(() => sides.close());

function ask(command, text, ...rest) {
  const { line, character } = positionOf(SOURCE, text);
  return sides.ours.ask(command, sides.ours.file("A"), line, character, ...rest);
}

const hover = async (text) =>
  (await ask("hover", text, sides.ours.unsaved(SOURCE), true)).contents.value;

test("hover shows the switch and the function, and each operand its own type", async () => {
  expect(await hover("?? succ")).toMatch(/switch b \{[^]*\(box, int\) => int/);
  expect(await hover("b ?? succ")).toBe(await hover("b ?? 0"));
  expect(await hover("ann.age")).toContain("user");
});

test("the symbol leads to the function", async () => {
  expect((await ask("definition", "?? succ")).range.start).toEqual(positionOf(SOURCE, "unbox"));
});

test.each([
  ["unbox", "unbox =", "open_"],
  ["Filled", "Filled(int)", "Full"],
  [/\bb\b/g, "b ?? succ", "mine"],
])("renaming %s changes the annotation, and no symbol", async (name, place, newName) => {
  const changes = await ask("rename", place, newName);
  const edits = changes.flatMap((change) => change.edits);
  expect(edited(SOURCE, edits)).toBe(SOURCE.replaceAll(name, newName));
});

test("completion works in the right operand", async () => {
  const text = SOURCE.replace("ann.age)", "ann.)");
  const { line, character } = positionOf(text, "ann.)", 4);
  const { ours } = sides;
  const items = await ours.ask("completion", ours.file("A"), line, character, ours.unsaved(text));
  expect(items.map(({ label }) => label)).toContain("age");
});
