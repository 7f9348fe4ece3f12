// `add` and the editor's quick fix share one placer. `‸` is where the annotation goes, with its gap.
import { expect, test } from "vitest";
import { diagnose } from "../../src/diagnostics/diagnose.ts";
import { deleteAnnotations, placeAnnotations } from "../../src/document/annotations.ts";
import { Document } from "../../src/document/document.ts";
import { applyEdits } from "../../src/text/edits.ts";
import { project } from "../support/project.js";
import { neighboursOf } from "../support/neighbours.js";

const NEW = '@@infix(("??", "Option.getOr"))';

/** What stands above the first item, before and after. */
const HEADS = [
  ["", `${NEW}\n\n`],
  ["// Licence\n\n", `// Licence\n\n${NEW}\n\n`],
  ["// Reads the port.\n", `${NEW}\n\n// Reads the port.\n`],
  ["/*\n  Copyright (c) 2022\n*/\n", `/*\n  Copyright (c) 2022\n*/\n${NEW}\n\n`],
  [
    "// SPDX-License-Identifier: MIT\n// More\n",
    `// SPDX-License-Identifier: MIT\n// More\n${NEW}\n\n`,
  ],
  ["/* © 2022 */\n// Reads\n", `/* © 2022 */\n${NEW}\n\n// Reads\n`],
  ["// One\n// Two\n", `${NEW}\n\n// One\n// Two\n`],
  ["/* Reads the port. */\n", `${NEW}\n\n/* Reads the port. */\n`],
  ["/** Reads the port. */\n", `${NEW}\n\n/** Reads the port. */\n`],
  ["// Licence\n\n// Reads\n", `// Licence\n\n${NEW}\n\n// Reads\n`],
  ["// Licence\n\n// Notes\n\n", `// Licence\n\n// Notes\n\n${NEW}\n\n`],
  ["/* A\n\n B */\n", `${NEW}\n\n/* A\n\n B */\n`],
  ["/*** All */\n// Reads\n", `/*** All */\n${NEW}\n\n// Reads\n`],
  ['// Licence\n@@directive("x")\n', `// Licence\n@@directive("x")\n${NEW}\n\n`],
  ['@@directive("x") // Why\n\n', `@@directive("x") // Why\n\n${NEW}\n\n`],
  ['@@infix(("⊕", "f")) // Why\n\n', `@@infix(("⊕", "f")) // Why\n${NEW}\n\n`],
  ['@@infix(("⊕", "f")) /* Why */\n\n', `@@infix(("⊕", "f")) /* Why */\n${NEW}\n\n`],
];

const SAVED_AS = {
  LF: (text) => text,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "a byte-order mark": (text) => `\ufeff${text}`,
};

test.each(Object.keys(SAVED_AS))("the quick fix respects the header, with %s", (kind) => {
  const saved = SAVED_AS[kind];
  const neighbours = neighboursOf({ B: NEW });
  const item = "let port = a ?? 80\n";
  const fixed = HEADS.map(([head]) => {
    const document = new Document(saved(head + item));
    const [{ fixes }] = diagnose(document, { neighbours }).errors;
    return applyEdits(document.source, fixes[0].edits);
  });
  expect(fixed).toEqual(HEADS.map(([, head]) => saved(head + item)));
});

test("`add` puts it in the same places, and `remove` leaves no trace", () => {
  const [plain, short] = ["let port = a->Option.getOr(80)\n", "let port = a ?? 80\n"];
  const names = HEADS.map((_, index) => `src/F${index}.res`);
  const folder = project(Object.fromEntries(names.map((name, at) => [name, HEADS[at][0] + plain])));
  expect(folder.run(["add", "??", "Option.getOr"]).status).toBe(0);
  expect(names.map(folder.read)).toEqual(HEADS.map(([, head]) => head + short));
  expect(folder.run(["remove", "??"]).status).toBe(0);
  expect(names.map(folder.read)).toEqual(HEADS.map(([head]) => head + plain));
});

test("an annotation that an earlier `add` put below a comment goes with its blank line", () => {
  const document = new Document(`// Reads the port.\n${NEW}\n\nlet port = 80\n`);
  expect(document.edited(deleteAnnotations(document, document.operators)).source).toBe(
    "// Reads the port.\nlet port = 80\n",
  );
});

test("an annotation that comes after the first use is no place to go beside", () => {
  const document = new Document('let a = b\n@@infix(("⊕", "f"))\n');
  expect(placeAnnotations(document, [NEW], "let a = ".length).start).toBe(0);
});
