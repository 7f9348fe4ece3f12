// A PPX, a generator or a `js-post-build` writes to the user's files through the mirror's links. But a
// file that it makes anew, or renames over a link, is left in the mirror. Those are moved to the project,
// where a plain build would have left them. From then on they are the user's, and we never delete them.
import fs from "node:fs";
import path from "node:path";
import { makeFolder } from "../system/atomic-write.ts";
import { ownerOf } from "../system/leftovers.ts";
import { isFolder } from "../system/walk.ts";
import type { MirrorLayout } from "./layout.ts";
import { linkTo } from "./links.ts";
import { asPublished } from "./outputs.ts";
import { inTheWay, put, type Written } from "./publish.ts";
import { annotatedAt } from "./twins.ts";

/** `linked` are the user's entries that the mirror had links to. Gives a message for each fault. */
export function carryBack(
  layout: MirrorLayout,
  { others }: Written,
  linked: Set<string>,
): string[] {
  const faults: string[] = [];
  const carry = (file: string, from: string): void => {
    const made = fs.lstatSync(from);
    if (made.isDirectory())
      for (const name of fs.readdirSync(from).filter((one) => !ownerOf(one)))
        carry(path.join(file, name), path.join(from, name));
    if (made.isSymbolicLink() && !fs.lstatSync(file, { throwIfNoEntry: false })) {
      makeFolder(path.dirname(file));
      fs.symlinkSync(layout.withRealPaths(fs.readlinkSync(from)), file);
    }
    if (!made.isFile()) return;
    const content = asPublished(layout, from);
    const own = fs.statSync(file, { throwIfNoEntry: false });
    if (!own) return put(file, content, from);
    // If the user's file is the newer, it would have replaced this one in a plain build too.
    if (own.ctimeMs > made.ctimeMs || (own.isFile() && fs.readFileSync(file).equals(content)))
      return;
    if (linked.has(file)) put(file, content, from);
    // The program never saw the user's file, which it might only have added to.
    else if (layout.runsPrograms) faults.push(inTheWay(file));
  };
  for (const [file, from] of others) {
    carry(file, from);
    fs.rmSync(from, { recursive: true });
    // A watcher's next build may come before the next filling, so the link is made at once.
    if (layout.hasLinks && fs.existsSync(file) && linkTo(file, from, isFolder(file)))
      linked.add(file);
  }

  for (const file of layout.generated)
    if (annotatedAt(file))
      faults.push(
        `${file} is written by a generator during the build, so through a mirror it cannot have operators. Run the generator before the build instead.`,
      );
  return faults;
}
