// Random operator tables and expressions, each printed twice: with operators and with plain calls.
// Levels here are numbers, worked out apart from the product's own lists.
import fc from "fast-check";

const BUILT_INS = {
  "||": 2,
  "&&": 3,
  "|||": 4,
  "==": 7,
  "<": 7,
  ">>": 8,
  "+": 9,
  "-": 9,
  "++": 9,
  "*": 10,
  "**": 11,
  "->": 12,
};
const SYMBOLS = [
  "⊕",
  "😀",
  "<|>",
  ">>=",
  "</>",
  "<//>",
  "mod",
  "in",
  "::",
  ".*",
  "=<<",
  "??",
  "|>",
  "+",
  "==",
  "**",
  "&&",
];

const declaration = fc.record({
  symbol: fc.constantFrom(...SYMBOLS),
  relation: fc.constantFrom(undefined, "sameAs", "tighterThan", "looserThan"),
  anchor: fc.nat(),
  associativity: fc.constantFrom(undefined, "left", "right", "none"),
  laziness: fc.constantFrom("eager", "eager", "lazyRight", "Some(v)", "M.Ok(_)"),
});

const CASES = { "Some(v)": "Some(v) => v", "M.Ok(_)": "M.Ok(_) as v => v" };

/** The operands below that can do nothing. */
const INERT = [
  "a",
  "mod",
  "1",
  "r.x",
  "[1]",
  '"s"',
  "None",
  "aRatherLongNameThatFillsTheLine",
  "π",
  "∅",
];

const OPERANDS = [
  "a",
  "mod",
  "1",
  "-b",
  "!c",
  "f(x)",
  "r.x",
  "[1]",
  '"s"',
  "None",
  "<br />",
  "aRatherLongNameThatFillsTheLine",
];
const SURROUNDINGS = [
  "(_)",
  "g(_)",
  "(x => _)",
  "if g(_) {1} else {2}",
  "(c ? _ : 0)",
  "(await (_))",
  "{k: _}",
  "-(_)",
];

// The rest of the notation. A pair is a text with symbols, and its plain code.
const NOTATION = `@@infix(("π", "M.pi", {form: "constant"}))
@@infix(("∅", "Nil", {form: "constant"}))
@@infix(("√", "root", {form: "prefix"}))
@@infix(("¬", "Not", {form: "prefix"}))
@@infix(("²", "square", {form: "postfix"}))
@@infix(("⋆", "M.Star", {form: "postfix"}))
@@infix(("∷", "Cons", {sameAs: "<<", associativity: "right"}))
@@infix(("×", "Mul", {sameAs: "/"}))
@@infix((":+:", "M.Sum", {sameAs: "+."}))
`;
const CONSTRUCTORS = [
  { symbol: "∷", name: "Cons", level: 8, lean: "right" },
  { symbol: ":+:", name: "M.Sum", level: 9, lean: "left" },
  { symbol: "×", name: "Mul", level: 10, lean: "left" },
];
const NOTATION_OPERANDS = [
  ["π", "M.pi"],
  ["∅", "Nil"],
  ["-π²", "-square(M.pi)"],
  ["√r.x", "root(r.x)"],
  ["¬!√f(x)⋆", "Not(!root(M.Star(f(x))))"],
  ["r².x", "square(r).x"],
  ["g(√_)", "g(root(_))"],
  ["<p a=r² b=π />", "<p a=square(r) b=M.pi />"],
];
const NOTATION_SURROUNDINGS = [
  ["√(_)", "root(_)"],
  ["(_)²", "square(_)"],
  ["¬g(_)⋆", "Not(M.Star(g(_)))"],
];
const PATTERNS = [
  "a",
  "_",
  "-1",
  "None",
  "(A | B)",
  "(b as c)",
  ["∅", "Nil"],
  ["¬d⋆", "Not(M.Star(d))"],
];
const PATTERN_SURROUNDINGS = ["(_)", "Some(_)", "[_]", "{k: _}", ["¬(_)", "Not(_)"]];

/** `others` gives further kinds of node from the arbitrary for a subtree. */
const trees = (leaves, surroundings, others = () => []) =>
  fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 4, depthSize: "large" },
      fc.constantFrom(...leaves),
      {
        weight: 4,
        arbitrary: fc.record({
          pick: fc.nat(),
          left: tie("tree"),
          right: tie("tree"),
          gap: fc.constantFrom(" ", " ", "\n ", " /* c */ "),
        }),
      },
      fc.record({ around: fc.constantFrom(...surroundings), inner: tie("tree") }),
      ...others(tie("tree")),
    ),
  })).tree;

const withNotation = trees(
  [...OPERANDS, ...NOTATION_OPERANDS],
  [...SURROUNDINGS, ...NOTATION_SURROUNDINGS],
  (inner) => [
    fc.oneof(
      fc.record({ declaration, inner }),
      fc.record({ placeholder: fc.constantFrom("left", "right"), pick: fc.nat(), inner }),
      fc.record({ pattern: trees(PATTERNS, PATTERN_SURROUNDINGS), inner }),
    ),
  ],
);

