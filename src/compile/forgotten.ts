// Looks in a project's other files for the annotation that this one lacks.
import fs from "node:fs";
import path from "node:path";
import { findForgotten, type Forgotten, type OtherFile } from "../lookup/forgotten.ts";
import { findProject, moduleNameOf, packageSources } from "../rescript/project.ts";
import { mayHaveAnnotation } from "../scope/marker.ts";
import { Failure } from "../system/failure.ts";
import type { Range } from "../text/lines.ts";

/** `rejected` is where the compiler found syntax errors; without it, our own parser decides. */
export function forgottenIn(
  file: string,
  text: string,
  rejected?: Range[],
  project = findProject(path.dirname(file)),
): Forgotten[] {
  const moduleName = moduleNameOf(file);
  const others = (): OtherFile[] =>
    sourcesOf(project)
      .filter((other) => other.endsWith(".res") && moduleNameOf(other) !== moduleName)
      .map((other) => ({ moduleName: moduleNameOf(other), source: fs.readFileSync(other, "utf8") }))
      .filter(({ source }) => mayHaveAnnotation(source));
  return findForgotten({ moduleName, source: text }, others, rejected);
}

function sourcesOf(project: string | undefined): string[] {
  try {
    return project ? packageSources(project).filter((file) => fs.existsSync(file)) : [];
  } catch (error) {
    // The build reports a broken rescript.json.
    if (error instanceof Failure) return [];
    throw error;
  }
}
