// The parse tree that the compiler prints for its own debugging.
import type { Program } from "./program.ts";

/**
 * The tree of plain ReScript, without what only records layout; undefined where it is refused.
 * With `expandsPipes`, the compiler's built-in rewriting has run, which makes `a->f(b)` `f(a, b)`.
 */
export async function parseTree(
  bsc: Program,
  path: string,
  code: string,
  expandsPipes = false,
): Promise<string | undefined> {
  const copy = bsc.scratch.copy(path, code);
  const flags = ["-only-parse", "-dparsetree", "-w", "-a"];
  const { status, stderr } = await bsc.run([
    ...flags,
    ...(expandsPipes ? [] : ["-bs-no-builtin-ppx"]),
    copy,
  ]);
  if (status !== 0) return undefined;
  const tree = [copy, JSON.stringify(copy).slice(1, -1)].reduce(
    (text, name) => text.replaceAll(name, "\0"),
    stderr,
  );
  return (
    tree
      // oxlint-disable-next-line no-control-regex
      .replace(/\0(:\d+:\d+-\d+)?/g, "")
      .replace(/\[\d+,\d+\+-?\d+\]/g, "")
      .replace(/^ *attribute +"res\.braces".*\n *\[\]\n/gm, "")
  );
}

/** The names, operators, literals and attributes of a tree, in its order and however spelt. */
export function contentOf(meaning: string): string {
  const quoted = meaning
    .split("\n")
    .filter((line) => line.includes('"') && !line.includes('"__x"'));
  return quoted.map((line) => line.replace(/Some "js"|None|[\s"\\]/g, "")).join("\n");
}
