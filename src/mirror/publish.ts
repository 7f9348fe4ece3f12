// Copies the build's outputs to where a plain build puts them, and deletes those that it no longer has.
// Each is compared with the disk, since a checkout or another build may have changed the user's copy.
import fs from "node:fs";
import path from "node:path";
import { findProject } from "../rescript/project/config.ts";
import { isGenerated } from "../rescript/project/outputs.ts";
import { makeFolder, replace } from "../system/atomic-write.ts";
import { attempt } from "../system/failure.ts";
import { hashOf } from "../system/hash.ts";
import { discard } from "../system/leftovers.ts";
import { realPath } from "../system/real-path.ts";
import { stampOf } from "../system/stamp.ts";
import { entriesOf, isCopied, within } from "./fill.ts";
import type { MirrorLayout } from "./layout.ts";
import { asPublished } from "./outputs.ts";
import type { MirrorRecord } from "./record.ts";

/** What the build has left in the mirror. Each map leads from the user's path to the mirror's. */
export interface Written {
  outputs: Map<string, string>;
  /** Files and folders that are no source's output, such as those that a `js-post-build` makes. */
  others: Map<string, string>;
}

/** With `linked`, the entries that we linked to, it also finds the links that the build made. */
export function writtenIn(layout: MirrorLayout, linked?: Set<string>): Written {
  const written: Written = { outputs: new Map(), others: new Map() };
  const look = (folder: string, mirror: string, isInOutputFolder: boolean): void => {
    const entries = entriesOf(layout, folder, mirror);
    for (const [name, entry] of entries) {
      if (isCopied(layout, folder, name)) continue;
      const [own, from] = [within(folder, name), within(mirror, name)];
      if (layout.folders.has(own)) continue;
      if (entry.isSymbolicLink()) {
        if (linked && !linked.has(own) && !isInOutputFolder) written.others.set(own, from);
      } else if (!isInOutputFolder && !layout.isOutput(folder, name, entries))
        written.others.set(own, from);
      else if (entry.isDirectory()) look(own, from, true);
      else written.outputs.set(own, from);
    }
  };
  for (const folder of layout.folders) look(folder, layout.inMirror(folder), false);
  return written;
}

export const inTheWay = (file: string): string =>
  `${file} is not ReScript's output, so it is not overwritten. Move or delete it.`;

/** Gives a message for each output that a file of the user's is in the way of. */
export function publish(
  layout: MirrorLayout,
  record: MirrorRecord,
  { outputs }: Written,
): string[] {
  const obstacles: string[] = [];
  for (const [file, from] of outputs) {
    const [own, mirror, known] = [stampOf(file), stampOf(from), record.outputs[file]];
    if (!mirror || (known?.mirror === mirror && known.own === own)) continue;
    const folder = path.dirname(file);
    // The user has moved this folder of sources since the build began.
    if (layout.sourceFolders.has(folder) && !fs.existsSync(folder)) continue;
    const content = asPublished(layout, from);
    const present = own ? textOf(file) : undefined;
    const text = content.toString("latin1");
    if (present !== text) {
      if (present && !isOurs(file, present, known)) {
        obstacles.push(inTheWay(file));
        delete record.outputs[file];
        continue;
      }
      put(file, content, from);
    }
    const hash = isGenerated(text) ? undefined : hashOf(text);
    record.outputs[file] = { own: stampOf(file)!, mirror, hash };
  }
  return obstacles;
}

/** Writes `file` whole or not at all, with its permissions. It is executable if `from` is. */
export function put(file: string, content: Buffer, from: string): void {
  makeFolder(path.dirname(file));
  const [own, made] = [fs.statSync(file, { throwIfNoEntry: false }), fs.statSync(from)];
  const mode = own ? own.mode | (made.mode & 0o111) : made.mode;
  attempt(`write ${file}`, () =>
    replace(realPath(file), (temporary) => fs.writeFileSync(temporary, content, { mode })),
  );
}

const textOf = (file: string): string =>
  attempt(`read ${file}`, () => fs.readFileSync(file, "latin1"));

const isOurs = (file: string, text: string, known?: MirrorRecord["outputs"][string]): boolean =>
  isGenerated(text) ||
  (known !== undefined && (known.own === stampOf(file) || known.hash === hashOf(text)));

/**
 * Deletes the outputs that we published and the mirror no longer has. After a build that failed, they
 * stay, since it may not have come to them. So do those of a package that is no longer a dependency.
 */
export function withdraw(
  layout: MirrorLayout,
  record: MirrorRecord,
  { outputs, others }: Written,
  hasSucceeded: boolean,
): void {
  for (const [file, known] of Object.entries(record.outputs)) {
    if (outputs.has(file)) continue;
    const leftOver = others.get(file);
    if (leftOver) {
      // The suffix has changed, and this ReScript leaves the old outputs alone.
      discard(leftOver);
      others.delete(file);
    } else if (!hasSucceeded) {
      known.mirror = "";
      continue;
    } else {
      const isFile = fs.existsSync(file) && fs.statSync(file).isFile();
      const isStillBuilt =
        layout.sourceFolders.has(path.dirname(file)) ||
        layout.packages.includes(findProject(path.dirname(file)) ?? "");
      if (isFile && isStillBuilt && isOurs(file, textOf(file), known))
        attempt(`delete ${file}`, () => discard(file));
    }
    delete record.outputs[file];
  }
}
