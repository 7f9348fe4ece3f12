// Which files a package's configuration makes its sources.
import fs from "node:fs";
import path from "node:path";
import { attempt, unlessFailing } from "../../system/failure.ts";
import { realPath } from "../../system/real-path.ts";
import { isSourcePath } from "../../system/source-file.ts";
import { isBuildFolder, isFolder, isInside, isInstalled } from "../../system/walk.ts";
import { findReScript, releaseAt } from "../installation/toolchain.ts";
import { readsFileLists } from "../installation/versions.ts";
import { directDependencies, moduleNameOf, readConfig, type Sources } from "./config.ts";

export interface SourceEntry {
  path: string;
  /** It is in a folder of `"type": "dev"`, which the package's users do not build. */
  isDev: boolean;
  /** Its folder has a `public` list that leaves it out. */
  isPrivate: boolean;
}

export interface Listing {
  files: SourceEntry[];
  folders: string[];
  /** The folders that the configuration names, and that do not exist. */
  missing: string[];
}

/**
 * `onFolder` hears of each folder before it is read, so that a watcher misses no change. `skips` tells
 * which subfolders are a build's own.
 */
export function listSourcesOf(
  project: string,
  onFolder?: (folder: string) => void,
  skips = isBuildFolder,
): Listing {
  const config = readConfig(project);
  const listing: Listing = { files: [], folders: [], missing: [] };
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
    } = typeof sources === "string" ? { dir: sources } : sources;
    const folder = path.join(parent, String(dir));
    if (!isFolder(folder)) return void listing.missing.push(folder);
    const real = realPath(folder);
    if (above.includes(real)) return;
    onFolder?.(folder);
    listing.folders.push(folder);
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
      } else if (isSourcePath(name) && (only?.includes(name) ?? !excluded?.includes(name))) {
        const isPrivate = publics !== undefined && !publics.includes(moduleNameOf(name));
        listing.files.push({ path: file, isDev, isPrivate });
      }
    }
    if (subdirs && subdirs !== true) enter(folder, subdirs, isDev, above);
  }
  enter(project, config.sources ?? [], false, []);
  return listing;
}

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
