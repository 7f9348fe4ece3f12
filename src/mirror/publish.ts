// Copies what the build wrote to where a plain build puts it, and deletes what it no longer writes.
// A file is replaced or deleted only if it is as we left it, or if ReScript generated it.
import fs from "node:fs";
import path from "node:path";
import { withoutColour } from "../rescript/messages/reading.ts";
import { isForEditor, isGenerated, LOG, STATE_FOLDERS } from "../rescript/project/outputs.ts";
import { makeFolder, replace } from "../system/atomic-write.ts";
import { discard } from "../system/leftovers.ts";
import { realPath } from "../system/real-path.ts";
import { readText } from "../system/source-file.ts";
import { stampOf } from "../system/stamp.ts";
import { entriesOf, isCopied, linkTo } from "./fill.ts";
import type { MirrorLayout } from "./layout.ts";
import { mended } from "./messages.ts";
import { asPublished } from "./outputs.ts";
import type { MirrorRecord } from "./record.ts";

/** Gives a message for each output that a file of the user's is in the way of. */
export function publish(layout: MirrorLayout, record: MirrorRecord): string[] {
  const known = record.outputs;
  const obstacles: string[] = [];
  record.outputs = {};
  const publishFile = (from: string, file: string): void => {
    const [stamp, isThere] = [stampOf(from)!, fs.existsSync(file)];
    if (isThere && known[file]?.[0] === stamp) return void (record.outputs[file] = known[file]);
    const content = asPublished(layout, from);
    if (!isThere || !fs.readFileSync(file).equals(content)) {
      if (isThere && !isOurs(file, known[file]))
        return void obstacles.push(
          `${file} is not ReScript's output, so it is not overwritten. Move or delete it.`,
        );
      makeFolder(path.dirname(file));
      replace(realPath(file), (temporary) =>
        fs.writeFileSync(temporary, content, { mode: fs.statSync(from).mode }),
      );
    }
    record.outputs[file] = [stamp, stampOf(file)!];
  };

  const publishFolder = (folder: string, mirror: string): void => {
    for (const [name, entry] of entriesOf(layout, folder, mirror)) {
      if (entry.isDirectory()) publishFolder(path.join(folder, name), path.join(mirror, name));
      else if (entry.isFile() && !isCopied(name))
        publishFile(mirror + path.sep + name, path.join(folder, name));
    }
  };
  publishFolder(layout.top, layout.mirror);

  for (const [file, stamps] of Object.entries(known))
    if (!(file in record.outputs)) withdraw(file, stamps);
  return obstacles;
}

const isOurs = (file: string, stamps?: string[]): boolean =>
  stamps?.[1] === stampOf(file) || isGenerated(fs.readFileSync(file, "latin1"));

/** Deletes an output that we published, unless the user has put a file of their own there. */
export function withdraw(file: string, stamps: string[]): void {
  if (fs.existsSync(file) && isOurs(file, stamps)) discard(file);
}

/** Lets the editor find the build's typed trees, and its messages with the user's places. */
export function publishForEditor(layout: MirrorLayout, ownReport: string): void {
  for (const folder of layout.packages.flatMap(stateFoldersOf)) {
    const mirror = layout.inMirror(folder);
    if (!fs.existsSync(mirror)) continue;
    // The folder itself is no link, since a plain build would run in it, and so build the mirror.
    fs.mkdirSync(folder, { recursive: true });
    const present = new Map(
      fs.readdirSync(folder, { withFileTypes: true }).map((entry) => [entry.name, entry]),
    );
    for (const entry of fs.readdirSync(mirror, { withFileTypes: true })) {
      const { name } = entry;
      const isWanted = entry.isDirectory() ? !name.startsWith(".") : isForEditor(name);
      if (name === LOG) {
        const [start, ...rest] = mended(layout, readText(path.join(mirror, LOG))).split(/(?<=\n)/);
        const own = path.join(folder, "../..") === layout.project ? withoutColour(ownReport) : "";
        fs.writeFileSync(path.join(folder, LOG), [start, own, ...rest].join(""));
      }
      if (!isWanted || present.get(name)?.isSymbolicLink()) continue;
      if (present.has(name)) fs.rmSync(path.join(folder, name), { recursive: true });
      linkTo(path.join(mirror, name), path.join(folder, name), entry.isDirectory());
    }
  }
}

export const stateFoldersOf = (project: string): string[] =>
  STATE_FOLDERS.map((name) => path.join(project, "lib", name));
