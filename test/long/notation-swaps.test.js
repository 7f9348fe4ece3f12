// The sources of the published packages, written with the rest of the notation, keep their trees.
import { expect, test } from "vitest";
import { Document } from "../../src/document/document.ts";
import { insertion } from "../../src/text/edits.ts";
import { mapInParallel } from "../support/compiler.js";
import {
  constructorsAsOperators,
  located,
  namesAsConstants,
  negationsAsPrefixes,
  swapped,
} from "../support/notation-swaps.js";
import { realSources } from "../support/packages.js";
import { expectSameTree } from "../support/trees.js";

const files = await mapInParallel(
  realSources(),
  async ({ text }) => (await located(text)) ?? located(text, "11.1"),
);

function annotationsBeforeStatements({ text }) {
  const edits = [...new Document(text).layout.statements].map((start, index) =>
    insertion(start, `@@infix(("⊕", "f"))${index % 2 ? "\n" : "; "}`),
  );
  return { head: "", edits, uses: edits.length };
}

test.each([
  ["! as a prefix", negationsAsPrefixes, 50],
  ["names as constants", namesAsConstants, 5000],
  ["constructors of two arguments as operators in patterns", constructorsAsOperators, 5],
  ["an annotation before every statement", annotationsBeforeStatements, 5000],
])("with %s", async (_, swap, fewestUses) => {
  const changed = files.map((file) => [file, swap(file)]).filter(([, { uses }]) => uses > 0);
  await mapInParallel(changed, ([file, change]) =>
    expectSameTree(swapped(file, change), file.text, file.version),
  );
  const total = changed.reduce((sum, [, { uses }]) => sum + uses, 0);
  console.log(`${total} places in ${changed.length} of ${files.length} files keep their trees.`);
  expect(total).toBeGreaterThan(fewestUses);
});
