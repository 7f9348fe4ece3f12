// The parse tree that the compiler prints for its own debugging.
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
const POSITION = /\[(\d+),\d+\+(-?)\d+\]/g;

/**
 * The parse tree of `code`, without positions or records of braces. Undefined if it does not parse.
 * With `expandsPipes`, the compiler's built-in PPX runs first, and turns `a->f(b)` into `f(a, b)`.
 */
export async function parseTree(
  printer: Printer,
  path: string,
  code: string,
  expandsPipes = false,
): Promise<string | undefined> {
  const tree = await printedTree(printer, path, code, expandsPipes ? [] : [AS_WRITTEN]);
  return tree?.replace(POSITION, "");
}

const EXPRESSION =
  /^ *(?:expression|pattern|structure_item) \(\[(\d+),\d+\+(\d+)\]\.\.\[(\d+),\d+\+(\d+)\]/;

/** The compiler starts its indent again at this column. */
const WRAPPING_INDENT = 72;
/** A node's contents are indented this much further than the node. */
const LEVEL = 2;
/** A row is indented at most this much further than the row above. */
const LARGEST_STEP = 8;

/** Each row's indent, as if it never wrapped. After a very deep node, the rest may seem deeper. */
function depthsOf(rows: string[]): number[] {
  let depth = 0;
  return rows.map((row) => {
    const step =
      (row.search(/\S|$/) - (depth % WRAPPING_INDENT) + WRAPPING_INDENT) % WRAPPING_INDENT;
    return (depth +=
      step > LARGEST_STEP && step + depth >= WRAPPING_INDENT ? step - WRAPPING_INDENT : step);
  });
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
  const [rows, others] = await Promise.all(
    [before, after].map(async (code) =>
      (await printedTree(printer, path, code, flags))?.split("\n"),
    ),
  );
  if (!rows || !others) return [];

  const [depths, otherDepths] = [rows, others].map(depthsOf);
  const found: Range[] = [];
  // The nodes around the current row. One that the parser made up has no place, and is left out.
  const open: { depth: number; otherDepth: number; range: Range }[] = [];
  for (let [at, otherAt] = [0, 0]; at < rows.length; at++, otherAt++) {
    const [depth, otherDepth] = [depths[at], otherDepths[otherAt]];
    while (open.length > 0 && open.at(-1)!.depth >= depth) open.pop();
    if (rows[at].replace(POSITION, "") === others[otherAt]?.replace(POSITION, "")) {
      const [line, character, endLine, endCharacter] =
        EXPRESSION.exec(rows[at])?.slice(1).map(Number) ?? [];
      const [start, end] = [
        { line: line - 1, character },
        { line: endLine - 1, character: endCharacter },
      ];
      if (line > 0) open.push({ depth, otherDepth, range: { start, end } });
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

async function printedTree(
  printer: Printer,
  path: string,
  code: string,
  flags: string[],
): Promise<string | undefined> {
  const { bsc, syntaxFlags } = printer;
  const copy = copyOf(bsc, path, code);
  const args = ["-only-parse", "-dparsetree", "-w", "-a", ...syntaxFlags, ...flags, copy];
  const { status, stderr } = await bsc.run(args);
  if (status !== 0) return undefined;
  const tree = [copy, JSON.stringify(copy).slice(1, -1)].reduce(
    (text, name) => text.replaceAll(name, "\0"),
    stderr,
  );
  return (
    withoutBraceNodes(tree)
      // oxlint-disable-next-line no-control-regex
      .replace(/\0(:\d+:\d+-\d+)?/g, "")
      .replace(/^ *attribute +"res\.braces".*\n *\[\]\n/gm, "")
  );
}

/**
 * Up to ReScript 12, braces are an attribute of the expression in them. From 13 on, they are a node around
 * it. That node's rows go, up to and with the inner `expression`, and the rest move out by one level.
 */
function withoutBraceNodes(tree: string): string {
  if (!tree.includes("Pexp_braces")) return tree;
  const rows = tree.split("\n");
  const depths = depthsOf(rows);
  /** The depth of each brace node around the current row. */
  const open: number[] = [];
  const kept: string[] = [];
  for (let at = 0; at < rows.length; at++) {
    while (open.length > 0 && open.at(-1)! >= depths[at]) open.pop();
    if (/^ *Pexp_braces\b/.test(rows[at])) {
      while (at < rows.length - 1 && !/^ *expression\b/.test(rows[at])) at++;
      open.push(depths[at]);
    } else {
      const depth = Math.max(0, depths[at] - LEVEL * open.length);
      kept.push(" ".repeat(depth % WRAPPING_INDENT) + rows[at].trimStart());
    }
  }
  return kept.join("\n");
}

/** What the printer's respelling may add or drop: the name behind `_`, and 11's mark on a call. */
const RESPELT = /"(__x|res\.uapp)"/;

/** Items count, since the printer makes a payload `%a(b)` of the call `%a (b)`. */
const CONTENT = /"|PConst|Pexp_(assert|await|setfield|ifthenelse|ternary)|structure_item/;

/** The names, operators, literals, attributes, keywords and items of a tree, without its shape. */
export function contentOf(meaning: string): string {
  const quoted = meaning.split("\n").filter((line) => CONTENT.test(line) && !RESPELT.test(line));
  return quoted.map((line) => line.replace(/Some "js"|None|[\s"\\]/g, "")).join("\n");
}
