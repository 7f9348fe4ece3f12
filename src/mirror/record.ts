// What the last build knew of each file. It shows which outputs are ours to delete, and so it lies in
// the project, and moves with it. It spares work only for files whose stamps on the disk still match.
import fs from "node:fs";
import path from "node:path";
import { makeFolder, replace } from "../system/atomic-write.ts";
import { attempt, Failure, unlessFailing } from "../system/failure.ts";
import { discard, ownerOf } from "../system/leftovers.ts";

export interface Stamps {
  /** Of the user's file. */
  own: string;
  /** Of the file in the mirror. It is empty where that has gone. */
  mirror: string;
}

/** Each table is by the user's path. */
export interface MirrorRecord {
  /** The top of the workspace, when this was written. */
  root: string;
  /**
   * With `isYoung`, the file was read so soon after a save that its stamp proves nothing. With `isUnbuilt`,
   * no build has succeeded since it was copied.
   */
  copies: Record<string, Stamps & { isYoung?: boolean; isUnbuilt?: boolean }>;
  /** Only an output without ReScript's comments, such as a minified one, needs a `hash`. */
  outputs: Record<string, Stamps & { hash?: string }>;
  /** The sources whose warnings each build shows again. */
  warned: string[];
}

/** Its folder in the workspace's `lib`. */
export const RECORD_FOLDER = ".rescript-infix";

/** This text, as the folder's `.gitignore`, also shows that we made the folder. */
const IGNORE_ALL = "# rescript-infix keeps its record of the last build here.\n*\n";

function placesIn(root: string): { folder: string; file: string; sign: string } {
  const folder = path.join(root, "lib", RECORD_FOLDER);
  return { folder, file: path.join(folder, "record.json"), sign: path.join(folder, ".gitignore") };
}

export const recordFile = (root: string): string => placesIn(root).file;

const homeFile = (root: string): string => path.join(placesIn(root).folder, "home.txt");

/** Where the mirror was made. An editor may have another idea of the cache folder than the terminal. */
export const recordedHome = (root: string): string | undefined =>
  unlessFailing(() => fs.readFileSync(homeFile(root), "utf8"));

const namesIn = (folder: string): string[] =>
  (unlessFailing(() => fs.readdirSync(folder)) ?? []).filter((name) => !ownerOf(name));

export const emptyRecord = (root: string): MirrorRecord => ({
  root,
  copies: {},
  outputs: {},
  warned: [],
});

/** Undefined if there is none yet, or it is damaged. */
export function readRecord(root: string): MirrorRecord | undefined {
  const { folder, file, sign } = placesIn(root);
  if (
    namesIn(folder).length > 0 &&
    !unlessFailing(() => fs.readFileSync(sign, "utf8") === IGNORE_ALL)
  )
    throw new Failure(`${folder} holds files that this package did not write. Move or delete it.`);
  try {
    const record: MirrorRecord = JSON.parse(fs.readFileSync(file, "utf8"));
    const { copies, outputs, warned } = record;
    const isWhole = [...Object.values(copies), ...Object.values(outputs)].every(({ own }) => own);
    if (isWhole && Array.isArray(warned))
      return record.root === root ? record : moved(record, root);
  } catch {
    // A build without it gives the same outputs.
  }
  return undefined;
}

/** The record for a workspace that has been copied or moved to `root`. */
function moved({ root: from, outputs }: MirrorRecord, root: string): MirrorRecord {
  const entries = Object.entries(outputs).map(([file, stamps]) => [
    path.resolve(root, path.relative(from, file)),
    stamps,
  ]);
  return { ...emptyRecord(root), outputs: Object.fromEntries(entries) };
}

export function writeRecord(record: MirrorRecord, home?: string): void {
  const { folder, file, sign } = placesIn(record.root);
  const write = (target: string, text: string): void =>
    attempt(`write ${target}`, () => replace(target, (fresh) => fs.writeFileSync(fresh, text)));
  makeFolder(folder);
  if (!fs.existsSync(sign)) write(sign, IGNORE_ALL);
  if (home) write(homeFile(record.root), home);
  write(file, JSON.stringify(record));
}

export function removeRecord(root: string): void {
  const { folder, file, sign } = placesIn(root);
  [file, homeFile(root)].forEach(discard);
  if (namesIn(folder).length > 1) return;
  discard(sign);
  unlessFailing(() => fs.rmdirSync(folder));
}