function declare(declarations) {
  const table = new Map(
    Object.entries(BUILT_INS).map(([symbol, level]) => [
      symbol,
      { symbol, level, step: 1, lean: symbol === "**" ? "right" : "left" },
    ]),
  );
  const builtIns = new Map(table);
  const lines = declarations.map(
    ({ symbol, relation: wanted, anchor: pick, associativity: leaning, laziness }, index) => {
      const [lazyRight, stopAt] = [laziness === "lazyRight", laziness in CASES && laziness];
      const anchor = [...table.values()][pick % table.size];
      const relation = wanted === "tighterThan" && anchor.level === 12 ? "looserThan" : wanted;
      const replaced = builtIns.get(symbol);
      const base = relation ? anchor : (replaced ?? builtIns.get("++"));
      const side = { tighterThan: 1, looserThan: -1 }[relation] ?? 0;
      const step = side ? base.step / 4 : base.step;
      const level = base.level + side * step;
      const associativity = level === 12 ? "left" : leaning;
      const lean = associativity ?? (side ? replaced : base)?.lean ?? "left";
      table.set(symbol, { symbol, level, step, lean, name: `f${index}`, lazyRight, stopAt });
      const options = [
        relation && `${relation}: "${anchor.symbol}"`,
        associativity && `associativity: "${associativity}"`,
        `lazyRight: ${lazyRight}`,
        stopAt && `stopAt: "${stopAt}"`,
      ];
      return `@@infix(("${symbol}", "f${index}", {${options.filter(Boolean).join(", ")}}))\n`;
    },
  );
  const operators = [...table.values()];
  return {
    declarations,
    lines,
    operators: [
      ...operators,
      ...Array(3)
        .fill(operators.filter(({ name }) => name))
        .flat(),
    ],
  };
}

const pairOf = (text) => (Array.isArray(text) ? text : [text, text]);

function surround(around, inner) {
  const [infix, plain] = pairOf(around);
  const isNumber = inner.isNumber && ["(_)", "-(_)"].includes(infix);
  const isTransparent = ["(_)", "{k: _}"].includes(infix);
  return {
    isNumber,
    inert: isNumber || infix === "(x => _)" || (isTransparent && inner.inert),
    infix: infix.replace(/_(?!.*_)/s, () => inner.infix),
    plain: plain.replace("_", () => inner.plain),
  };
}

/** `inert` is true if the result can do nothing, or the name of the one operator for which that holds. */
function print(node, scope) {
  if (typeof node === "string" || Array.isArray(node)) {
    const [infix, plain] = pairOf(node);
    return { infix, plain, isNumber: infix === "1", inert: INERT.includes(infix) };
  }
  if (node.around) return surround(node.around, print(node.inner, scope));
  if (node.declaration) {
    const inner = declare([...scope.declarations, node.declaration]);
    return surround([`{\n${inner.lines.at(-1)}_\n}`, "{_}"], print(node.inner, inner));
  }
  if (node.pattern) {
    const { infix, plain } = print(node.pattern, { operators: CONSTRUCTORS });
    const body = print(node.inner, scope);
    return {
      infix: `switch a {\n| ${infix} | ∅ as all => ${body.infix}\n}`,
      plain: `switch a {\n| ${plain} | Nil as all => ${body.plain}\n}`,
    };
  }
  if (!node.placeholder) return printOperator(node, scope.operators, scope);
  const takers = scope.operators.filter(
    ({ name, lazyRight, stopAt }) => name && !lazyRight && !stopAt,
  );
  if (takers.length === 0) return print(node.inner, scope);
  const use = {
    pick: node.pick,
    left: node.inner,
    right: node.inner,
    gap: " ",
    [node.placeholder]: "_",
  };
  return surround("(_)", printOperator(use, takers, scope));
}

function printOperator(node, operators, scope) {
  const operator = operators[node.pick % operators.length];
  const [left, right] = ["left", "right"].map((side) => {
    const child = print(node[side], scope);
    const { level = Infinity, lean } = child.operator ?? {};
    const isBare =
      level > operator.level ||
      (level === operator.level && lean === side && operator.lean === side);
    const isInert = child.inert === true || (operator.name && child.inert === operator.name);
    return { infix: isBare ? child.infix : `(${child.infix})`, plain: child.plain, isInert };
  });
  const inert = left.isInert && right.isInert && operator.name;
  const plain =
    operator.stopAt && !right.isInert
      ? `switch ${left.plain} {| ${CASES[operator.stopAt]} | _ => ${right.plain}}`
      : operator.name
        ? `${operator.name}(${left.plain}, ${operator.lazyRight ? "() => " : ""}${right.plain})`
        : `(${left.plain}) ${operator.symbol} (${right.plain})`;
  return {
    operator,
    inert,
    infix: `${left.infix} ${operator.symbol}${node.gap}${right.infix}`,
    plain,
  };
}

/**
 * `{ source, plain }`, with many expressions in a file to spare compiler runs. With `notation` they
 * hold blocks with annotations, the other forms, placeholders and patterns too.
 */
export const randomProgramWith = ({ notation }) =>
  fc
    .tuple(
      fc.array(declaration, { minLength: 1, maxLength: 7 }),
      fc.array(notation ? withNotation : trees(OPERANDS, SURROUNDINGS), {
        minLength: 1,
        maxLength: 12,
        size: "max",
      }),
    )
    .map(([declarations, expressions]) => {
      const scope = declare(declarations);
      const printed = expressions.map((node) => print(node, scope));
      const program = (kind) => printed.map((texts) => `let v = ${texts[kind]}\n`).join("");
      const annotations = (notation ? NOTATION : "") + scope.lines.join("");
      return { source: annotations + program("infix"), plain: program("plain") };
    });

export const randomProgram = randomProgramWith({ notation: false });
