// Completion while an annotation or a name is still being typed.
import { describe, expect, test } from "vitest";
import { Document } from "../../../src/document/document.ts";
import { completionsWithoutCompiler } from "../../../src/editor/features/completions.ts";
import { KINDS, withNamesFirst } from "../../../src/editor/features/names.ts";
import { edited } from "../../support/project.js";

const itemsAt = (marked) =>
  completionsWithoutCompiler(new Document(marked.replace("‸", "")), marked.indexOf("‸"));
const labelsAt = (marked) => itemsAt(marked).map(({ label }) => label);

function accepted(marked, label) {
  const { textEdit } = itemsAt(marked).find((item) => item.label === label);
  return edited(marked.replace("‸", ""), [textEdit]);
}

const VEC = "module Vec = {\n  let add = 1\n  let sub = 2\n  module Deep = { let dot = 3 }\n}\n";
const BELOW = ["", '\nlet a = "😀"\nlet b = "x"\n', '\r\nlog("a", 1)\r\n"b"\r\n', "\nlet n = 1\n"];

/** One word, or one string with no room in it for a second token. */
const ONE_WORD = /^(\w*|"[^\s"(){},]*(\(\w*\)?)?"?)$/;

test.each([
  '@@infix(("<->", "Vec.sub", {sameAs: "*", associativity: "right"}))',
  '@@infix!(("😀","Vec.Deep.dot",{stopAt:"Some(v)",looserThan:"||"})) // "why"',
  '@@infix((\n  "√",\n  "Vec.add", /* "a" */\n  {\n    form: "prefix",\n    lazyRight: false,\n  },\n))',
])("no range reaches past the word, anywhere in a half-typed %j", (annotation) => {
  const head = `${VEC}@@infix(("π", "pi", {form: "constant"}))\n`;
  const characters = [...annotation];
  const texts = characters.flatMap((_, index) => {
    const [typed, rest] = [characters.slice(0, index + 1), characters.slice(index + 2)];
    // As it is typed, with the brackets that an editor closes, and with one character deleted.
    return [
      ...BELOW.map((below) => typed.join("") + below),
      ...["}))", rest.join("")].map((end) => typed.join("") + end + BELOW[1]),
    ];
  });
  const faults = [];
  let checked = 0;
  for (const text of texts) {
    const document = new Document(head + text);
    for (let offset = head.length; offset <= document.source.length; offset++) {
      const items = completionsWithoutCompiler(document, offset);
      for (const { textEdit } of items) {
        const { start, end } = document.lines.span(textEdit.range);
        const replaced = document.textOf({ start, end });
        if (start > offset || end < offset || !ONE_WORD.test(replaced))
          faults.push({ text, offset: offset - head.length, replaced });
        checked++;
      }
    }
  }
  expect(faults.slice(0, 3)).toEqual([]);
  expect(checked).toBeGreaterThan(1000);
});

