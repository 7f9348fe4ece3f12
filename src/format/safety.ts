// Whether formatting kept the program. The compiler's own parse trees decide.
import { contentOf, parseTree } from "../rescript/parse-tree.ts";
import type { Printer } from "../rescript/printer.ts";
import type { Program } from "../rescript/program.ts";

/** `before` and `after` are twins. */
export async function isSameProgram(
  printer: Printer,
  path: string,
  before: string,
  after: string,
): Promise<boolean> {
  const { bsc } = printer;
  const [wanted, found] = await Promise.all(
    [before, after].map((code) => parseTree(bsc, path, code)),
  );
  if (wanted === undefined || found === undefined) return false;
  if (wanted === found) return true;
  // The printer respells a few things, such as `a->f(_, b)` as `a->f(b)`. That passes only if it does
  // just the same to the plain calls, and nothing is lost or moved.
  if (contentOf(wanted) !== contentOf(found)) return false;
  const official = await printer.print(bsc.scratch.copy(path, before));
  return official.status === 0 && (await parseTree(bsc, path, official.stdout)) === found;
}

/** The same, but for pipes that became calls. */
export async function isSameButForPipes(
  bsc: Program,
  path: string,
  before: string,
  after: string,
): Promise<boolean> {
  for (const expandsPipes of [false, true]) {
    const [wanted, found] = await Promise.all(
      [before, after].map((code) => parseTree(bsc, path, code, expandsPipes)),
    );
    if (wanted !== undefined && wanted === found) return true;
  }
  return false;
}
