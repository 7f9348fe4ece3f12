// The files as the editor knows them and as the server does: their places, and the texts that are open.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Document } from "../document/document.ts";
import { documentFor } from "../editor/documents.ts";
import { recordFile } from "../mirror/record.ts";
import { MirrorPaths, siteOf, usesMirror, type Site } from "../mirror/site.ts";
import { fileOf } from "../rescript/programs/analysis.ts";
import { isUnsavedCopy, lastBuildTime } from "../rescript/project/build-folder.ts";
import { findProject } from "../rescript/project/config.ts";
import { unlessFailing } from "../system/failure.ts";
import { realPath } from "../system/real-path.ts";
import { isInside, isInstalled } from "../system/walk.ts";
import { textOf } from "../workspace/texts.ts";

export type Mirrored = Site & { paths: MirrorPaths };

export interface OpenText {
  text: TextDocument;
  /** Its real path, or "" for a text that is no file. */
  file: string;
  /** Undefined for a file that is built where it is, which the server gets as it is. */
  site: Mirrored | undefined;
  /** The text that the server has. Undefined while it has none, as before the first build. */
  sent?: string;
}

/** The real path of a file that may not exist yet. */
export function pathOf(uri: string): string {
  const file = (uri.startsWith("file:") && unlessFailing(() => fileURLToPath(uri))) || "";
  return file && realPath(path.join(realPath(path.dirname(file)), path.basename(file)));
}

export class Files {
  /** By the editor's URI. */
  readonly open = new Map<string, OpenText>();
  /** By the project's folder. */
  readonly sites = new Map<string, Mirrored>();

  /** `folders` are the URIs of the editor's workspace, which may lead through links. */
  constructor(private readonly folders: string[]) {}

  /** Undefined for a project that no mirror holds. */
  siteOf(project: string | undefined): Mirrored | undefined {
    if (!project || this.sites.has(project)) return this.sites.get(project ?? "");
    // A dependency is built in the mirror of the project that uses it.
    const holds = ({ paths }: Mirrored): boolean => {
      const copy = paths.inMirror(project);
      return realPath(copy) === copy && findProject(copy) === copy;
    };
    const host = [...this.sites.values()].find(holds);
    const own =
      host || isInstalled(project)
        ? undefined
        : unlessFailing(() => (usesMirror(project) ? siteOf(project) : undefined));
    const site = host ? { ...host, project } : own && { ...own, paths: new MirrorPaths(own) };
    if (site) this.sites.set(project, site);
    return site;
  }

  siteAround(file: string): Mirrored | undefined {
    return file ? this.siteOf(findProject(path.dirname(file))) : undefined;
  }

  openAt = (file: string): OpenText | undefined =>
    [...this.open.values()].find((one) => one.file === file);

  /** The editor's text of a file, or else the saved one. A file that cannot be read is empty. */
  read = (file: string): Document =>
    documentFor(file, this.openAt(file)?.text.getText() ?? textOf(file).source);

  serverUri(uri: string): string {
    const known = this.open.get(uri);
    const file = known?.file ?? pathOf(uri);
    const site = known ? known.site : this.siteAround(file);
    return site ? pathToFileURL(site.paths.inMirror(file)).href : uri;
  }

  /** The user's file for one that the server names, and whether the server meant its twin. */
  ownFile(uri: string): { file: string; isTwin: boolean } {
    const named = fileOf(uri);
    const site = [...this.sites.values()].find(({ paths }) => isInside(paths.mirror, named));
    if (!site) return { file: named, isTwin: false };
    const file = site.paths.outOfMirror(named);
    if (!isUnsavedCopy(file)) return { file, isTwin: true };
    // The server checks unsaved text in a copy, which has only the file's name.
    const project = findProject(path.dirname(file));
    const original = [...this.open.values()].find(
      (one) => one.site?.project === project && path.basename(one.file) === path.basename(file),
    );
    return { file: original?.file ?? file, isTwin: true };
  }

  /** Spelt as the editor spells it, so that it does not open the file a second time. */
  editorUri(file: string): string {
    const known = this.openAt(file)?.text.uri;
    if (known) return known;
    const folder = this.folders.find((uri) => isInside(pathOf(uri), file));
    const spelt = folder && path.join(fileURLToPath(folder), path.relative(pathOf(folder), file));
    return pathToFileURL(spelt ?? file).href;
  }

  /** Any text of the server's, such as a message, without the mirror's paths. */
  withRealPaths(text: string): string {
    for (const { paths } of this.sites.values()) {
      if (!text.includes(path.basename(path.dirname(paths.mirror)))) continue;
      const [mirror, top] = [paths.mirror, paths.top].map((at) =>
        pathToFileURL(at).href.replace(/\/$/, ""),
      );
      text = paths.withRealPaths(text.replaceAll(mirror, () => top));
    }
    return text;
  }
}

/** Without its record, a mirror is left over from before the user deleted `lib`. */
export const isBuilt = ({ project, root, paths }: Mirrored): boolean =>
  fs.existsSync(recordFile(root)) &&
  [project, root].some((one) => lastBuildTime(paths.inMirror(one)));

/** The text of the file's copy in the mirror, which the last build read. */
export const builtText = (file: string, { paths }: Mirrored): string | undefined =>
  unlessFailing(() => fs.readFileSync(paths.inMirror(file), "utf8").replace(/^\ufeff/, ""));
