import { expect, test } from "vitest";
import { Document } from "../../../src/document/document.ts";
import { completionsAt, operandCompletionsAt } from "../../../src/editor/features/completions.ts";
import { OPTION_NAMES } from "../../../src/scope/options.ts";
import { edited } from "../../support/project.js";

/** `‸` is the cursor. Each text is tried at the end of a file, and before another item. */
const offered = (marked) =>
  ["", "\nlet next = 1"].map((rest) => {
    const text = `@@infix(("∪", "union"))\n@@infix(("mod", "rem"))\nlet w = ${marked}${rest}`;
    const items = completionsAt(new Document(text.replace("‸", "")), text.indexOf("‸"));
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

const FORMS = `@@infix(("√", "Math.sqrt", {form: "prefix"}))
@@infix(("²", "square", {form: "postfix"}))
@@infix(("π", "Math.Constants.pi", {form: "constant"}))
@@infix(("∅", "Nil", {form: "constant"}))
@@infix(("∷", "Cons"))
`;

/** The line after taking each item that the word before the cursor begins the name of. */
function completed(marked) {
  const [text, offset] = [FORMS + marked.replace("‸", ""), FORMS.length + marked.indexOf("‸")];
  const request = [new Document(text), offset];
  const [word] = /\w*(?=‸)/.exec(marked);
  return (completionsAt(...request) ?? operandCompletionsAt(...request))
    .filter(({ filterText }) => filterText.toLowerCase().startsWith(word.toLowerCase()))
    .map(({ textEdit, additionalTextEdits = [] }) =>
      edited(text, [textEdit, ...additionalTextEdits]).slice(FORMS.length),
    );
}

test.each([
  ["let a = sq‸", "let a = √"],
  ["let a = 2. *.sq‸", "let a = 2. *.√"],
  ["let a = r sq‸", "let a = r²"],
  ["let a = f(p‸)", "let a = f(π)"],
  ["let a = sq‸(2.)", "let a = √(2.)"],
  ["let a = f(1, p‸", "let a = f(1, π"],
  ["let a = `${p‸}`", "let a = `${π}`"],
  ["let a = <A b=p‸ />", "let a = <A b=π />"],
  ["let a = <A> p‸ </A>", "let a = <A> π </A>"],
  ["let a = {x: p‸, y: 1}", "let a = {x: π, y: 1}"],
  ["let a = p‸->f", "let a = π->f"],
  ["let a = √p‸", "let a = √π"],
  ["let a = {\n  f()\n  sq‸\n}", "let a = {\n  f()\n  √\n}"],
  ["let a = 1 ∷ Ni‸", "let a = 1 ∷ ∅"],
  ["switch l { | ni‸ => 0 }", "switch l { | ∅ => 0 }"],
  ["switch l { | x con‸ => 0 }", "switch l { | x ∷ => 0 }"],
])("%j is completed by the function's name", (marked, wanted) =>
  expect(completed(marked)).toEqual([wanted]),
);

test.each([
  "let sq‸",
  "let a = r.sq‸",
  "let a = r->sq‸",
  "let a = f(~p‸)",
  'let a = "sq‸"',
  "let a = `sq‸`",
  "let a = `sq‸",
  "let a = `${1} sq‸\nlet b = 2",
  "let a: p‸ = 1",
  "type t = N | S‸",
  "type t =\n  | Ni‸\n  | Other",
  "type t = {p‸: int}",
  "exception P‸",
  "module P‸ = {}",
  "open P‸",
  "let a = <p‸ />",
  "let a = π‸",
  "switch l { | x sq‸ => 0 }",
  "switch l { | sq‸ => 0 }",
  "// sq‸",
])("no symbol is offered at %j", (marked) => expect(completed(marked)).toEqual([]));

/** The annotation after taking each item. */
function optionsFor(record) {
  const marked = `@@infix(("∪", "union"))\n@@infix(("⊕", "f", ${record}))\nlet x = 1`;
  const text = marked.replace("‸", "");
  return completionsAt(new Document(text), marked.indexOf("‸"))?.map(
    ({ textEdit }) => /"f", (.*)\)\)/.exec(edited(text, [textEdit]))[1],
  );
}

test("inside an annotation's record, its options and their values are offered", () => {
  expect(optionsFor("{‸}")).toEqual(OPTION_NAMES.map((name) => `{${name}}`));
  expect(optionsFor("{ass‸}")).toContain("{associativity}");
  expect(optionsFor("{lazyRight: true, ‸}")).toHaveLength(OPTION_NAMES.length - 1);
  expect(optionsFor("{lazyRight: t‸}")).toEqual(["{lazyRight: true}", "{lazyRight: false}"]);
  expect(optionsFor('{associativity: "‸"}')).toEqual(
    ["left", "right", "none"].map((side) => `{associativity: "${side}"}`),
  );
  expect(optionsFor("{sameAs: ‸}")).toEqual(
    expect.arrayContaining(['{sameAs: "∪"}', '{sameAs: "*"}']),
  );
  expect(["‸{}", "{}‸"].map(optionsFor)).toEqual([undefined, undefined]);
});
