// A ReScript project, as far as its rescript.json tells.
import fs from "node:fs";
import path from "node:path";
import { Failure } from "../system/failure.ts";
import { ancestors, isFolder, sourcesBelow } from "../system/walk.ts";

type Sources = string | { dir: string; subdirs?: boolean | Sources } | Sources[];

type Config = { name?: string; sources?: Sources } & Record<string, unknown>;

const DEPENDENCY_KEYS = [
  "dependencies",
  "dev-dependencies",
  "bs-dependencies",
  "bs-dev-dependencies",
];

const configFile = (folder: string): string | undefined =>
  ["rescript.json", "bsconfig.json"]
    .map((name) => path.join(folder, name))
    .find((file) => fs.existsSync(file));

export const isProject = (folder: string): boolean => configFile(folder) !== undefined;

export const findProject = (from: string): string | undefined =>
  [...ancestors(from)].find(isProject);

function readConfig(project: string): Config {
  const file = configFile(project)!;
  try {
    return { ...JSON.parse(fs.readFileSync(file, "utf8")) };
  } catch (error) {
    throw new Failure(`Cannot read ${file}: ${(error as Error).message}`);
  }
}

const dependenciesOf = (config: Config): string[] =>
  DEPENDENCY_KEYS.flatMap((key) => config[key]).filter((name) => typeof name === "string");

/** The project above that lists this one as a dependency, or else this one. */
export function workspaceRoot(project: string): string {
  const parent = project === path.dirname(project) ? undefined : findProject(path.dirname(project));
  try {
    const isMember =
      parent && dependenciesOf(readConfig(parent)).includes(readConfig(project).name ?? "");
    return isMember ? parent : project;
  } catch {
    // The compiler reports a broken configuration in its own words.
    return project;
  }
}

export const findPackage = (name: string, from: string): string | undefined =>
  [...ancestors(from)]
    .map((folder) => path.join(folder, "node_modules", name))
    .filter((folder) => fs.existsSync(path.join(folder, "package.json")))
    .map((folder) => fs.realpathSync(folder))[0];

/** The project's source files, with those of the workspace packages inside it. */
export function projectSources(project: string): string[] {
  const root = fs.realpathSync(project);
  const isInside = (folder: string): boolean =>
    folder.startsWith(root + path.sep) &&
    !path.relative(root, folder).split(path.sep).includes("node_modules");
  const packages = new Set([root]);
  const files: string[] = [];
  for (const folder of packages) {
    const config = readConfig(folder);
    files.push(...filesOf(folder, config.sources ?? []));
    for (const name of dependenciesOf(config)) {
      const dependency = findPackage(name, folder);
      if (dependency && isInside(dependency) && isProject(dependency)) packages.add(dependency);
    }
  }
  return [...new Set(files)];
}

function filesOf(parent: string, sources: Sources): string[] {
  if (Array.isArray(sources)) return sources.flatMap((entry) => filesOf(parent, entry));
  const { dir, subdirs = false } = typeof sources === "string" ? { dir: sources } : sources;
  const folder = path.join(parent, String(dir));
  if (!isFolder(folder)) return [];
  const own = sourcesBelow(folder, { depth: subdirs === true ? Infinity : 0 });
  return typeof subdirs === "boolean" ? own : [...own, ...filesOf(folder, subdirs)];
}
