import { expect, test } from "vitest";
import { completionsAt } from "../src/lookup/completions.ts";
import { layOut } from "../src/rewrite/outline.ts";

/** `‸` is the cursor. Each text is tried at the end of a file, and before another item. */
const offered = (marked) =>
  ["", "\nlet next = 1"].map((rest) => {
    const text = `@@infix(("∪", "union"))\n@@infix(("mod", "rem"))\nlet w = ${marked}${rest}`;
    const items = completionsAt(layOut(text.replace("‸", "")), text.indexOf("‸"), (span) => span);
    return items?.map(({ label }) => label).toSorted();
  });

test.each(["a ‸", "a uni‸", "f(a ‸)", "(a uni‸)", "a ∪ b uni‸", "x => [x] uni‸", "{a uni‸}"])(
  "operators are offered at %j",
  (marked) => expect(offered(marked)).toEqual(Array(2).fill(["mod", "∪"])),
);

test.each([
  "‸",
  "1 + ‸",
  "a ∪ ‸",
  "a mod ‸",
  "a ∪ uni‸",
  "a ∪ v => ‸",
  "f(1 + ‸)",
  "f(1, ‸)",
  "await ‸",
  "c ? ‸",
  "c ? a : ‸",
  "{k: ‸}",
  "switch a { | B => ‸}",
  "a // note ‸",
])("at %j the list is left to ReScript", (marked) =>
  expect(offered(marked)).toEqual([undefined, undefined]),
);
