// Decides which of the user's folders the mirror has a folder of its own for. Whatever else lies in
// those folders is a link to the user's, so PPXs and scripts find every file where they expect it.
import fs from "node:fs";
import path from "node:path";
import {
  dependenciesOf,
  directDependencies,
  packageEntry,
  packagesOf,
  readConfig,
  workspaceRoot,
} from "../rescript/project/config.ts";
import {
  isLock,
  isOutputFolder,
  outputSuffixes,
  STATE_FOLDERS,
} from "../rescript/project/outputs.ts";
import { listSourcesOf, packageSources } from "../rescript/project/sources.ts";
import { has, isWorkspace } from "../rescript/project/workspace.ts";
import { escaped } from "../scope/names.ts";
import { mayHaveAnnotation } from "../scope/quick-check.ts";
import { Failure } from "../system/failure.ts";
import { ownerOf } from "../system/leftovers.ts";
import { realPath } from "../system/real-path.ts";
import { stampOf } from "../system/stamp.ts";
import { ancestors, isInside, isInstalled } from "../system/walk.ts";

/** The folder in a workspace's `lib` that holds the mirror, its record and its lock. */
const HOME = "infix";

export const homeOf = (project: string): string => path.join(workspaceRoot(project), "lib", HOME);

export class MirrorLayout {
  /** The mirror of `top`. */
  readonly mirror: string;
  /** The user's folder that holds everything that is mirrored. */
  readonly top: string;
  /** The packages that are built in the mirror. Other dependencies are built where they are. */
  readonly packages: string[];
  /** The folders that are mirrored, outer ones first. */
  readonly folders: Set<string>;
  readonly sourceFolders: Set<string>;
  private readonly suffixes: string[];

  /** `onFolder` hears of each folder before it is read, so that a watcher misses no change. */
  constructor(
    readonly project: string,
    onFolder: (folder: string) => void,
  ) {
    const root = workspaceRoot(project);
    [root, project].forEach(onFolder);
    this.mirror = path.join(homeOf(project), "mirror");
    this.packages = packagesToMirror([...new Set([root, project].flatMap(packagesOf))]);
    this.packages.forEach((folder) => onFolder(folder));
    this.suffixes = [...new Set(this.packages.flatMap(outputSuffixes))];
    const listings = this.packages.map((folder) =>
      listSourcesOf(
        folder,
        onFolder,
        (at, name) => name === "node_modules" || this.isPrivate(at, name),
      ),
    );
    this.sourceFolders = new Set(listings.flatMap(({ folders }) => folders));

    // A link in node_modules must lead to a package's mirror, so its folder is mirrored too.
    const entries = this.packages.flatMap((folder) =>
      dependenciesOf(readConfig(folder)).flatMap((name) => packageEntry(name, folder) ?? []),
    );
    const holders = entries.filter((entry) => this.packages.includes(realPath(entry)));
    const needed = [
      ...this.packages.map((folder) => path.join(folder, "lib")),
      ...this.sourceFolders,
      ...holders.map((entry) => path.dirname(entry)),
    ];
    // A PPX may read any file of the repository, by a path such as `../../schema.json`.
    const repository =
      [...ancestors(root)].find((at) => has(at, ".git") || isWorkspace(at)) ?? root;
    this.top =
      [...ancestors(repository)].find((at) => needed.every((one) => isInside(at, one))) ?? "";
    if (!this.top) throw new Failure("A mirror cannot hold packages that are on different drives.");

    const folders = new Set([this.top]);
    for (const folder of needed)
      for (let at = folder; !folders.has(at); at = path.dirname(at)) folders.add(at);
    this.folders = new Set([...folders].toSorted());
  }

  inMirror(entry: string): string {
    return path.join(this.mirror, path.relative(this.top, entry));
  }

  outOfMirror(entry: string): string {
    return path.join(this.top, path.relative(this.mirror, entry));
  }

  /** Whether the entry is a build's own state, or Git's. It goes neither into the mirror nor out. */
  isPrivate(folder: string, name: string): boolean {
    const isState = name === HOME || STATE_FOLDERS.includes(name);
    return (
      name === ".git" ||
      isLock(name) ||
      ownerOf(name) !== undefined ||
      (isState && this.isLib(folder))
    );
  }

  /** Whether a build writes this entry, given the names that are beside it. */
  isOutput(folder: string, name: string, names: Set<string>): boolean {
    if (isOutputFolder(name) && this.isLib(folder)) return true;
    return this.sourcesOf(name).some((source) => names.has(source));
  }

  /** The names of the sources that would give an output of this name. */
  sourcesOf(name: string): string[] {
    return this.suffixes
      .filter((end) => name.endsWith(end))
      .map((end) => `${name.slice(0, -end.length)}.res`);
  }

  /** The text with the user's paths in place of the mirror's. */
  withRealPaths(text: string): string {
    // In JSON and JavaScript, the backslashes of a Windows path are doubled.
    const spellings = [String, escaped];
    const top = this.top.replace(/[\\/]$/, "");
    return spellings.reduce(
      (result, spelt) => result.replaceAll(spelt(this.mirror), () => spelt(top)),
      text,
    );
  }

  private isLib(folder: string): boolean {
    return path.basename(folder) === "lib" && this.packages.includes(path.dirname(folder));
  }
}

/** The user's own packages, installed ones with operators, and those that depend on any of these. */
function packagesToMirror(all: string[]): string[] {
  const chosen = new Set(all.filter((folder) => !isInstalled(folder) || hasOperators(folder)));
  const dependencies = all.map(directDependencies);
  for (const folder of chosen)
    all.forEach((other, index) => dependencies[index].includes(folder) && chosen.add(other));
  return [...chosen];
}

/** A watcher reads an installed package's sources once for each install of it. */
const verdicts = new Map<string, boolean>();

function hasOperators(installed: string): boolean {
  const key = `${installed} ${stampOf(path.join(installed, "package.json"))}`;
  const isAnnotated = (file: string): boolean => mayHaveAnnotation(fs.readFileSync(file, "latin1"));
  if (!verdicts.has(key)) verdicts.set(key, packageSources(installed).some(isAnnotated));
  return verdicts.get(key)!;
}
