// The parse tree that the compiler prints for its own debugging. It is some fifty times as long as
// the source, so it is read piece by piece, and never kept as text.
import { createHash } from "node:crypto";
import { escaped } from "../../scope/names.ts";
import type { Outcome } from "../../system/run.ts";
import type { Range } from "../../text/lines.ts";
import { colourFlags } from "./arguments.ts";
import type { Printer } from "./printer.ts";
import { copyOf } from "./program.ts";

/** Two texts of plain ReScript. `path` only tells an interface from an implementation. */
export interface Pair {
  path: string;
  before: string;
  after: string;
}

const AS_WRITTEN = "-bs-no-builtin-ppx";
const BRACES = /^ *attribute +"res\.braces".*\n *\[\]\n/gm;
const POSITION = /\[(\d+),\d+\+(-?)\d+\]/g;

/** Digests of a parse tree, without its positions or records of braces. */
export interface Fingerprint {
  whole: string;
  /** Of `contentOf` the tree. It is the same for all trees unless it was asked for. */
  content: string;
}

/**
 * Undefined if `code` does not parse. With `expandsPipes`, the compiler's built-in PPX runs first,
 * and turns `a->f(b)` into `f(a, b)`.
 */
export async function fingerprintOf(
  printer: Printer,
  path: string,
  code: string,
  { expandsPipes = false, hasContent = false } = {},
): Promise<Fingerprint | undefined> {
  const [whole, content] = [createHash("sha256"), createHash("sha256")];
  const isParsed = await readTree(
    printer,
    path,
    code,
    expandsPipes ? [] : [AS_WRITTEN],
    (piece) => {
      const tree = piece.replace(POSITION, "");
      whole.update(tree);
      if (hasContent) content.update(contentOf(tree));
    },
  );
  return isParsed ? { whole: whole.digest("hex"), content: content.digest("hex") } : undefined;
}

