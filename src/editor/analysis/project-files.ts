// Finds a name in a project's sources without the compiler. That serves unused annotations, which
// the compiler never sees, and the module names in annotations, whose places it does not record.
import path from "node:path";
import { openedModules } from "../../diagnostics/survey.ts";
import type { Document } from "../../document/document.ts";
import { findProject, moduleNameOf, workspaceSources } from "../../rescript/project/config.ts";
import { findBinding, type Environment } from "../../scope/bindings.ts";
import type { Range } from "../../text/lines.ts";
import { readDocument } from "../documents.ts";

/** Where a name is defined. Without a range, it is the file's own module. */
export interface Place {
  file: string;
  range?: Range;
}

export function sourcesAround(file: string): string[] {
  const project = findProject(path.dirname(file));
  return project ? workspaceSources(project) : [];
}

/** Looks up `M.f` in the document, then in `M.res`, then in the modules that the document opens. */
export function resolveName(
  document: Document,
  places: (Environment | undefined)[],
  names: string[],
  isModule: boolean,
): Place | undefined {
  for (const environment of places) {
    const binding = findBinding(environment, names, isModule);
    if (binding) return { file: document.path, range: document.lines.range(binding) };
  }
  const isShadowed = findBinding(places[0], names.slice(0, 1), true) !== undefined;
  if (isShadowed) return undefined;
  const sources = sourcesAround(document.path);
  for (const prefix of [[], ...openedModules(document.source)]) {
    const place = inFile(sources, [...prefix, ...names], isModule);
    if (place) return place;
  }
  return undefined;
}

/** Looks for `M.rest` in the file `M.res`. */
function inFile(sources: string[], names: string[], isModule: boolean): Place | undefined {
  if (names.length === 1 && !isModule) return undefined;
  const file = sources.find(
    (source) => source.endsWith(".res") && moduleNameOf(source) === names[0],
  );
  if (!file || names.length === 1) return file ? { file } : undefined;
  const { bindings, lines } = readDocument(file);
  const binding = findBinding(bindings.exported, names.slice(1), isModule);
  return binding && { file, range: lines.range(binding) };
}
