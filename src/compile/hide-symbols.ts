// Hides the places of symbols in a typed tree from an analysis that is not ours; see editor-sign.ts.
import fs from "node:fs";
import path from "node:path";
import { constructorAt, type Outline } from "../parser/records.ts";
import { withGhosts } from "../rescript/binary/ast-file.ts";
import { capabilitiesAt } from "../rescript/installation/versions.ts";
import type { Request } from "../rescript/programs/program.ts";
import { findProject } from "../rescript/project/config.ts";
import { unlessFailing } from "../system/failure.ts";
import { discard, writeAnew } from "../system/leftovers.ts";
import { Lines } from "../text/lines.ts";
import { editorSign, wholeTree } from "./editor-sign.ts";

export function mustHideSymbols({ program }: Request, source: string): boolean {
  const project = capabilitiesAt(program.path).analysis
    ? undefined
    : findProject(path.dirname(source));
  return project !== undefined && !fs.existsSync(editorSign(project));
}

/** `sourcePath` is spelt as in the tree. */
export function hideSymbols(tree: string, sourcePath: string, { source, uses }: Outline): void {
  if (!fs.existsSync(tree)) return;
  const whole = fs.readFileSync(tree);
  const lines = new Lines(source);
  const symbols = uses.map(({ link }) => lines.range(link));
  // The analysis skips a function whose place is marked as a ghost, but not a constructor. The `Some` of
  // `stopAt` does no harm, since it is built in and cannot be renamed.
  const hidden = uses.some((use) => constructorAt(use) && use.stop?.constructorPath !== "Some")
    ? undefined
    : unlessFailing(() => withGhosts(whole, sourcePath, symbols));
  if (hidden) writeAnew(tree, hidden);
  else discard(tree);
  writeAnew(wholeTree(tree), whole);
}
