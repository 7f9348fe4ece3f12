// Whether formatting kept the program. The compiler's own parse trees decide.
import { capture } from "../system/run.ts";
import { scratchCopy } from "../system/scratch.ts";

const TREE_FLAGS = ["-only-parse", "-dparsetree", "-bs-no-builtin-ppx", "-w", "-a"];

/** The tree of plain ReScript, without what only records layout; undefined where it is refused. */
export async function meaningOf(
  bsc: string,
  path: string,
  code: string,
): Promise<string | undefined> {
  const copy = scratchCopy(path, code);
  const { status, stderr } = await capture(bsc, [...TREE_FLAGS, copy]);
  if (status !== 0) return undefined;
  return stderr
    .replaceAll(copy, "")
    .replace(/\[\d+,\d+\+-?\d+\]/g, "")
    .replace(/^ *attribute +"res\.braces".*\n *\[\]\n/gm, "");
}

/** The names, operators, literals and attributes of a tree, in its order and however spelt. */
export function contentOf(meaning: string): string {
  const quoted = meaning
    .split("\n")
    .filter((line) => line.includes('"') && !line.includes('"__x"'));
  return quoted.map((line) => line.replace(/Some "js"|None|[\s"\\]/g, "")).join("\n");
}
