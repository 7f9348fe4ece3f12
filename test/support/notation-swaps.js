// Swaps pieces of plain code for symbols that stand for them, so that the tree must come out unchanged.
// Each swap takes a located file, and gives its annotations, its edits and how many uses they make.
import { Lexer } from "../../src/lexer/lexer.ts";
import { applyEdits, replacement } from "../../src/text/edits.ts";
import { Lines } from "../../src/text/lines.ts";
import { bsc, TREE_FLAGS } from "./compiler.js";

const NAMED_NODE = /(P(?:exp|pat)_(?:ident|construct)) "([\w.]+)" \(F\.res\[(\d+),\d+\+(\d+)\]/g;

/** The text with the names that the compiler finds in it; undefined where it refuses the text. */
export async function located(text, version = "12.2") {
  const tree = (await bsc([...TREE_FLAGS, "-bs-loc"], text, version))?.stderr;
  if (tree === undefined) return undefined;
  const lines = new Lines(text);
  const nodes = [...tree.matchAll(NAMED_NODE)].map(([, kind, name, line, column]) => {
    const start = lines.offset({ line: line - 1, character: Number(column) });
    return { kind, name, start, end: start + name.length };
  });
  return { text, version, nodes: [...new Map(nodes.map((node) => [node.start, node])).values()] };
}

export const swapped = ({ text }, { head, edits }) => head + applyEdits(text, edits);

const asWritten = ({ text, nodes }) =>
  nodes.filter(({ name, start }) => text.startsWith(name, start));

const annotation = (symbol, name, form) => `@@infix(("${symbol}", "${name}", {form: "${form}"}))\n`;

export function negationsAsPrefixes({ text, nodes }) {
  const edits = nodes
    .filter(({ name, start }) => name === "not" && text[start] === "!")
    .map(({ start }) => replacement({ start, end: start + 1 }, "¬"));
  return { head: annotation("¬", "not", "prefix"), edits, uses: edits.length };
}

/** Every constructor and qualified value. A bare value may be a punned label or field. */
export function namesAsConstants(file) {
  const sites = asWritten(file).filter(({ name }) => /^[A-Z]/.test(name));
  const names = [...new Set(sites.map(({ name }) => name))];
  const symbolOf = (name) => String.fromCharCode(0x4e00 + names.indexOf(name));
  const head = names.map((name) => annotation(symbolOf(name), name, "constant")).join("");
  return {
    head,
    edits: sites.map((site) => replacement(site, symbolOf(site.name))),
    uses: sites.length,
  };
}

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

export function constructorsAsOperators(file) {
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
}
