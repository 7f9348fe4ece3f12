// Everything about an option follows from its row in the table.
import { expect, test } from "vitest";
import { hover, rewrite } from "../../src/index.ts";
import { outlineOf } from "../../src/rewrite/outline.ts";
import { OPTIONS, printAnnotation, USUAL_PATTERNS } from "../../src/scope/options.ts";
import { Folder } from "../support/project.js";

const ROWS = Object.entries(OPTIONS);

test.each(ROWS)("each value of %s is read as it is printed, and no other passes", (name, rule) => {
  const read = (value) => outlineOf(printAnnotation("⊕", "f", { [name]: value }));
  for (const value of { operator: ["*"], pattern: USUAL_PATTERNS }[rule.takes] ?? rule.takes) {
    const { problems, operators } = read(value);
    const stated = value === rule.default ? {} : { [name]: value };
    expect([problems, operators[0].annotation.options]).toEqual([[], stated]);
  }
  for (const wrong of [1, "wrong", "true"])
    expect(read(wrong).problems).toMatchObject([{ code: "invalid-option" }]);
});

test("`add` has a flag for each option", () => {
  const help = new Folder().run(["add", "--help"]).stdout.replace(/\s+/g, " ");
  for (const [name, { summary }] of ROWS) {
    expect(help).toContain(`--${name.replace(/[A-Z]/g, "-$&").toLowerCase()} `);
    expect(help).toContain(summary);
  }
});

test("a refused option is one error, and no `sameAs` inherits it", () => {
  const source =
    '@@infix(("<a>", "f", {sameAs: "->", associativity: "right"}))\n' +
    '@@infix(("<b>", "g", {sameAs: "<a>"}))\n';
  expect(rewrite(source).diagnostics).toMatchObject([
    { code: "invalid-option", range: { start: { line: 0, character: 51 } } },
  ]);
  expect(hover(source, { line: 1, character: 11 }).associativity).toBe("left");
});
