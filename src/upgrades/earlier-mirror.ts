// Version 0.4 kept the mirror in `lib/infix`, and linked to its typed trees from each `lib/bs` and
// `lib/ocaml`. Any other build in the project stumbles over those links.
import fs from "node:fs";
import path from "node:path";
import { unlessFailing } from "../system/failure.ts";

const INTO_MIRROR = /[\\/]lib[\\/]infix[\\/]mirror[\\/]/;

/** That version's log, and the files by which a plain build would think its own state whole. */
const MISLEADING = /^\.(compiler\.log|bsdeps)$|\.i?ast$/;

/** Whether this folder is such a mirror, as opposed to one of the user's with the same name. */
export const isEarlierMirror = (folder: string): boolean =>
  /[\\/]lib[\\/]infix[\\/]mirror$/.test(folder) &&
  earlierRecord(path.dirname(folder)) !== undefined;

function earlierRecord(home: string): { root: string; outputs: [string, string[]][] } | undefined {
  try {
    const { key, outputs } = JSON.parse(fs.readFileSync(path.join(home, "record.json"), "utf8"));
    const mirror: string = JSON.parse(key)[3];
    if (!INTO_MIRROR.test(mirror + path.sep)) return undefined;
    return { root: path.join(mirror, "../../.."), outputs: Object.entries(outputs) };
  } catch {
    return undefined;
  }
}

/** Deletes that mirror and its links. Gives the outputs that it had published, each with its stamp. */
export function retireEarlierMirror(root: string, packages: string[]): [string, string][] {
  for (const folder of packages)
    for (const name of ["bs", "ocaml", "rescript"]) unlink(path.join(folder, "lib", name));

  const home = path.join(root, "lib", "infix");
  const record = earlierRecord(home);
  if (!record) return [];
  for (const name of ["mirror", "record.json"])
    fs.rmSync(path.join(home, name), { recursive: true, force: true });
  const ignore = path.join(home, ".gitignore");
  unlessFailing(() => {
    if (fs.readdirSync(home).length === 1 && fs.readFileSync(ignore, "utf8") === "*\n")
      fs.rmSync(home, { recursive: true });
  });
  return record.outputs.map(([file, [, stamp]]) => [
    path.resolve(root, path.relative(record.root, file)),
    stamp,
  ]);
}

function unlink(state: string): void {
  if (!fs.existsSync(state)) return;
  const entries = unlessFailing(() => fs.readdirSync(state, { withFileTypes: true })) ?? [];
  const isLink = (entry: fs.Dirent): boolean =>
    entry.isSymbolicLink() && INTO_MIRROR.test(fs.readlinkSync(path.join(state, entry.name)));
  if (!entries.some(isLink)) return;
  for (const entry of entries)
    if (isLink(entry) || MISLEADING.test(entry.name)) fs.unlinkSync(path.join(state, entry.name));
  unlessFailing(() => fs.rmdirSync(state));
}
