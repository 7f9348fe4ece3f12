// Chains of every shape, in every place where an expression can stand.
import fc from "fast-check";

export const HEAD = `@@infix((">>=", "bind"))
@@infix(("??", "getOr", {looserThan: "||"}))
@@infix(("<|>", "alt", {sameAs: "||"}))
@@infix(("<$>", "map", {sameAs: "=="}))
@@infix(("⊕", "plus"))
@@infix(("∷", "cons", {associativity: "right", looserThan: "+"}))
@@infix(("▷", "into", {sameAs: "->"}))
@@infix(("↑", "power", {sameAs: "**"}))
@@infix(("union", "union", {tighterThan: "&&"}))
@@infix!(("mod", "modulo", {sameAs: "*"}))
@@infix(("in", "has", {sameAs: "=="}))
@@infix(("⁚", "Cons", {associativity: "right"}))
@@infix(("∅", "Nil", {form: "constant"}))
@@infix(("π", "pi", {form: "constant"}))
@@infix(("√", "sqrt", {form: "prefix"}))
@@infix(("✓", "Some", {form: "prefix"}))
@@infix(("²", "square", {form: "postfix"}))
@@infix!(("-", "minus"))
`;

/** `§` stands for a comment's own text. */
const gap = fc.oneof(
  { weight: 8, arbitrary: fc.constant(" ") },
  { weight: 1, arbitrary: fc.constant("\n") },
  {
    weight: 2,
    arbitrary: fc.constantFrom(
      " /* § */ ",
      " // §\n",
      "\n// §\n",
      " /* § */\n",
      "\n/* § */ ",
      " /* § */ // §\n// §\n",
    ),
  },
);
const declared = fc.constantFrom(
  ">>=",
  "??",
  "<|>",
  "<$>",
  "⊕",
  "∷",
  "▷",
  "↑",
  "union",
  "mod",
  "in",
);
const builtIn = fc.constantFrom("-", "*", "&&", "==", "++", "->", "**", ":=");

/** Some symbols cannot begin a line, or only with their operand on it. */
const link = (symbols) =>
  fc
    .tuple(gap, symbols, gap)
    .map(
      ([before, symbol, after]) =>
        (/^(\w|-$)/.test(symbol) ? " " : before) +
        symbol +
        (before.includes("\n") && symbol === "<$>" ? " " : after),
    );

const OPERANDS = [
  "a",
  "None",
  "1",
  '"s"',
  "()",
  "#tag",
  "`t${a}`",
  "`one\n  two`",
  "f(x, y)",
  "g(1, _)",
  "[1]",
  "list{}",
  "(1, 2)",
  "{k: 1}",
  "{\nk: 1,\nl: 2}",
  '{"k": 1}',
  "{f(x)}",
  "{log(x); x}",
  "!b",
  "(-b)",
  "r.x",
  "(await p)",
  "(a: int)",
  "(c ? a : b)",
  "(r.x = 1)",
  "(@attr a)",
  "x->g",
  "π",
  "∅",
  "√x",
  "√(a + b)",
  "√√f(x)²",
  "(√r).x",
  "2²",
  "(a ⊕ b)²",
  "(-a)²",
  "(√a)²",
  "!√()",
  "(_ ⊕ a)",
  "(√_)",
  "f(a ?? _)",
  "switch x { | ∅ | _ ⁚ ∅ => 1 | (✓(A | B) ⁚ (a, b) ⁚ r) as all => 2 | ((a ⁚ b) ⁚ c: t) => 3 }",
  '{@@infix(("⊞", "f")); a ⊞ b}',
  "(y => g(y))",
  "(y => {\nlog(y); y})",
  "(<b> {x} </b>)",
  "switch x { | A => 1 | B => 2 }",
  "if c {a} else {b}",
  "%raw(`1`)",
  "module(M)",
  "someRatherLongName(withAnArgument, andAnotherOne)",
  "items->Array.map(item => {\nlog(item); item})",
];

