import { expect, test } from "vitest";
import { conversionsAt } from "../../src/convert/actions.ts";
import { Document } from "../../src/document/document.ts";
import { applyEdits } from "../../src/text/edits.ts";
import { expectSameMeaning, formatAll } from "../support/format.js";
import { annotations, FORMS } from "../support/conversions.js";

/** `‸` is the cursor. */
function act(marked) {
  const text = annotations("") + marked;
  const source = text.replace("‸", "");
  return conversionsAt(new Document(source), text.indexOf("‸")).map(({ title, edits }) => ({
    title,
    source,
    result: applyEdits(source, edits),
  }));
}

test("the code actions convert one call or use, with only the parentheses that it needs", async () => {
  const cases = [
    ["let x = ‸plus(a, b)", "Use ⊕", "let x = a ⊕ b"],
    ["let x = 2 * plus(a‸, b + c)", "Use ⊕", "let x = 2 * (a ⊕ (b + c))"],
    ["let x = plus(‸M.times(a, b), c)", "Use ⊗", "let x = plus(a ⊗ b, c)"],
    ["let x = ‸plus(y => y, z => z)", "Use ⊕", "let x = (y => y) ⊕ z => z"],
    ["let x = ‸plus(a, z => z) ? 1 : 2", "Use ⊕", "let x = (a ⊕ z => z) ? 1 : 2"],
    ["let x = await ‸or(a, () => b)", "Use ??", "let x = await (a ?? b)"],
    ["let x = <a b=‸plus(1, /* c */ 2) />", "Use ⊕", "let x = <a b={1 ⊕ /* c */ 2} />"],
    ["let x = (a ‸⊕ b) ⊗ c", "Replace with a call", "let x = plus(a, b) ⊗ c"],
    ["let x = (a ⊕ b) ‸⊗ c ⊕ d", "Replace with a call", "let x = M.times(a ⊕ b, c) ⊕ d"],
    ["let x = <a> (b ‸?? c) </a>", "Replace with a call", "let x = <a> (or(b, () => c)) </a>"],
  ];
  const actions = cases.flatMap(([marked]) => act(marked));
  expect(actions.map(({ title, result }) => [title, result.replace(annotations(""), "")])).toEqual(
    cases.map(([, ...wanted]) => wanted),
  );
  await expectSameMeaning(
    actions.map(({ source }) => source),
    actions.map(({ result }) => result),
  );
  expect(act("let x = a->‸plus(b)->f")[0].result).toContain("let x = (a ⊕ b)->f");
  expect(
    [
      "let x = 2 * ‸sqrt(a + b)",
      "let x = ‸square(f(a))",
      "let x = ‸Math.pi",
      "let x = ‸√(a + b)",
      "let x = ‸π",
    ].map((marked) =>
      act(FORMS("") + marked)[0]
        .result.split("\n")
        .at(-1),
    ),
  ).toEqual([
    "let x = 2 * √(a + b)",
    "let x = f(a)²",
    "let x = π",
    "let x = sqrt(a + b)",
    "let x = Math.pi",
  ]);
  expect(["‸other(a, b)", "plus(a, y => ‸y)", "‸plus(a, b) +"].flatMap(act)).toEqual([]);
});

test("an action has the parentheses that `add` writes", () => {
  const places = [
    ..."_ + 1|1 + _|_ * 2|_ == 1|_ && c|_ ++ s|r := _|_ ? 1 : 2|c ? _ : 2|f(_)|[_]".split("|"),
    ..."-_|!_|await _|(_)|(_) + 1|_ ⊕ z|z ⊗ _|_ ∷ z|{k: _}|if _ {1} else {2}".split("|"),
  ];
  const calls = `plus(a, b); a->plus(b); M.times(a, b); Cons(a, b); or(a, () => b); square(a)
    plus(a + b, c * d); M.times(a * b, c * d); plus(a->f, b->g); plus(a ⊕ b, c ⊕ d)
    plus(-a, !b); plus(await a, b); plus(c ? a : b, d); plus((a + b), c)
    sqrt(a + b); sqrt(-a); sqrt(f(a)); square(a ⊕ b)`.split(/[;\n] +/);
  const head = (suffix) => annotations(suffix) + FORMS(suffix);
  const lines = places.flatMap((place) =>
    calls.map((call) => `let x = ${place.replace("_", call)}`),
  );
  const byAction = lines.map((line) => {
    const source = head("") + line;
    const name = source.search(/(plus|M\.times|Cons|\bor|square|sqrt)\(/);
    return applyEdits(source, conversionsAt(new Document(source), name)[0].edits).slice(
      head("").length,
    );
  });
  const [added] = formatAll([`${head(".add")}${lines.join("\n")}\n`]);
  const words = (text) => text.replace(/\s+/g, "").split("letx=").slice(1);
  const pairs = words(added)
    .map((wanted, index) => ({ wanted, found: words(byAction[index])[0], line: lines[index] }))
    // `add` leaves one call, and its formatter drops needless pairs that are the user's own.
    .filter(({ line }) => line !== "let x = a->plus(b) ∷ z" && !/\(\(|= \(/.test(line));
  expect(pairs.filter(({ wanted, found }) => wanted !== found)).toEqual([]);
  expect(pairs.length).toBeGreaterThan(300);
  expect(byAction).toContain("let x = (a ⊕ b) + 1");
});
