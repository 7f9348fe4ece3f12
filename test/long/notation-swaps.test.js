// Real code with a piece of plain ReScript swapped for a symbol that stands for it. The compiler says
// where the pieces are, and the tree must come out unchanged.
import { expect, test } from "vitest";
import { Lexer } from "../../src/lexer/lexer.ts";
import { layOut } from "../../src/rewrite/outline.ts";
import { applyEdits, insertion, replacement } from "../../src/text/edits.ts";
import { Lines } from "../../src/text/lines.ts";
import { bsc, mapInParallel, TREE_FLAGS } from "../support/compiler.js";
import { realSources } from "../support/packages.js";
import { expectSameTree } from "../support/trees.js";

const NAMED_NODE = /(P(?:exp|pat)_(?:ident|construct)) "([\w.]+)" \(F\.res\[(\d+),\d+\+(\d+)\]/g;

const files = await mapInParallel(realSources(), async ({ text }) => {
  const treeBy = async (version) => (await bsc([...TREE_FLAGS, "-bs-loc"], text, version))?.stderr;
  const current = await treeBy("12.2");
  const [version, tree] =
    current === undefined ? ["11.1", (await treeBy("11.1")) ?? ""] : ["12.2", current];
  const lines = new Lines(text);
  const nodes = [...tree.matchAll(NAMED_NODE)].map(([, kind, name, line, column]) => {
    const start = lines.offset({ line: line - 1, character: Number(column) });
    return { kind, name, start, end: start + name.length };
  });
  return { text, version, nodes: [...new Map(nodes.map((node) => [node.start, node])).values()] };
});

const asWritten = ({ text, nodes }) =>
  nodes.filter(({ name, start }) => text.startsWith(name, start));

const annotation = (symbol, name, form) => `@@infix(("${symbol}", "${name}", {form: "${form}"}))\n`;

/** `swap` gives a file's annotations, its edits and how many uses they make. */
async function expectSameTrees(swap, fewestUses) {
  const swapped = files.map((file) => ({ ...file, ...swap(file) })).filter(({ uses }) => uses > 0);
  await mapInParallel(swapped, ({ text, version, head, edits }) =>
    expectSameTree(head + applyEdits(text, edits), text, version),
  );
  const total = swapped.reduce((sum, { uses }) => sum + uses, 0);
  console.log(`${total} uses in ${swapped.length} files keep their trees.`);
  expect(total).toBeGreaterThan(fewestUses);
}

test("! as a declared prefix", () =>
  expectSameTrees(({ text, nodes }) => {
    const edits = nodes
      .filter(({ name, start }) => name === "not" && text[start] === "!")
      .map(({ start }) => replacement({ start, end: start + 1 }, "¬"));
    return { head: annotation("¬", "not", "prefix"), edits, uses: edits.length };
  }, 50));

test("None, and each file's commonest qualified value, as constants", () =>
  expectSameTrees((file) => {
    const nodes = asWritten(file);
    const counts = new Map();
    for (const { kind, name } of nodes) {
      if (kind === "Pexp_ident" && name.includes("."))
        counts.set(name, (counts.get(name) ?? 0) + 1);
    }
    const [commonest] = [...counts].toSorted((a, b) => b[1] - a[1])[0] ?? ["unused"];
    const edits = nodes
      .filter(({ name }) => name === "None" || (name === commonest && counts.size > 0))
      .map((node) => replacement(node, node.name === "None" ? "∅" : "π"));
    const head = annotation("∅", "None", "constant") + annotation("π", commonest, "constant");
    return { head, edits, uses: edits.length };
  }, 1000));

test("an annotation before every statement", () =>
  expectSameTrees(({ text, nodes }) => {
    const starts = nodes.length > 0 ? [...layOut(text).layout.statements] : [];
    const edits = starts.map((start, index) =>
      insertion(start, `@@infix(("⊕", "f"))${index % 2 ? "\n" : "; "}`),
    );
    return { head: "", edits, uses: edits.length };
  }, 2000));

/** The arguments in the parentheses at `offset`, and the offset past those. */
function argumentsAt(text, offset) {
  const lexer = new Lexer(text, offset + 1);
  const found = [];
  let current;
  for (let depth = 0; depth > 0 || !lexer.at(")"); lexer.next()) {
    if (depth === 0 && lexer.at(",")) {
      current = undefined;
      continue;
    }
    if (!current) found.push((current = { start: lexer.start, isLoose: false }));
    current.end = lexer.end;
    current.isLoose ||= depth === 0 && ["|", "as", ":"].includes(lexer.kind);
    depth += Number(/[([{]$/.test(lexer.kind)) - Number(/^[)\]}]$/.test(lexer.kind));
  }
  // `Some((a, b))` has the tree of `Some(a, b)`.
  const tuple =
    found.length === 1 && text[found[0].start] === "(" && argumentsAt(text, found[0].start);
  return { found: tuple && tuple.end === found[0].end ? tuple.found : found, end: lexer.end };
}

test("constructors of two arguments in patterns as operators", () =>
  expectSameTrees((file) => {
    const sites = asWritten(file)
      .filter(({ kind, end }) => kind === "Ppat_construct" && file.text[end] === "(")
      .map((node) => ({ ...node, ...argumentsAt(file.text, node.end) }))
      .filter(({ found }) => found.length === 2);
    const names = [...new Set(sites.map(({ name }) => name))];
    const symbolOf = (name) =>
      ["::", "∷", ":+:", "<+>", "via"][names.indexOf(name)] ?? `⊕${name.replaceAll(".", "")}`;
    const parentheses = ({ start, isLoose }) =>
      isLoose || sites.some((site) => site.start === start) ? ["(", ")"] : ["", ""];
    const edits = sites.flatMap(({ name, start, end, found: [left, right] }) => {
      const [aroundLeft, aroundRight] = [left, right].map(parentheses);
      return [
        replacement({ start, end: left.start }, aroundLeft[0]),
        replacement(
          { start: left.end, end: right.start },
          `${aroundLeft[1]} ${symbolOf(name)} ${aroundRight[0]}`,
        ),
        replacement({ start: right.end, end }, aroundRight[1]),
      ];
    });
    const head = names.map((name) => annotation(symbolOf(name), name, "infix")).join("");
    return { head, edits, uses: sites.length };
  }, 5));