const { chain } = fc.letrec((tie) => ({
  operand: fc.oneof(
    { maxDepth: 2 },
    { weight: 4, arbitrary: fc.constantFrom(...OPERANDS) },
    {
      weight: 1,
      arbitrary: fc
        .tuple(fc.constantFrom("()", "()", "{}"), gap, tie("chain"), gap)
        .map(([[opener, closer], ...inside]) => opener + inside.join("") + closer),
    },
  ),
  ending: fc.oneof(
    { maxDepth: 3 },
    { weight: 2, arbitrary: fc.constant("") },
    { weight: 1, arbitrary: fc.constantFrom(" ?? assert(false)", " ?? await p") },
    {
      weight: 2,
      arbitrary: fc
        .tuple(
          link(fc.constantFrom(">>=", ">>=", ">>=", "union", "in")),
          fc.constantFrom("x", "()", "({name})", "async (a, b)", "(x): t"),
          fc.constant(" =>"),
          gap,
          fc.oneof(
            tie("chain"),
            fc.constantFrom("Some(x)", "{log(x); x}", "c ? a : b", "[x]", "Ok({\nk: 1})", "<b />"),
          ),
        )
        .map((parts) => parts.join("")),
    },
  ),
  chain: fc
    .tuple(
      tie("operand"),
      link(declared),
      tie("operand"),
      fc.array(fc.tuple(link(fc.oneof(declared, builtIn)), tie("operand")), { maxLength: 3 }),
      tie("ending"),
    )
    .map((parts) => parts.flat(2).join("")),
}));

/** `¤` is the chain. */
export const PLACES = [
  "let v = ¤",
  "¤",
  "let v: t = ¤",
  "let v = (¤: t)",
  "let v = ((¤) :> t)",
  "f(¤)",
  "f(1, ¤)",
  "f(¤, 1)",
  "f(~a=¤)",
  "f(~a=?(¤), b)",
  "Some(¤)",
  "#tag(¤)",
  "let v = (¤, 1)",
  "let v = [¤]",
  "let v = [...¤, 1]",
  "let v = list{¤, ...¤}",
  "let v = {k: ¤, l: 1}",
  "let v = {k: ?(¤)}",
  "let v = {...¤, k: 1}",
  'let v = {"k": ¤}',
  'let v = dict{"k": ¤}',
  "let g = () => ¤",
  "let g = (): t => ¤",
  "let g = () => {¤}",
  "let g = () => {log(); ¤}",
  "let g = () => {¤; log()}",
  "let g = (~a=¤) => a",
  "items->map(item => ¤)",
  "items->each(item => ¤, 1)",
  "let v = (¤)->f",
  "let v = {¤}->f",
  "let v = a->f->(¤)",
  "let v = (¤).k",
  "let v = {¤}.k",
  "let v = (¤)[0]",
  "let v = (¤)(1)",
  "let v = a[(¤)]",
  "a[0] = ¤",
  "r.x = ¤",
  "(¤).x = 1",
  "r := ¤",
  "let v = !(¤)",
  "let v = -(¤)",
  "let v = await (¤)",
  "assert(¤)",
  "let v = a + (¤) + b",
  "let v = a + {¤} + b",
  "let v = (¤) ? a : b",
  "let v = c ? (¤) : b",
  "let v = c ? a : ¤",
  "if (¤) {a}",
  "if c {¤} else {¤}",
  "while (¤) {a}",
  "for i in (¤) to (¤) {a}",
  "switch (¤) { | A => 1 }",
  "switch a { | A if (¤) => 1 }",
  "switch a { | A => ¤\n| B => 2 }",
  "try (¤) catch { | _ => 1 }",
  "try {¤} catch { | _ => 1 }",
  "let v = `a${¤}b`",
  "let v = <a b={¤} />",
  "let v = <a b=?{¤} />",
  "let v = <a {...(¤)} />",
  "let v = <a> {¤} </a>",
  "let v = <a> <b /> {¤} </a>",
  "let v = @attr (¤)",
  "let v = %ext(f(¤))",
  "module M = {\nlet v = ¤\n}",
  "module M = unpack((¤))",
];

export const placedChain = (place) =>
  fc.tuple(gap, chain, gap).map((parts) => {
    const text = parts.join("");
    let count = 0;
    return place.replaceAll("¤", () => text).replaceAll("§", () => `c${count++}`);
  });
