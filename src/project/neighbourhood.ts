// Reads the files around a source. One Neighbourhood reads each workspace once, so a command keeps
// one for its whole run, and an editor takes a new one for each request.
import path from "node:path";
import { Survey, type Neighbours, type SourceModule } from "../diagnostics/survey.ts";
import { findCompiler } from "../rescript/installation/toolchain.ts";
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
import { mayHaveAnnotation } from "../scope/quick-check.ts";
import { unlessFailing } from "../system/failure.ts";
import { realPath } from "../system/real-path.ts";
import { readSource } from "../system/source-file.ts";
import { ancestors, isInstalled } from "../system/walk.ts";
import { remembered } from "../text/collections.ts";

export class Neighbourhood {
  private readonly projectOf = remembered((folder: string) => {
    const project = findProject(folder);
    return project && realPath(project);
  });
  private readonly surveyOf = remembered(
    (project: string | undefined) => new Survey(project ? modulesAround(project) : []),
  );

  /** The workspace as the project at or above `folder` sees it. */
  survey(folder: string): Survey {
    return this.surveyOf(this.projectOf(folder));
  }

  of(file: string, folder = path.dirname(file)): Neighbours {
    const moduleName = moduleNameOf(file);
    const survey = (): Survey => this.survey(folder);
    return {
      moduleName,
      survey,
      others: () => survey().modules.filter((one) => one.package || one.moduleName !== moduleName),
      // Without a compiler to ask, `|>` counts as ReScript's own, so that no valid file is changed.
      hasPipeLast: () => unlessFailing(() => findCompiler(folder, ".").has.pipeLast) ?? true,
    };
  }

  /**
   * For a text without its path, such as the temporary copy that an editor formats. Its package and
   * module decide how a function is named, so it is taken for the saved file that it is most like.
   */
  ofCopy(text: string, folders: string[]): Neighbours {
    const project =
      folders.map(this.projectOf).find(Boolean) ??
      orNone(() => folders.filter(isWorkspace).flatMap((at) => projectsBelow(at))).at(0);
    const rows = new Set(rowsOf(text));
    const likeness = ({ source }: SourceModule): number => {
      const saved = rowsOf(source);
      // A new file is saved empty before anything is typed in it.
      if (saved.length === 0) return LEAST_LIKENESS;
      return saved.filter((row) => rows.has(row)).length / Math.max(saved.length, rows.size);
    };
    const [original] = this.surveyOf(project)
      .modules.map((module) => ({ file: module.path!, likeness: likeness(module) }))
      .filter((one) => one.likeness >= LEAST_LIKENESS)
      .toSorted((a, b) => b.likeness - a.likeness);
    const neighbours = original ? this.of(original.file) : this.of("", project ?? folders[0]);
    // The guess may be wrong, so the saved file is searched too, unless this text has annotations.
    const others = (): SourceModule[] => neighbours.survey().modules;
    return mayHaveAnnotation(text) ? neighbours : { ...neighbours, others };
  }
}

/** The share of their lines that two texts must have in common to be one file. */
const LEAST_LIKENESS = 0.3;

const rowsOf = (text: string): string[] =>
  [...new Set(text.match(/\S.*/g))].filter((row) => /\w/.test(row) && !mayHaveAnnotation(row));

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
      orNone(() => [
        {
          moduleName: moduleNameOf(file),
          source: readSource(file).text,
          path: file,
          package: within,
        },
      ]),
    );

/** A broken configuration, or a file that cannot be read, is for the build to report. */
const orNone = <Item>(list: () => Item[]): Item[] => unlessFailing(list) ?? [];
