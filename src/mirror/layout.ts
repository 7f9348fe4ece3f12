// Decides which of the user's folders the mirror has a folder of its own for.
import path from "node:path";
import { isInStore, sharedOperators } from "../rescript/installation/store.ts";
import {
  dependencyEntries,
  packageEntry,
  packagesOf,
  readConfig,
  type Config,
} from "../rescript/project/config.ts";
import {
  inOutputFolders,
  isLock,
  OUTPUT_FOLDERS,
  outputsOfSource,
  outputSuffixes,
  runsPrograms,
  type Suffixes,
} from "../rescript/project/outputs.ts";
import {
  isBuildFolder,
  listSourcesOf,
  packageSources,
  SOURCE_ENDINGS,
} from "../rescript/project/sources.ts";
import { mayBeAnnotated } from "../system/source-file.ts";
import { Failure } from "../system/failure.ts";
import { ownerOf } from "../system/leftovers.ts";
import { realPath } from "../system/real-path.ts";
import { stampOf } from "../system/stamp.ts";
import { ancestors, isInside, isInstalled } from "../system/walk.ts";
import { canLinkIn, linksNeeded } from "./links.ts";
import { RECORD_FOLDER } from "./record.ts";
import { MirrorPaths, type Site } from "./site.ts";
import { annotatedAt } from "./twins.ts";

export class MirrorLayout extends MirrorPaths {
  readonly project: string;
  /** The packages that are built in the mirror. Other dependencies are built where they are. */
  readonly packages: string[];
  /** The folders that are mirrored, outer ones first. */
  readonly folders: Set<string>;
  readonly sourceFolders: Set<string>;
  /** The sources that the configurations name. */
  readonly sources: Set<string>;
  /** The sources that a generator writes during the build. */
  readonly generated: Set<string>;
  /** Whether the build runs programs of the user's, such as PPXs, which may read any file. */
  readonly runsPrograms: boolean;
  /** Without links, the mirror holds every dependency. */
  readonly hasLinks: boolean;
  /** Without links, ReScript's own package. The older build tool reads its version from our copy of package.json. */
  readonly compiler?: string;
  private readonly suffixes: Suffixes;
  private readonly stateFolders: string[];
  private readonly libs: Set<string>;

  /** `onFolder` hears of each folder before it is read, so that a watcher misses no change. */
  constructor(site: Site, onFolder: (folder: string) => void = () => {}) {
    super(site);
    const tops = [...new Set([site.root, site.project])];
    tops.forEach((folder) => onFolder(folder));
    this.project = site.project;
    this.hasLinks = canLinkIn(site.home);
    const all = [...new Set(tops.flatMap(packagesOf))];
    this.packages = this.hasLinks ? packagesToMirror(all, site.project) : all;
    this.packages.forEach((folder) => onFolder(folder));
    this.libs = new Set(this.packages.map((folder) => path.join(folder, "lib")));
    this.stateFolders = site.stateFolders;
    const configs: Config[] = this.packages.map(readConfig);
    this.runsPrograms = configs.some(runsPrograms);
    this.suffixes = outputSuffixes(tops.map(readConfig), configs);

    const listings = this.packages.map((folder) =>
      listSourcesOf(
        folder,
        onFolder,
        (at, name) => name === "node_modules" || name === ".git" || isBuildFolder(at, name),
      ),
    );
    this.sourceFolders = new Set(listings.flatMap(({ folders }) => folders));
    this.sources = new Set(listings.flatMap(({ files }) => files.map((file) => file.path)));
    this.generated = new Set(
      listings.flatMap(({ generated }, index) =>
        site.hasOlderBuilder && !isInstalled(this.packages[index]) ? generated : [],
      ),
    );

    // A link in node_modules must lead to a package's mirror, so its folder is mirrored too.
    const entries = this.packages
      .flatMap((folder) => dependencyEntries(folder, site.project))
      .filter((entry) => this.packages.includes(realPath(entry)));
    const holders = entries.map((entry) => path.dirname(entry));
    if (!this.hasLinks) {
      const linked = entries.find((entry) => realPath(entry) !== entry);
      if (linked) throw linksNeeded(site.home, `for ${linked}, which is one`);
      if (this.runsPrograms) throw linksNeeded(site.home, "for the build's programs, such as PPXs");
      this.compiler = packageEntry("rescript", site.project);
      if (this.compiler) holders.push(this.compiler);
    }
    const needed = [...this.libs, ...this.sourceFolders, ...holders];
    if (needed.some((folder) => path.parse(folder).root !== this.top))
      throw new Failure("A mirror cannot hold packages that are on different drives.");
    this.folders = new Set(needed.flatMap((folder) => [...ancestors(folder)]).toSorted());
  }

  /** Whether a build may want any entry of this folder. In other folders it looks only for packages. */
  isReadByBuild(folder: string): boolean {
    return (
      this.runsPrograms ||
      this.sourceFolders.has(folder) ||
      isInstalled(folder) ||
      this.packages.some((one) => folder === one || folder.startsWith(one + path.sep))
    );
  }

  /** Whether the entry is a build's own state, or Git's. It goes neither into the mirror nor out. */
  isPrivate(folder: string, name: string): boolean {
    const isInLib = this.libs.has(folder);
    const isState =
      (isInLib && (name === RECORD_FOLDER || this.stateFolders.includes(name))) ||
      (isLock(name) && (isInLib || this.packages.includes(folder)));
    return isState
      ? !this.folders.has(path.join(folder, name))
      : name === ".git" || ownerOf(name) !== undefined;
  }

  /** Whether a build writes this entry, given the names that are beside it. */
  isOutput(folder: string, name: string, names: { has: (name: string) => boolean }): boolean {
    if (this.libs.has(folder) && OUTPUT_FOLDERS.includes(name)) return true;
    return this.suffixes.besideSource.some(
      (suffix) =>
        name.endsWith(suffix) &&
        SOURCE_ENDINGS.some((ending) => names.has(name.slice(0, -suffix.length) + ending)),
    );
  }

  /** The places where a build may have put the outputs of a source, or of a folder of sources. */
  outputsOf(entry: string, isFolder: boolean): string[] {
    if (!isFolder && !SOURCE_ENDINGS.includes(path.extname(entry))) return [];
    const owner = this.packageAround(entry);
    return isFolder ? inOutputFolders(owner, entry) : outputsOfSource(owner, entry, this.suffixes);
  }

  private packageAround(entry: string): string | undefined {
    return this.packages
      .filter((folder) => isInside(folder, entry))
      .toSorted((a, b) => b.length - a.length)[0];
  }
}

/** The user's own packages, installed ones with operators, and those that depend on any of these. */
function packagesToMirror(all: string[], project: string): string[] {
  const chosen = new Set(
    all.filter((folder) => folder === project || !isInstalled(folder) || hasOperators(folder)),
  );
  const shared = [...chosen].filter(isInStore).flatMap(packageSources).find(annotatedAt);
  if (shared) throw sharedOperators(shared);
  const dependencies = all.map((folder) => dependencyEntries(folder, project).map(realPath));
  for (const folder of chosen)
    all.forEach((other, index) => dependencies[index].includes(folder) && chosen.add(other));
  return [...chosen];
}

/** A watcher reads an installed package's sources once for each install of it. */
const verdicts = new Map<string, boolean>();

function hasOperators(installed: string): boolean {
  const key = `${installed} ${stampOf(path.join(installed, "package.json"))}`;
  if (!verdicts.has(key)) verdicts.set(key, packageSources(installed).some(mayBeAnnotated));
  return verdicts.get(key)!;
}
