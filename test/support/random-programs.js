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
  lazyRight: fc.constantFrom(false, false, true),
});

const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 4, depthSize: "large" },
    fc.constantFrom(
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
    ),
    {
      weight: 4,
      arbitrary: fc.record({
        pick: fc.nat(),
        left: tie("expression"),
        right: tie("expression"),
        gap: fc.constantFrom(" ", " ", "\n ", " /* c */ "),
      }),
    },
    fc.record({
      around: fc.constantFrom(
        "(_)",
        "g(_)",
        "(x => _)",
        "if g(_) {1} else {2}",
        "(c ? _ : 0)",
        "(await (_))",
        "{k: _}",
        "-(_)",
      ),
      inner: tie("expression"),
    }),
  ),
}));

function declare(declarations) {
  const table = new Map(
    Object.entries(BUILT_INS).map(([symbol, level]) => [
      symbol,
      { symbol, level, step: 1, lean: symbol === "**" ? "right" : "left" },
    ]),
  );
  const builtIns = new Map(table);
  const lines = declarations.map(
    ({ symbol, relation: wanted, anchor: pick, associativity: leaning, lazyRight }, index) => {
      const anchor = [...table.values()][pick % table.size];
      const relation = wanted === "tighterThan" && anchor.level === 12 ? "looserThan" : wanted;
      const replaced = builtIns.get(symbol);
      const base = relation ? anchor : (replaced ?? builtIns.get("++"));
      const side = { tighterThan: 1, looserThan: -1 }[relation] ?? 0;
      const step = side ? base.step / 4 : base.step;
      const level = base.level + side * step;
      const associativity = level === 12 ? "left" : leaning;
      const lean = associativity ?? (side ? replaced : base)?.lean ?? "left";
      table.set(symbol, { symbol, level, step, lean, name: `f${index}`, lazyRight });
      const options = [
        relation && `${relation}: "${anchor.symbol}"`,
        associativity && `associativity: "${associativity}"`,
        `lazyRight: ${lazyRight}`,
      ];
      return `@@infix(("${symbol}", "f${index}", {${options.filter(Boolean).join(", ")}}))\n`;
    },
  );
  const operators = [...table.values()];
  return {
    annotations: lines.join(""),
    operators: [
      ...operators,
      ...Array(3)
        .fill(operators.filter(({ name }) => name))
        .flat(),
    ],
  };
}

function print(node, operators) {
  if (typeof node === "string") return { infix: node, plain: node };
  if (node.around) {
    const { infix, plain } = print(node.inner, operators);
    return {
      infix: node.around.replace("_", () => infix),
      plain: node.around.replace("_", () => plain),
    };
  }
  const operator = operators[node.pick % operators.length];
  const [left, right] = ["left", "right"].map((side) => {
    const child = print(node[side], operators);
    const { level = Infinity, lean } = child.operator ?? {};
    const isBare =
      level > operator.level ||
      (level === operator.level && lean === side && operator.lean === side);
    return { infix: isBare ? child.infix : `(${child.infix})`, plain: child.plain };
  });
  const plain = operator.name
    ? `${operator.name}(${left.plain}, ${operator.lazyRight ? "() => " : ""}${right.plain})`
    : `(${left.plain}) ${operator.symbol} (${right.plain})`;
  return { operator, infix: `${left.infix} ${operator.symbol}${node.gap}${right.infix}`, plain };
}

/** `{ source, plain }`, with many expressions in a file to spare compiler runs. */
export const randomProgram = fc
  .tuple(
    fc.array(declaration, { minLength: 1, maxLength: 7 }),
    fc.array(expression, { minLength: 1, maxLength: 12, size: "max" }),
  )
  .map(([declarations, expressions]) => {
    const { annotations, operators } = declare(declarations);
    const printed = expressions.map((node) => print(node, operators));
    const program = (kind) => printed.map((texts) => `let v = ${texts[kind]}\n`).join("");
    return { source: annotations + program("infix"), plain: program("plain") };
  });
