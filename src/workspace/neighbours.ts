// The workspace as one file sees it, in the form that `diagnose` and the editor's features take.
import path from "node:path";
import {
  diagnose,
  type Circumstances,
  type Diagnosis,
  type Forgotten,
  type Neighbours,
} from "../diagnostics/diagnose.ts";
import type { Offers } from "../document/declare.ts";
import type { Outline } from "../parser/records.ts";
import { unsavedCopies } from "../rescript/project/build-folder.ts";
import { findProject } from "../rescript/project/config.ts";
import { isWorkspace } from "../rescript/project/workspace.ts";
import { unlessFailing } from "../system/failure.ts";
import type { SourceFile } from "../system/source-file.ts";
import { isInstalled } from "../system/walk.ts";
import { once } from "../text/collections.ts";
import { disagreementsOf } from "./disagreements.ts";
import { explainMissing } from "./forgotten.ts";
import { findMissing, mayMiss } from "./missing.ts";
import { offersTo } from "./offers.ts";
import { looseEntry, Source } from "./packages.ts";
import { textOf, type Text } from "./texts.ts";
import { Workspace } from "./workspace.ts";

/** Calls `diagnose` for a file on disk. */
export const diagnoseFile = (
  { path: file, fault }: Pick<SourceFile, "path" | "fault">,
  outline: Outline,
  circumstances: Circumstances = {},
  workspace?: Workspace,
): Diagnosis =>
  diagnose(outline, {
    encodingFault: fault,
    neighbours: neighboursOf(file, workspace),
    ...circumstances,
  });

export const neighboursOf = (file: string, workspace = new Workspace()): Neighbours =>
  neighboursIn(workspace, path.dirname(file), () => [workspace.sourceAt(file)]);

export function offersFor(file: string): Offers {
  const home = once(() => new Workspace().sourceAt(file));
  return (isWanted) => offersTo(home(), isWanted);
}

/**
 * For a text that comes without its file's name, as on standard input or when an editor formats it.
 * `folders` say where its project may be, the likeliest first.
 */
export function neighboursOfText(text: string, folders: string[]): Neighbours {
  const workspace = new Workspace();
  const folder =
    folders.find(findProject) ??
    folders.find((one) => unlessFailing(() => isWorkspace(one))) ??
    folders[0];
  const withoutReturns = text.replaceAll("\r", "");
  const isText = ({ source }: Text): boolean =>
    source.length >= withoutReturns.length && source.replaceAll("\r", "") === withoutReturns;
  const homes = (): Source[] => {
    const packages = workspace.membersBelow(folder).filter((one) => one.sources().length > 0);
    // The language server keeps the text that it last checked, under the file's name.
    const checked = packages
      .flatMap((one) => unsavedCopies(one.folder))
      .filter((copy) => isText(textOf(copy)));
    if (checked.length > 0) return checked.map((copy) => workspace.sourceAt(copy));
    const owners = packages.length > 0 ? packages : [workspace.packageAround(folder)];
    const alike = packages.flatMap((one) => one.sources()).filter((one) => isText(one.text));
    return [...owners.map((one) => new Source(one, looseEntry(""))), ...alike];
  };
  return neighboursIn(workspace, folder, homes);
}

/** `findHomes` gives the files that the text may be. Only what is right for all of them is written. */
function neighboursIn(workspace: Workspace, folder: string, findHomes: () => Source[]): Neighbours {
  const homes = once(findHomes);
  return {
    isInstalled: isInstalled(path.normalize(folder)),
    forgotten(outline, rejected) {
      if (!rejected && !mayMiss(outline, workspace.packageAround(folder))) return { errors: [] };
      const all = homes().map((home): Forgotten => {
        const lack = findMissing(home, outline.source, rejected);
        return lack ? explainMissing(home, lack) : { errors: [] };
      });
      const first =
        all.find(({ addAll }) => addAll) ?? all.find(({ errors }) => errors.length > 0) ?? all[0];
      const editsOf = ({ addAll }: Forgotten): string => JSON.stringify(addAll?.edits);
      if (all.every((other) => editsOf(other) === editsOf(first))) return first;
      const hint =
        "This text came without its file's name, and the right annotation depends on that. Format the saved file, or take the editor's quick fix.";
      return { errors: first.errors.map((error) => ({ ...error, hints: [hint], fixes: [] })) };
    },
    disagreements(outline) {
      if (outline.operators.length === 0) return [];
      // A text that is the same as a saved file must not be compared with that.
      const home = homes().find((one) => one.path !== "") ?? homes()[0];
      return disagreementsOf(home, outline);
    },
  };
}
