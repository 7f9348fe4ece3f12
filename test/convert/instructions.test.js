import { expect, test } from "vitest";
import { hover, rewrite } from "../../src/index.ts";
import { formatAll } from "../support/format.js";
import { project } from "../support/project.js";
import { annotations, FORMS } from "../support/conversions.js";

const STAYING =
  "let s = (plus(1, _), plus(~a=1, 2), plus(1), plus(1, 2, ...), x->plus(1, 2), O.plus(1, 2))\n" +
  "let t = (@attr plus(1, 2), plus(@attr 1, 2), or(a, b), or(a, x => b), Cons((1, t)), plus)";

const ADDED = [
  ["let x = plus(plus(1, M.times(2, 3)), plus(4, 5))", "let x = 1 ⊕ 2 ⊗ 3 ⊕ (4 ⊕ 5)"],
  ["let x = a->f->plus(b)->M.times(c)->g"],
  ["let x = a->f->M.times(b)->plus(c)", "let x = a->f ⊗ b ⊕ c"],
  ["let x = a->f->plus(b)->M.times(c)", "let x = a->f->plus(b) ⊗ c"],
  ["let x = (plus(a, b).c, plus(a, b)[0], plus(a, b)(c))"],
  [
    "let x = (a->plus(b) < c, a->plus(b * c), M.times(a, b) + c)",
    "let x = ((a ⊕ b) < c, a ⊕ (b * c), a ⊗ b + c)",
  ],
  ["let x = a->plus(b) ? c : d", "let x = (a ⊕ b) ? c : d"],
  ["let x = {c ? !plus(a, b) : !plus(a, b)}", "let x = {c ? !(a ⊕ b) : !(a ⊕ b)}"],
  ["let x = `(${a->plus(b)}=>`", "let x = `(${a ⊕ b}=>`"],
  ["r := a->plus(b->c)", "r := a ⊕ b->c"],
  ["let s = (x->plus(#a): t :> string)", "let s = (x ⊕ #a: t :> string)"],
  [
    "let x =\n  a\n  ->f // one\n  // two\n  ->plus(b)",
    "let x =\n  a\n  ->f // one\n  // two\n  ⊕ b",
  ],
  [
    "switch l {\n| Cons(A | B, Cons(_, rest)) | Cons(Cons(a, b), c) => 1\n}",
    "switch l {\n| (A | B) ∷ _ ∷ rest | (a ∷ b) ∷ c => 1\n}",
  ],
  [
    "let x = -plus(a, b) * plus(c ? d : e, await f)",
    "let x = -(a ⊕ b) * ((c ? d : e) ⊕ (await f))",
  ],
  ["let Cons(a, b) = Cons(1, Cons(2, Nil))", "let a ∷ b = 1 ∷ 2 ∷ Nil"],
  ["let x = 1->Cons(Nil)", "let x = 1 ∷ Nil"],
  ["let x = or(a, () => f(b))", "let x = a ?? f(b)"],
  ["let x = <a b=plus(1, 2)> {plus(3, 4)} </a>", "let x = <a b={1 ⊕ 2}> {3 ⊕ 4} </a>"],
  ["let x = plus(\n  a, // one\n  b, // two\n)", "let x =\n  a // one\n  ⊕ b // two"],
  ["let x = plus(a: t, /* c */ b)", "let x = (a: t) ⊕ /* c */ b"],
  ["let x = a->plus(y => {\n  log(y)\n  y\n})", "let x = a ⊕ y => {\n  log(y)\n  y\n}"],
  ["let x = plus(a, y =>\n  plus(b, z => c)\n)", "let x =\n  a ⊕ y =>\n  b ⊕ z =>\n  c"],
  ["let x = (a ⊕ y => y)->plus(b)", "let x = a ⊕ (y => y) ⊕ b"],
  ["let x = (a ⊗ await y)->plus(b)", "let x = a ⊗ (await y) ⊕ b"],
  ['module N = {\n  @@infix(("⊕", "other"))\n  let x = plus(1, 2)\n}'],
  [STAYING],
];

test("`@@infix.add` turns calls into operators", () => {
  expect(formatAll(ADDED.map(([source]) => `${annotations(".add")}${source}`))).toEqual(
    ADDED.map((texts) => `${annotations("")}${texts.at(-1)}\n`),
  );
});