const EXPRESSION =
  /^ *(?:expression|pattern|structure_item) \(\[(\d+),\d+\+(\d+)\]\.\.\[(\d+),\d+\+(\d+)\]/;

/** The compiler starts its indent again at this column. */
const WRAPPING_INDENT = 72;
/** A node's contents are indented this much further than the node. */
const LEVEL = 2;
/** A row is indented at most this much further than the row above. */
const LARGEST_STEP = 8;

/**
 * A row's indent as if it never wrapped, given that of the row `above`. After a very deep node, the
 * rest may seem deeper.
 */
function depthOf(row: string, above: number): number {
  const step = (row.search(/\S|$/) - (above % WRAPPING_INDENT) + WRAPPING_INDENT) % WRAPPING_INDENT;
  const depth = above + step;
  return step > LARGEST_STEP && depth >= WRAPPING_INDENT ? depth - WRAPPING_INDENT : depth;
}

function rowsOf(piece: string): string[] {
  const rows = piece.split("\n");
  if (rows.at(-1) === "") rows.pop();
  return rows;
}

/** A tree's rows as numbers. */
interface Rows {
  /** Rows that are equal but for their positions have the same number. */
  texts: number[];
  depths: number[];
  /** For each row of a node with a place: its index, then the lines and columns of `EXPRESSION`. */
  places: number[];
}

const PLACE_LENGTH = 5;

/** `numbers` has the number of each text, and is shared by the trees that are to be compared. */
async function numberedRows(
  printer: Printer,
  path: string,
  code: string,
  flags: string[],
  numbers: Map<string, number>,
): Promise<Rows | undefined> {
  const { texts, depths, places }: Rows = { texts: [], depths: [], places: [] };
  const isParsed = await readTree(printer, path, code, flags, (piece) => {
    for (const row of rowsOf(piece)) {
      const place = EXPRESSION.exec(row)?.slice(1).map(Number);
      // A node that the parser made up has no place.
      if (place && place[0] > 0) places.push(texts.length, ...place);
      const text = row.replace(POSITION, "");
      // The key is a copy, since a slice would keep the whole piece in memory.
      if (!numbers.has(text)) numbers.set(Buffer.from(text).toString(), numbers.size);
      texts.push(numbers.get(text)!);
      depths.push(depthOf(row, depths.at(-1) ?? 0));
    }
  });
  return isParsed ? { texts, depths, places } : undefined;
}

/**
 * The places in `before` where the trees differ, in order. Each is the smallest expression, pattern
 * or item around a difference. There are none if either text does not parse.
 */
export async function differences(
  printer: Printer,
  { path, before, after }: Pair,
  expandsPipes: boolean,
): Promise<Range[]> {
  const flags = [...(expandsPipes ? [] : [AS_WRITTEN]), "-bs-loc"];
  const numbers = new Map<string, number>();
  const [rows, others] = await Promise.all(
    [before, after].map((code) => numberedRows(printer, path, code, flags, numbers)),
  );
  if (!rows || !others) return [];

  const { texts, depths, places } = rows;
  const otherDepths = others.depths;
  const found: Range[] = [];
  // The nodes around the current row that have a place.
  const open: { depth: number; otherDepth: number; range: Range }[] = [];
  for (let [at, otherAt, next] = [0, 0, 0]; at < texts.length; at++, otherAt++) {
    const [depth, otherDepth] = [depths[at], otherDepths[otherAt]];
    while (open.length > 0 && open.at(-1)!.depth >= depth) open.pop();
    if (texts[at] === others.texts[otherAt]) {
      while (places[next] < at) next += PLACE_LENGTH;
      if (places[next] !== at) continue;
      const [, line, character, endLine, endCharacter] = places.slice(next, next + PLACE_LENGTH);
      const [start, end] = [
        { line: line - 1, character },
        { line: endLine - 1, character: endCharacter },
      ];
      open.push({ depth, otherDepth, range: { start, end } });
      continue;
    }
    const node = open.pop();
    if (!node) break;
    found.push(node.range);
    // Both trees go on after that node.
    while (depths[at] > node.depth) at++;
    while (otherDepths[otherAt] > node.otherDepth) otherAt++;
    [at, otherAt] = [at - 1, otherAt - 1];
  }
  return found.toSorted(
    ({ start: a }, { start: b }) => a.line - b.line || a.character - b.character,
  );
}

/** Parses a file and runs the built-in PPX on it, which has errors of its own. */
export const tryExpanding = (
  { bsc, hasColour, syntaxFlags }: Printer,
  file: string,
): Promise<Outcome> =>
  bsc.run(["-only-parse", "-w", "-a", ...colourFlags(hasColour), ...syntaxFlags, file]);

/** A piece is at least this long, unless it is the last. */
const PIECE_LENGTH = 32_000;

/** Gives `onPiece` the tree in runs of whole rows. False if `code` does not parse. */
async function readTree(
  printer: Printer,
  path: string,
  code: string,
  flags: string[],
  onPiece: (piece: string) => void,
): Promise<boolean> {
  const { bsc, syntaxFlags } = printer;
  const copy = copyOf(bsc, path, code);
  const withoutBraceNodes = braceNodeFilter();
  const handOn = (piece: string): void => {
    const tree = [copy, escaped(copy)].reduce(
      (text, name) => text.replaceAll(name, "\0"),
      bsc.withLineFeeds(piece),
    );
    // oxlint-disable-next-line no-control-regex
    const rows = withoutBraceNodes(tree).replace(/\0(:\d+:\d+-\d+)?/g, "");
    onPiece(rows.includes('"res.braces"') ? rows.replace(BRACES, "") : rows);
  };
  let waiting = "";
  const args = ["-only-parse", "-dparsetree", "-w", "-a", ...syntaxFlags, ...flags, copy];
  const { status, stderr } = await bsc.run(args, (text) => {
    const start = waiting.length;
    waiting += text;
    // The rows that record a pair of braces must stay together. No `Pexp_` row is among them but the first.
    const last = text.lastIndexOf(" Pexp_");
    if (last < 0 || waiting.length < PIECE_LENGTH) return;
    const cut = waiting.lastIndexOf("\n", start + last) + 1;
    handOn(waiting.slice(0, cut));
    waiting = waiting.slice(cut);
  });
  if (status === 0) handOn(waiting + stderr);
  return status === 0;
}

/**
 * Up to ReScript 12, braces are an attribute of the expression in them. From 13 on, they are a node around
 * it. That node's rows go, up to and with the inner `expression`, and the rest move out by one level.
 * The filter takes the pieces of one tree, in order.
 */
function braceNodeFilter(): (piece: string) => string {
  /** The depth of each brace node around the current row. */
  const open: number[] = [];
  let depth = 0;
  return (piece) => {
    if (open.length === 0 && !piece.includes("Pexp_braces")) return piece;
    // A piece may start at any depth. Only differences matter, so it is given room to move out.
    if (open.length === 0) depth = WRAPPING_INDENT * 1_000_000;
    let kept = "";
    let isInNode = false;
    for (const row of rowsOf(piece)) {
      depth = depthOf(row, depth);
      if (isInNode) {
        isInNode = !/^ *expression\b/.test(row);
        if (!isInNode) open.push(depth);
        continue;
      }
      while (open.length > 0 && open.at(-1)! >= depth) open.pop();
      isInNode = /^ *Pexp_braces\b/.test(row);
      const indent = (depth - LEVEL * open.length) % WRAPPING_INDENT;
      if (!isInNode) kept += `${" ".repeat(indent)}${row.trimStart()}\n`;
    }
    return kept;
  };
}

/** What the printer's respelling may add or drop: the name behind `_`, and 11's mark on a call. */
const RESPELT = /"(__x|res\.uapp)"/;

/** Items count, since the printer makes a payload `%a(b)` of the call `%a (b)`. */
const CONTENT = /"|PConst|Pexp_(assert|await|setfield|ifthenelse|ternary)|structure_item/;

/** The names, operators, literals, attributes, keywords and items of a tree, without its shape. */
function contentOf(tree: string): string {
  const quoted = tree.split("\n").filter((line) => CONTENT.test(line) && !RESPELT.test(line));
  return quoted.map((line) => `${line.replace(/Some "js"|None|[\s"\\]/g, "")}\n`).join("");
}
