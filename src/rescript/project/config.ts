// Reads rescript.json: a project's sources, dependencies and namespace.
import fs from "node:fs";
import path from "node:path";
import { readJson } from "../../system/json.ts";
import { realPath } from "../../system/real-path.ts";
import { readText } from "../../system/source-file.ts";
import { ancestors } from "../../system/walk.ts";

export type Sources =
  | string
  | {
      dir: string;
      subdirs?: boolean | null | Sources;
      type?: string;
      files?: unknown;
      public?: unknown;
      generators?: unknown;
    }
  | Sources[];

export type Config = { name?: string; sources?: Sources } & Record<string, unknown>;

const DEPENDENCY_KEYS = [
  "dependencies",
  "dev-dependencies",
  "bs-dependencies",
  "bs-dev-dependencies",
];

export const CONFIG_NAMES = ["rescript.json", "bsconfig.json"];

const configFile = (folder: string): string | undefined =>
  CONFIG_NAMES.map((name) => path.join(folder, name)).find((file) => fs.existsSync(file));

export const isProject = (folder: string): boolean => configFile(folder) !== undefined;

export const findProject = (from: string): string | undefined =>
  [...ancestors(from)].find(isProject);

/** Reads the configuration, in which ReScript 11 allows comments and trailing commas. */
export function readConfig(project: string): Config {
  const file = configFile(project)!;
  const text = readText(file);
  try {
    // Each build reads the configuration of every dependency, so try the faster parser first.
    return { ...JSON.parse(text) };
  } catch {
    return { ...(readJson(file, text).value as Config) };
  }
}

/** The names of all dependencies. ReScript 13 also allows an entry to be `{name, features}`. */
export const dependenciesOf = (config: Config, withDev = true): string[] =>
  DEPENDENCY_KEYS.filter((key) => withDev || !key.includes("dev-"))
    .flatMap((key) => config[key])
    .map((entry) => (entry as Config | null | undefined)?.name ?? entry)
    .filter((name) => typeof name === "string");

/** The nearest project above, if it lists this one as a dependency. Otherwise this one. */
export function workspaceRoot(project: string): string {
  const parent = project === path.dirname(project) ? undefined : findProject(path.dirname(project));
  try {
    const isListed =
      parent && dependenciesOf(readConfig(parent)).includes(readConfig(project).name ?? "");
    return isListed ? parent : project;
  } catch {
    // The compiler reports a broken configuration in its own words.
    return project;
  }
}

/** The entry of a node_modules through which `from` finds a package. It may be a link. */
export function packageEntry(name: string, from: string): string | undefined {
  for (const above of ancestors(from)) {
    const folder = path.join(above, "node_modules", name);
    // ReScript asks for no package.json, and some workspace members have none.
    if (fs.existsSync(path.join(folder, "package.json")) || isProject(folder)) return folder;
  }
  return undefined;
}

export function findPackage(name: string, from: string): string | undefined {
  const entry = packageEntry(name, from);
  return entry && realPath(entry);
}

/**
 * The entries through which a build of `project` may find the dependencies of one of its packages. It
 * also looks in the project's own node_modules, which matters to a package that is linked from elsewhere.
 */
export const dependencyEntries = (folder: string, project: string): string[] =>
  dependenciesOf(readConfig(folder))
    .flatMap((name) =>
      [...new Set([folder, project])].flatMap((from) => packageEntry(name, from) ?? []),
    )
    .filter(isProject);

/** A project and every package that it depends on, by their real paths. */
export function packagesOf(project: string): string[] {
  const root = realPath(project);
  const packages = new Set([root]);
  for (const folder of packages)
    for (const entry of dependencyEntries(folder, root)) packages.add(realPath(entry));
  return [...packages];
}

export const directDependencies = (project: string): string[] =>
  dependencyEntries(project, project).map(realPath);

const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

export const moduleNameOf = (file: string): string =>
  capitalised(path.basename(file, path.extname(file)));

/** The package's namespace module, such as `MyLib` for "my-lib" or `Djs` for "d.js", or else "". */
export function namespaceOf({ name, namespace }: Config): string {
  const text = namespace === true ? name : namespace;
  const words = typeof text === "string" ? text.replace(/[^\w/-]/g, "").split(/[-/]/) : [];
  return words.map(capitalised).join("");
}

/** The modules of the standard library that every file opens, where a version has them. */
export const ALWAYS_OPENED = ["Pervasives", "Stdlib"];

export const flagsOf = (config: Config): string =>
  [config["compiler-flags"], config["bsc-flags"]].flat().join(" ");

/** The experimental syntax that a project is compiled with, such as "LetUnwrap" for `let?`. */
export function experimentalFeatures(project: string): string[] {
  const named = [project, workspaceRoot(project)].map(readConfig).flatMap((config) => {
    const features = Object.entries(config["experimental-features"] ?? {});
    return [
      ...features.flatMap(([name, isOn]) => (isOn === true ? [name] : [])),
      ...[...flagsOf(config).matchAll(/-enable-experimental (\w+)/g)].map(([, name]) => name),
    ];
  });
  return [...new Set(named)];
}
