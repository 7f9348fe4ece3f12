// Looks in a workspace's other files for the annotation that this one lacks.
import fs from "node:fs";
import path from "node:path";
import type { SourceModule } from "../lookup/declarations.ts";
import { findForgotten, type Forgotten } from "../lookup/forgotten.ts";
import {
  directDependencies,
  findProject,
  moduleNameOf,
  namespaceOf,
  packageSources,
  packagesOf,
  readConfig,
  workspaceRoot,
} from "../rescript/project.ts";
import { isWorkspace, projectsBelow } from "../rescript/workspace.ts";
import { errorCode, Failure } from "../system/failure.ts";
import { realPath } from "../system/real-path.ts";
import { ancestors } from "../system/walk.ts";
import type { Range } from "../text/lines.ts";

/** `rejected` is where the compiler found syntax errors; without it, our own parser decides. */
export function forgottenIn(
  file: string,
  text: string,
  rejected?: Range[],
  project = findProject(path.dirname(file)),
): Forgotten[] {
  const moduleName = moduleNameOf(file);
  const others = (): SourceModule[] =>
    (project ? modulesAround(realPath(project)) : []).filter(
      (other) => other.package || other.moduleName !== moduleName,
    );
  return findForgotten({ moduleName, source: text }, others, rejected);
}

/** The project's own come first, and so win a tie. */
function modulesAround(project: string): SourceModule[] {
  const dependencies = orNone(() => directDependencies(project));
  const modulesOfOther = (other: string): SourceModule[] =>
    modulesOf(other, {
      name: readConfig(other).name ?? path.basename(other),
      namespace: namespaceOf(readConfig(other)),
      isDependency: dependencies.includes(other),
    });
  return [
    ...orNone(() => modulesOf(project)),
    ...otherMembers(project).flatMap((other) => orNone(() => modulesOfOther(other))),
  ];
}

const isInstalled = (folder: string): boolean => folder.split(path.sep).includes("node_modules");

/** By ReScript's idea of a workspace, and by the package manager's. */
function otherMembers(project: string): string[] {
  if (isInstalled(project)) return [];
  const members = [
    ...orNone(() => packagesOf(project)),
    ...orNone(() => packagesOf(workspaceRoot(project))),
    ...orNone(() => {
      const top = [...ancestors(project)].find(isWorkspace);
      return top ? projectsBelow(top) : [];
    }),
  ];
  return [...new Set(members)].filter((member) => member !== project && !isInstalled(member));
}

const modulesOf = (project: string, within?: SourceModule["package"]): SourceModule[] =>
  packageSources(project)
    .filter((file) => file.endsWith(".res"))
    .flatMap((file) =>
      orNone(() => [
        { moduleName: moduleNameOf(file), source: fs.readFileSync(file, "utf8"), package: within },
      ]),
    );

/** The build reports a broken configuration, or a file that cannot be read. */
function orNone<Item>(list: () => Item[]): Item[] {
  try {
    return list();
  } catch (error) {
    if (error instanceof Failure || errorCode(error)) return [];
    throw error;
  }
}
