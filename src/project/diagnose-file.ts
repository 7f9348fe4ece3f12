// Calls `diagnose` for a file on disk, and lets it search the workspace for a forgotten annotation.
import path from "node:path";
import type { SourceModule } from "../diagnostics/declarations.ts";
import { diagnose, type Diagnosis } from "../diagnostics/diagnose.ts";
import type { Outline } from "../parser/records.ts";
import {
  directDependencies,
  findProject,
  moduleNameOf,
  namespaceOf,
  packagesOf,
  packageSources,
  readConfig,
  workspaceRoot,
} from "../rescript/project/config.ts";
import { isWorkspace, projectsBelow } from "../rescript/project/workspace.ts";
import { unlessFailing } from "../system/failure.ts";
import { realPath } from "../system/real-path.ts";
import { readText, type SourceFile } from "../system/source-file.ts";
import { ancestors, isInstalled } from "../system/walk.ts";
import type { Range } from "../text/lines.ts";

export function diagnoseFile(
  { path: file, fault }: Pick<SourceFile, "path" | "fault">,
  outline: Outline,
  rejected?: Range[],
  project?: string,
): Diagnosis {
  const moduleName = moduleNameOf(file);
  const read = (): SourceModule[] => {
    const folder = project ?? findProject(path.dirname(file));
    const modules = folder ? modulesAround(realPath(folder)) : [];
    return modules.filter((other) => other.package || other.moduleName !== moduleName);
  };
  const isDependency = isInstalled(path.normalize(file));
  const neighbours = { moduleName, read };
  return diagnose(outline, { encodingFault: fault, isDependency, neighbours, rejected });
}

/** The workspace's modules. The project's own come first, so that their annotations win a tie. */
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

/** The other projects of the workspace, as ReScript sees it and as the package manager does. */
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
      orNone(() => [{ moduleName: moduleNameOf(file), source: readText(file), package: within }]),
    );

/** A broken configuration, or a file that cannot be read, is for the build to report. */
const orNone = <Item>(list: () => Item[]): Item[] => unlessFailing(list) ?? [];
