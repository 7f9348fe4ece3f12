// Which files are sources: by a package's configuration, or in a folder that the user names.
import fs from "node:fs";
import path from "node:path";
import { attempt, unlessFailing } from "../../system/failure.ts";
import { realPath } from "../../system/real-path.ts";
import { isSourcePath } from "../../system/source-file.ts";
import { isFolder, isInside, isInstalled } from "../../system/walk.ts";
import { uniqueBy } from "../../text/collections.ts";
import { isEarlierMirror } from "../../upgrades/earlier-mirror.ts";
import { findReScript, releaseAt } from "../installation/toolchain.ts";
import { readsFileLists } from "../installation/versions.ts";
import {
  directDependencies,
  isProject,
  moduleNameOf,
  readConfig,
  type Config,
  type Sources,
} from "./config.ts";

export interface SourceEntry {
  path: string;
  /** It is in a folder of `"type": "dev"`, which the package's users do not build. */
  isDev: boolean;
  /** Its folder has a `public` list that leaves it out. */
  isPrivate: boolean;
}

export interface Listing {
  files: SourceEntry[];
  /** The modules in OCaml or Reason, which older versions build too. */
  foreign: SourceEntry[];
  folders: string[];
  /** The files that `generators` write, whether or not they exist yet. */
  generated: string[];
  /** The folders that the configuration names, and that do not exist. */
  missing: string[];
}

/** The endings of the files that give JavaScript. Older versions build OCaml and Reason too. */
export const SOURCE_ENDINGS = [".res", ".ml", ".re"];

/** Whether it is one of those, or an interface. */
export const isModuleFile = (name: string): boolean => /\.(res|ml|re)i?$/.test(name);

/**
 * `onFolder` hears of each folder before it is read, so that a watcher misses no change. `skips` tells
 * which subfolders are a build's own. A folder without a configuration, such as the standard library's,
 * gives its own files.
 */
export function listSourcesOf(
  project: string,
  onFolder?: (folder: string) => void,
  skips = isBuildFolder,
): Listing {
  const config: Config = isProject(project) ? readConfig(project) : { sources: "." };
  const listing: Listing = { files: [], foreign: [], folders: [], generated: [], missing: [] };
  const listIn = (value: unknown): unknown[] | undefined =>
    Array.isArray(value) &&
    unlessFailing(() => readsFileLists(releaseAt(findReScript(project)).version))
      ? value
      : undefined;
  const ignored = listIn(config["ignored-dirs"]) ?? [];

  /** `above` holds the real paths of the outer folders, to stop at a loop of links. */
  function enter(parent: string, sources: Sources, isInDev: boolean, above: string[]): void {
    if (Array.isArray(sources))
      return sources.forEach((one) => enter(parent, one ?? [], isInDev, above));
    const {
      dir,
      subdirs,
      type,
      files,
      public: shown,
      generators,
    } = typeof sources === "string" ? { dir: sources } : sources;
    const folder = path.resolve(path.join(parent, String(dir ?? JSON.stringify(sources))));
    if (!isFolder(folder)) return void listing.missing.push(folder);
    const real = realPath(folder);
    if (above.includes(real)) return;
    onFolder?.(folder);
    listing.folders.push(folder);
    listing.generated.push(...generatedBy(generators).map((name) => path.join(folder, name)));
    const isDev = isInDev || type === "dev";
    const [only, excluded, publics] = [files, Object(files).excludes, shown].map(listIn);
    const entries = attempt(`read ${folder}`, () =>
      fs.readdirSync(folder, { withFileTypes: true }),
    );
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const { name } = entry;
      const file = folder + path.sep + name;
      if (!entry.isFile() && isFolder(file)) {
        if (subdirs === true && !ignored.includes(name) && !skips(folder, name))
          enter(folder, { dir: name, subdirs, public: shown }, isDev, [...above, real]);
      } else if (isModuleFile(name) && (only?.includes(name) ?? !excluded?.includes(name))) {
        const isPrivate = publics !== undefined && !publics.includes(moduleNameOf(name));
        listing[isSourcePath(name) ? "files" : "foreign"].push({ path: file, isDev, isPrivate });
      }
    }
    if (subdirs && subdirs !== true) enter(folder, subdirs, isDev, above);
  }
  enter(project, config.sources ?? [], false, []);
  return { ...listing, files: uniqueBy(listing.files, (file) => file.path) };
}

/** An edge such as `["Parser.res", ":", "grammar.txt"]` has its outputs before the colon. */
const generatedBy = (generators: unknown): string[] =>
  [generators].flat().flatMap((one) => {
    const edge: unknown[] = [Object(one).edge].flat();
    return edge.slice(0, Math.max(0, edge.indexOf(":"))).map(String);
  });

export const packageSources = (project: string): string[] =>
  listSourcesOf(project).files.map((file) => file.path);

/** Whether `folder` is a package of the user's own at or below `root`. */
export const isOwnedBy = (root: string, folder: string): boolean =>
  isInside(root, folder) && !isInstalled(path.relative(root, folder));

/** The files that ReScript's own `format` takes. It does not go on to a member's members. */
export function formattedSources(project: string): string[] {
  const root = realPath(project);
  const members = directDependencies(root).filter((folder) => isOwnedBy(root, folder));
  return [...new Set([root, ...members].flatMap(packageSources))];
}

/** The folders in `lib` where builds keep their own files, which may be copies of sources. */
export const isBuildFolder = (folder: string, name: string): boolean =>
  /[\\/]lib[\\/](bs|ocaml|\.rescript-infix)$/.test(folder + path.sep + name) ||
  isEarlierMirror(folder + path.sep + name);

/** Dependencies, hidden folders and a build's copies are not the user's sources. */
export const isForeign = (folder: string, name: string): boolean =>
  name === "node_modules" || name.startsWith(".") || isBuildFolder(folder, name);

/** The sources below `root`, sorted. No subfolder is entered twice, and `skip` not at all. */
export function sourcesBelow(
  root: string,
  { depth = Infinity, skip = "", takesAll = false } = {},
): string[] {
  const files: string[] = [];
  const entered = new Set(fs.existsSync(skip) ? [realPath(skip)] : []);
  const enter = (folder: string, levelsLeft: number): void => {
    const real = realPath(folder);
    if (entered.has(real) && folder !== root) return;
    entered.add(real);
    const entries = attempt(`read ${folder}`, () =>
      fs.readdirSync(folder, { withFileTypes: true }),
    );
    for (const entry of entries.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
      if (!takesAll && isForeign(real, entry.name)) continue;
      const file = path.join(folder, entry.name);
      if (entry.isDirectory() || (entry.isSymbolicLink() && isFolder(file))) {
        if (levelsLeft > 0) enter(file, levelsLeft - 1);
      } else if (isSourcePath(file)) files.push(file);
    }
  };
  enter(root, depth);
  return files;
}
