// Works out what brings the mirror up to date: twins for sources, copies of configurations, and links
// to the rest. So any other ordinary file in the mirror is something that the build wrote.
import fs from "node:fs";
import path from "node:path";
import { CONFIG_NAMES } from "../rescript/project/config.ts";
import { isModuleFile } from "../rescript/project/sources.ts";
import { attempt, unlessFailing } from "../system/failure.ts";
import { realPath } from "../system/real-path.ts";
import { isSourcePath, readSource } from "../system/source-file.ts";
import { isYoung, stampFrom, stampOf } from "../system/stamp.ts";
import { isFolder } from "../system/walk.ts";
import type { MirrorLayout } from "./layout.ts";
import { linkTo } from "./links.ts";
import type { MirrorRecord } from "./record.ts";
import { annotated, mirroredText, type Annotated } from "./twins.ts";

/** A build tool may look beside the real path of these, so a link would lead it out of the mirror. */
export const mayBeCopied = (name: string): boolean =>
  isModuleFile(name) || CONFIG_NAMES.includes(name) || name === "package.json";

/** A generator must write through to the user's file, so that gets a link. */
export const isCopied = (layout: MirrorLayout, folder: string, name: string): boolean =>
  mayBeCopied(name) &&
  (isModuleFile(name)
    ? layout.sourceFolders.has(folder) && !layout.generated.has(folder + path.sep + name)
    : layout.packages.includes(folder) || (name === "package.json" && folder === layout.compiler));

/** Making one only reads. A watcher can so be stopped before `apply` changes the folders under it. */
export class Filling {
  /** "edit" if only the texts of sources have changed, and undefined if nothing has. */
  change?: "edit" | "other";
  /** The sources with annotations that had to be read. */
  readonly fresh = new Map<string, Annotated>();
  private readonly steps: (() => void)[] = [];
  private readonly copies: MirrorRecord["copies"] = {};

  constructor(
    private readonly layout: MirrorLayout,
    private readonly record: MirrorRecord,
    /** The user's entries that the mirror has had links to. A watcher keeps one set for all its fillings. */
    readonly linked: Set<string> = new Set(),
  ) {
    const replaced: string[] = [];
    for (const folder of layout.folders) {
      const mirror = layout.inMirror(folder);
      const stats = unlessFailing(() => fs.lstatSync(mirror));
      // Below a link that is to become a folder, we would be reading the user's own files.
      const isThere = stats?.isDirectory() && !replaced.some((one) => mirror.startsWith(one));
      if (!isThere) {
        replaced.push(mirror + path.sep);
        this.change = "other";
        this.remove(mirror);
        this.steps.push(() => fs.mkdirSync(mirror, { recursive: true }));
      }
      this.planFolder(folder, isThere ? entriesOf(layout, folder, mirror) : new Map());
    }
  }

  apply(): void {
    attempt(`write in ${this.layout.mirror}`, () => this.steps.forEach((step) => step()));
    this.record.copies = this.copies;
  }

  private planFolder(folder: string, present: Map<string, fs.Dirent>): void {
    const { layout } = this;
    const [wanted, mirror] = [this.wantedIn(folder), layout.inMirror(folder)];
    for (const [name, entry] of present) {
      const [own, to] = [within(folder, name), within(mirror, name)];
      if (layout.folders.has(own)) continue;
      const isWanted = wanted.has(name) && !layout.isOutput(folder, name, wanted);
      if (entry.isSymbolicLink()) {
        if (isWanted && !isCopied(layout, folder, name)) continue;
        this.remove(to);
      } else if (entry.isDirectory()) {
        if (layout.isOutput(folder, name, wanted) || !wasMirrored(to)) continue;
        this.removeWithOutputs(own, true);
      } else {
        if (!mayBeCopied(name) || (layout.generated.has(own) && !this.record.copies[own])) continue;
        if (isWanted && isCopied(layout, folder, name) && !isFolderAt(own, wanted.get(name)!))
          continue;
        this.removeWithOutputs(own, false);
      }
      present.delete(name);
    }

    for (const [name, entry] of wanted) {
      const [own, to] = [within(folder, name), within(mirror, name)];
      if (layout.folders.has(own) || layout.isOutput(folder, name, wanted)) continue;
      if (isCopied(layout, folder, name) && !isFolderAt(own, entry))
        this.planCopy(own, to, present.has(name));
      else if (layout.hasLinks) this.planLink(own, to, entry, present.get(name));
    }
  }

