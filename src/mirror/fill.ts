// Brings the mirror up to date: twins for sources, copies of configurations, and links to the rest.
// So any other ordinary file in the mirror is something that the build wrote.
import fs from "node:fs";
import path from "node:path";
import { diagnoseFile } from "../workspace/neighbours.ts";
import { compilerStyleReport } from "../report/for-compiler.ts";
import { CONFIG_NAMES } from "../rescript/project/config.ts";
import { isPlain, outlineOf } from "../rewrite/outline.ts";
import { Twin } from "../rewrite/twin.ts";
import { errorCode, unlessFailing } from "../system/failure.ts";
import { stderrHasColour } from "../system/output.ts";
import { realPath } from "../system/real-path.ts";
import { isSourcePath, readSource } from "../system/source-file.ts";
import { isYoung, stampFrom } from "../system/stamp.ts";
import { isFolder } from "../system/walk.ts";
import type { MirrorLayout } from "./layout.ts";
import type { MirrorRecord } from "./record.ts";

export interface Filling {
  /** "edit" if only the texts of sources have changed, and undefined if nothing has. */
  change?: "edit" | "other";
  /** The files in the mirror that were written. */
  written: string[];
  hasErrors: boolean;
  /** Our errors and warnings, in the compiler's layout. */
  report: string;
}

/** A build tool may look beside the real path of these, so a link would lead it out of the mirror. */
export const isCopied = (name: string): boolean =>
  isSourcePath(name) || CONFIG_NAMES.includes(name) || name === "package.json";

export function fill(layout: MirrorLayout, record: MirrorRecord): Filling {
  const filling: Filling = { written: [], hasErrors: false, report: "" };
  const known = record.sources;
  record.sources = {};

  const copy = (file: string, to: string, isThere: boolean, isSource: boolean): void => {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    if (!stats?.isFile()) return;
    const stamp = stampFrom(stats);
    if (isThere && known[file] === stamp) return void (record.sources[file] = stamp);
    const { content, report, hasErrors } = contentFor(file, isSource);
    filling.report += report;
    filling.hasErrors ||= hasErrors;
    if (!report && !isYoung(stats)) record.sources[file] = stamp;
    if (hasErrors || (isThere && fs.readFileSync(to).equals(content))) return;
    // The copy gets the present time, so it is rebuilt even if an older file took its place.
    fs.writeFileSync(to, content);
    filling.written.push(to);
    filling.change = isThere && isSource ? (filling.change ?? "edit") : "other";
  };

  for (const folder of layout.folders) {
    const mirror = layout.inMirror(folder);
    fs.mkdirSync(mirror, { recursive: true });
    const [wanted, present] = [folder, mirror].map((at) => entriesOf(layout, folder, at));
    const [names, earlier] = [new Set(wanted.keys()), new Set(present.keys())];
    const remove = (name: string): void => {
      fs.rmSync(path.join(mirror, name), { recursive: true, force: true });
      present.delete(name);
    };

    for (const [name, entry] of present) {
      const own = path.join(folder, name);
      if (layout.folders.has(own)) {
        if (!entry.isDirectory()) remove(name);
      } else if (entry.isDirectory()) {
        // It is either output, or a folder that is no longer mirrored.
        if (!layout.isOutput(folder, name, names) && holdsCopies(path.join(mirror, name))) {
          remove(name);
          filling.change = "other";
        }
      } else if (entry.isFile() && isOrphan(layout, name, earlier, names)) {
        remove(name);
      } else if (names.has(name)) {
        if (entry.isSymbolicLink() && layout.isOutput(folder, name, names)) remove(name);
      } else if (entry.isSymbolicLink() || isCopied(name)) {
        remove(name);
        if (isCopied(name)) filling.change = "other";
      }
    }

    for (const [name, entry] of wanted) {
      const [own, to] = [folder + path.sep + name, mirror + path.sep + name];
      if (isCopied(name) && !entry.isDirectory())
        copy(own, to, present.has(name), isSourcePath(name) && layout.sourceFolders.has(folder));
      else if (!layout.folders.has(own) && !layout.isOutput(folder, name, names))
        ensureLink(layout, own, entry, present.get(name));
    }
  }
  return filling;
}

/** The entries of `folder`, or of its mirror, by name. */
export function entriesOf(
  layout: MirrorLayout,
  folder: string,
  at: string,
): Map<string, fs.Dirent> {
  const entries = unlessFailing(() => fs.readdirSync(at, { withFileTypes: true })) ?? [];
  return new Map(
    entries
      .filter(({ name }) => !layout.isPrivate(folder, name))
      .map((entry) => [entry.name, entry]),
  );
}

/** Whether this is the output of a source that has just been deleted. */
const isOrphan = (
  layout: MirrorLayout,
  name: string,
  before: Set<string>,
  now: Set<string>,
): boolean => layout.sourcesOf(name).some((source) => before.has(source) && !now.has(source));

const holdsCopies = (folder: string): boolean =>
  fs
    .readdirSync(folder, { withFileTypes: true })
    .some((entry) =>
      entry.isDirectory()
        ? holdsCopies(path.join(folder, entry.name))
        : entry.isSymbolicLink() || isCopied(entry.name),
    );

function contentFor(
  file: string,
  isSource: boolean,
): { content: Buffer; report: string; hasErrors: boolean } {
  const source = readSource(file);
  const outline = outlineOf(isSource ? source.text : "");
  if (isPlain(outline)) return { content: source.bytes, report: "", hasErrors: false };
  const { errors, warnings } = diagnoseFile(source, outline, {
    rejected: outline.problems.length > 0 ? undefined : [],
  });
  const hasErrors = errors.length > 0;
  const report = compilerStyleReport(
    file,
    source.text,
    hasErrors ? errors : warnings,
    stderrHasColour(),
  );
  return { content: Buffer.from(new Twin(outline).code), report, hasErrors };
}

/** Links to the user's entry, or to its mirror if it is a link to a folder that has one. */
function ensureLink(
  layout: MirrorLayout,
  own: string,
  entry: fs.Dirent,
  present?: fs.Dirent,
): void {
  const link = layout.inMirror(own);
  if (present && !present.isSymbolicLink()) return;
  const real = entry.isSymbolicLink() ? realPath(own) : own;
  const target = layout.folders.has(real) ? layout.inMirror(real) : own;
  if (present && (!entry.isSymbolicLink() || path.resolve(fs.readlinkSync(link)) === target))
    return;
  if (present) fs.rmSync(link);
  linkTo(target, link, isFolder(own));
}

/** Windows lets every user link to a folder, by a junction, but only some link to a file. */
export function linkTo(target: string, link: string, isToFolder: boolean): void {
  try {
    fs.symlinkSync(target, link, isToFolder ? "junction" : "file");
  } catch (error) {
    if (isToFolder || errorCode(error) !== "EPERM") throw error;
  }
}
