// On ReScript 11, the language server may run an analysis of its own, which knows no operators. In
// our typed trees a function's name has the place of its symbol, so that analysis would rename the
// function by overwriting the symbol. A build therefore hides those places (see hide-symbols.ts),
// until a request from the server to our own analysis shows that the editor goes through us.
import fs from "node:fs";
import path from "node:path";
import { unsharedPackages } from "../rescript/installation/store.ts";
import { buildFolder, COPY_EXTENSION } from "../rescript/project/build-folder.ts";
import { discard } from "../system/leftovers.ts";

/** The folder of the stand-ins that only the server runs. */
export const editorFolder = (project: string): string =>
  path.join(buildFolder(project), ".infix-editor");

/** While this file exists, typed trees are left whole. It goes with them when `lib` is cleaned. */
export const editorSign = (project: string): string =>
  path.join(editorFolder(project), "is-in-use");

/** Where the whole tree is kept while its symbols are hidden. */
export const wholeTree = (tree: string): string => tree + COPY_EXTENSION;

/** Whether the tree is missing or hidden. A whole copy that is older is left from an earlier text. */
export function isHidden(tree: string): boolean {
  const [shown, whole] = [tree, wholeTree(tree)].map((file) =>
    fs.statSync(file, { throwIfNoEntry: false }),
  );
  return !shown || (whole !== undefined && whole.mtimeMs >= shown.mtimeMs);
}

/** Puts the whole trees back, in a project and its dependencies, and has later builds leave them. */
export function showSymbols(project: string): void {
  for (const folder of unsharedPackages(project)) {
    if (fs.existsSync(editorSign(folder)) || !fs.existsSync(buildFolder(folder))) continue;
    fs.mkdirSync(editorFolder(folder), { recursive: true });
    fs.writeFileSync(editorSign(folder), "");
    for (const name of fs.readdirSync(buildFolder(folder), { recursive: true, encoding: "utf8" })) {
      if (!name.endsWith(wholeTree(".cmt"))) continue;
      const tree = path.join(buildFolder(folder), name.slice(0, -COPY_EXTENSION.length));
      if (isHidden(tree)) fs.renameSync(wholeTree(tree), tree);
      else discard(wholeTree(tree));
    }
  }
}