  private wantedIn(folder: string): Map<string, fs.Dirent> {
    const entries = entriesOf(this.layout, folder, folder);
    if (this.layout.isReadByBuild(folder)) return entries;
    return new Map([...entries].filter(([name]) => name === "node_modules"));
  }

  private remove(entry: string): void {
    const folder = path.dirname(entry);
    // A link on the way would lead to the user's files.
    this.steps.push(
      () => realPath(folder) === folder && fs.rmSync(entry, { recursive: true, force: true }),
    );
  }

  /** Not every version deletes the outputs of a source that has gone. */
  private removeWithOutputs(own: string, isOfFolder: boolean): void {
    for (const entry of [...this.layout.outputsOf(own, isOfFolder), own])
      this.remove(this.layout.inMirror(entry));
    this.change = "other";
  }

  private planCopy(file: string, to: string, isThere: boolean): void {
    const stats = unlessFailing(() => fs.statSync(file));
    // It is a broken link, or was deleted just now.
    if (!stats?.isFile()) return isThere ? this.removeWithOutputs(file, false) : undefined;
    const [own, known] = [stampFrom(stats), this.record.copies[file]];
    const hasSameStamps = isThere && known?.own === own && known.mirror === stampOf(to);
    if (hasSameStamps && !known.isYoung) return void (this.copies[file] = known);

    const stamps = (this.copies[file] = { ...known, own, isYoung: isYoung(stats) || undefined });
    const source = readSource(file);
    const found = isSourcePath(file) ? annotated(source) : undefined;
    if (found) this.fresh.set(file, found);
    const content = found ? Buffer.from(mirroredText(found)) : source.bytes;
    if (hasSameStamps && fs.readFileSync(to).equals(content)) return;
    // A source that was only touched is written too, since a PPX may now make something else of it.
    this.steps.push(() => {
      fs.writeFileSync(to, content);
      Object.assign(stamps, { mirror: stampOf(to), isUnbuilt: true });
    });
    this.change = isThere && known && isModuleFile(file) ? (this.change ?? "edit") : "other";
  }

  /** Links to the user's entry, or to its mirror if it is a link to a folder that has one. */
  private planLink(own: string, link: string, entry: fs.Dirent, present?: fs.Dirent): void {
    // The build has put something of its own here, which by-products.ts deals with.
    if (present && !present.isSymbolicLink()) return;
    const real = entry.isSymbolicLink() ? realPath(own) : own;
    const target = this.layout.folders.has(real) ? this.layout.inMirror(real) : own;
    if (present && path.resolve(fs.readlinkSync(link)) === target) return void this.linked.add(own);
    if (present) this.remove(link);
    this.steps.push(() => linkTo(target, link, isFolderAt(own, entry)) && this.linked.add(own));
  }
}

/** `path.join` is slow enough to be felt, when it runs for each file of a large project. */
export const within = (folder: string, name: string): string =>
  folder.endsWith(path.sep) ? folder + name : folder + path.sep + name;

const isFolderAt = (own: string, entry: fs.Dirent): boolean =>
  entry.isDirectory() || (entry.isSymbolicLink() && isFolder(own));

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

/** Tells a folder that we filled from one that the build made. */
const wasMirrored = (folder: string): boolean =>
  fs
    .readdirSync(folder, { withFileTypes: true })
    .some((entry) =>
      entry.isDirectory()
        ? wasMirrored(path.join(folder, entry.name))
        : entry.isSymbolicLink() || mayBeCopied(entry.name),
    );