test("`@@infix.remove` turns uses into pipes, and its line goes", () => {
  const cases = [
    [
      `${annotations(".remove")}let x = (a ⊕ b) ⊗ c ?? d // e`,
      "let x = a->plus(b)->M.times(c)->or(() => d) // e",
    ],
    [
      `${annotations(".remove")}let (a ∷ b) = (1 + 2) ⊕ c ⊗ d\nlet y = (1 ∷ e, f(_ ⊕ 1))`,
      "let Cons(a, b) = (1 + 2)->plus(c->M.times(d))\nlet y = (Cons(1, e), f(plus(_, 1)))",
    ],
    [
      `${annotations(".remove")}let x = a ⊕ // one\n b ⊕\n // two\n y => y`,
      "let x =\n  a // one\n  ->plus(b)\n  // two\n  ->plus(y => y)",
    ],
    [
      '@@infix.remove(("??", "f", {associativity: "right"}))\nlet x = a ?? b ?? c\nlet y = (a ?? b) ?? c',
      "let x = a->f(b->f(c))\nlet y = a->f(b)->f(c)",
    ],
    [
      '@@infix(("⊕", "f"))\n@@infix.remove(("∷", "C"))\nlet x = (a /* c */ ∷ b) % y\nlet z = (a /* d */ ∷ b) << y',
      '@@infix(("⊕", "f"))\nlet x = C(a, /* c */ b) % y\nlet z = C(a, /* d */ b) << y',
    ],
    [`${annotations(".remove")}let x = {!(a ⊕ b)}`, "let x = {!(a->plus(b))}"],
    [
      `${annotations(".remove")}let x = {\n  open A\n  (\n    a\n    ⊕ b\n  )->f\n}`,
      "let x = {\n  open A\n  a\n  ->plus(b)\n  ->f\n}",
    ],
    [
      '@@infix.remove(("⊕", "f"))\n@@infix(("⊗", "g", {sameAs: "*"}))\nlet x = (a ⊕ b) ⊗ c',
      '@@infix(("⊗", "g", {sameAs: "*"}))\nlet x = a->f(b) ⊗ c',
    ],
    [
      'module M = {\n  let a = 1\n  /** Why. */\n  @@infix.remove((\n    "+", "f"))\n  let b = a + 2 * 3\n}\nlet c = 1 + 2',
      "module M = {\n  let a = 1\n  /* Why. */\n  let b = a->f(2 * 3)\n}\nlet c = 1 + 2",
    ],
    [
      '@@infix.remove(("⊕", "f"))\n@@infix.add(("<+>", "f"))\nlet x = a ⊕ b',
      '@@infix(("<+>", "f"))\nlet x = a <+> b',
    ],
  ];
  expect(formatAll(cases.map(([source]) => source))).toEqual(
    cases.map(([, wanted]) => `${wanted}\n`),
  );
});

test("constants, prefixes and postfixes are added, and removed again", () => {
  const plain =
    "let a = Math.pi *. square(r)\nlet b = sqrt(square(p.x) +. square(-y))\nlet c = (sqrt(x).y, a->f->sqrt, {Math.pi: 1})\n" +
    "let d = switch l {\n| Nil => Some(Nil)\n}\n";
  const short =
    "let a = π *. r²\nlet b = √(p.x² +. (-y)²)\nlet c = (sqrt(x).y, a->f->sqrt, {Math.pi: 1})\nlet d = switch l {\n| ∅ => Some(∅)\n}\n";
  expect(formatAll([FORMS(".add") + plain, FORMS(".remove") + short])).toEqual([
    FORMS("") + short,
    plain,
  ]);
});

test("a statement that begins like the new symbol stays a statement", () => {
  const body = (end, sum) => `let view = () => {\n  log(${sum})${end}\n  <> {a} </>\n}\n`;
  expect(
    formatAll([
      `@@infix.add(("<>", "join"))\n${body("", "join(a, b)")}`,
      '@@infix.add(("max", "f"))\nlet x = min\nmax (x)',
    ]),
  ).toEqual([
    `@@infix(("<>", "join"))\n${body(";", "a <> b")}`,
    '@@infix(("max", "f"))\nlet x = min\nmax(x)\n',
  ]);
});

test.each([
  [
    '@@infix.add(("+", "plus"))\nlet x = plus(1, 2) + 3',
    "2:20",
    "replaces `+`, so this use would come to call `plus`",
  ],
  ['@@infix.add(("<-", "max"))\nlet x = a<-1', "2:10", "this use would come to call `max`"],
  [
    '@@infix.remove(("⊕", "f"))\n@@infix(("⊗", "g", {tighterThan: "⊕"}))',
    "2:34",
    "the annotation of `⊗`, on line 2, names its level",
  ],
])("%j is refused, with the reason", (source, place, reason) => {
  const folder = project({ "src/A.res": source });
  const { status, output } = folder.run(["format"]);
  expect([status, folder.read("src/A.res")]).toEqual([1, source]);
  expect(output).toContain(`A.res:${place}`);
  expect(output).toContain(reason);
});

test.each([".add", ".remove"])(
  "until formatted, `@@infix%s` is an annotation like any other",
  (suffix) => {
    const source = `${annotations(suffix)}let x = 1 ⊕ plus(2, 3)`;
    expect(rewrite(source)).toMatchObject({
      code: "\n\n\n\nlet x = plus(1, plus(2, 3))",
      diagnostics: [],
    });
    expect(hover(source, { line: 4, character: 10 }).function).toBe("plus");
  },
);
