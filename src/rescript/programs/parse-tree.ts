// The parse tree that the compiler prints for its own debugging.
import type { Printer } from "./printer.ts";
import { copyOf } from "./program.ts";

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

/** The line of `before`, from 0, where the trees first differ. Undefined if either cannot parse. */
export async function firstDifference(
  printer: Printer,
  path: string,
  before: string,
  after: string,
): Promise<number | undefined> {
  const [rows, others] = await Promise.all(
    [before, after].map(async (code) =>
      (await printedTree(printer, path, code, [AS_WRITTEN, "-bs-loc"]))?.split("\n"),
    ),
  );
  if (!rows || !others) return undefined;
  let line: number | undefined;
  for (const [index, row] of rows.entries()) {
    const [position] = row.matchAll(POSITION);
    // A negative column marks a node that the parser made up.
    if (position?.[2] === "") line = Number(position[1]) - 1;
    if (row.replace(POSITION, "") !== others[index]?.replace(POSITION, "")) break;
  }
  return line;
}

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
    tree
      // oxlint-disable-next-line no-control-regex
      .replace(/\0(:\d+:\d+-\d+)?/g, "")
      .replace(/^ *attribute +"res\.braces".*\n *\[\]\n/gm, "")
  );
}

/** The names, operators, literals, attributes and keywords of a tree, without its shape. */
export function contentOf(meaning: string): string {
  const quoted = meaning
    .split("\n")
    .filter(
      (line) =>
        /"|PConst|Pexp_(assert|await|setfield|ifthenelse)/.test(line) && !line.includes('"__x"'),
    );
  return quoted.map((line) => line.replace(/Some "js"|None|[\s"\\]/g, "")).join("\n");
}