describe.each(BELOW)("above %j", (below) => {
  test.each([
    ['{sameAs: "‸', '"*"', '{sameAs: "*"'],
    ["{sameAs: ‸", '"*"', '{sameAs: "*"'],
    ['{sameAs: "‸}))', '"*"', '{sameAs: "*"}))'],
    ['{sameAs: "*‸}))', '"**"', '{sameAs: "**"}))'],
    ['{sameAs: "‸+"}))', '"*"', '{sameAs: "*"}))'],
    ['{sameAs: "‸, form: "infix"}))', '"*"', '{sameAs: "*", form: "infix"}))'],
    ['{sameAs: "‸form:"infix"}))', '"*"', '{sameAs: "*"form:"infix"}))'],
    ['{associativity: "r‸}))', '"right"', '{associativity: "right"}))'],
    ['{stopAt: "Some(‸}))', '"Some(v)"', '{stopAt: "Some(v)"}))'],
    ['{stopAt: "So‸me(_)"}))', '"Some(v)"', '{stopAt: "Some(v)"}))'],
    ['{as‸oc: "left"}))', "associativity", '{associativity: "left"}))'],
    ['{as‸sameAs: "*"}))', "associativity", '{associativitysameAs: "*"}))'],
    ['{sameAs: "*", ‸', "lazyRight", '{sameAs: "*", lazyRight'],
  ])("%s takes %s", (typed, label, wanted) => {
    const head = '@@infix(("⊕", "f", ';
    expect(accepted(head + typed + below, label)).toBe(head + wanted + below);
  });

  test.each(["", '"', "))", '"))', ', {sameAs: "*"}))'])("a module's names, before %j", (end) => {
    const line = (typed) => `@@infix(("<->", "${typed}‸${end}`;
    expect(labelsAt(`${VEC}let top = 1\n${line("Vec.")}${below}`)).toEqual(["add", "sub", "Deep"]);
    expect(labelsAt(`${line("Vec.Deep.")}\n${VEC}${below}`)).toEqual(["dot"]);
    expect(labelsAt(`${VEC}${line("Ve")}${below}`)).toEqual(["Vec"]);
    const marked = `${VEC}${line("Vec.s")}${below}`;
    expect(accepted(marked, "sub")).toBe(marked.replace("s‸", "sub"));
  });

  test.each(['"‸', '"p‸', '"⊕", "f", {sameAs: "*"‸', '"⊕", "f", { // s‸', '"⊕", "f", {‸form'])(
    "nothing is offered in @@infix((%s",
    (typed) =>
      expect(
        labelsAt(`@@infix(("π", "pi", {form: "constant"}))\n@@infix((${typed}${below}`),
      ).toEqual([]),
  );
});

describe("beside a symbol", () => {
  const HEAD = `@@infix(("π", "Math.Constants.pi", {form: "constant"}))
@@infix(("√", "Math.sqrt", {form: "prefix"}))
@@infix(("⊤", "Logic.trueValue", {form: "constant"}))
@@infix(("↔", "Shape.reflect", {form: "prefix"}))
@@infix(("⊕", "plus"))
`;

  /** What an editor selects once `word` is typed: a whole match, or else the first by `sortText`. */
  function selected(items, word) {
    const rank = ({ label, filterText = label, sortText = label }) =>
      `${Number(filterText !== word)}${sortText}`;
    return items
      .filter(({ label, filterText = label }) => filterText.startsWith(word))
      .toSorted((a, b) => (rank(a) < rank(b) ? -1 : 1))[0]?.label;
  }

  test.each([
    ["let f = p => ", "p", "p"],
    ["let f = (~s) => 1. +. ", "s", "s"],
    ["let f = pi => ", "pi", "pi"],
    ["let f = pixel => ", "pi", "pixel"],
    ["let sqrtOf = 1\nlet a = ", "sqrt", "sqrtOf"],
    ["let a = switch b { | Some(sq) => ", "sq", "sq"],
    ["module M = { let p = 1 }\nopen M\nlet a = ", "p", "p"],
    ["let f = p => <div> {a} ", "p", "p"],
    ["let f = p => <A b=c ", "p", undefined],
    ['open Other\n@@infix(("∛", "cube", {form: "prefix"}))\nlet a = ', "cube", "cube"],
    ["let a = ", "true", "true"],
    ["let a = ", "ref", "ref"],
    ["let f = p => ", "pi", "π"],
    ["let f = p => 1\nlet a = ", "p", "π"],
    ["let f = p => 1 ", "p", "⊕"],
  ])("after %j, %s selects %s", (code, word, wanted) => {
    // An editor may have asked at any earlier letter, and kept that list.
    for (let length = 1; length <= word.length; length++)
      expect(selected(itemsAt(`${HEAD}${code}${word.slice(0, length)}‸\n`), word)).toBe(wanted);
  });

  test("ReScript's names are preselected, and the file's own stand in where it has none", () => {
    const document = new Document(`${HEAD}let f = p => p`);
    const symbol = { label: "π", kind: KINDS.operator, filterText: "pi" };
    const preselected = (...labels) =>
      withNamesFirst(
        document,
        document.source.length,
        [symbol],
        labels.map((label) => ({ label })),
      )
        .filter(({ preselect }) => preselect)
        .map(({ label }) => label);
    expect(preselected("p", "panic", "other")).toEqual(["p", "panic"]);
    expect(preselected()).toEqual(["p"]);
  });
});
