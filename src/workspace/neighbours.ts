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
import { unsavedCopy } from "../rescript/project/build-folder.ts";
import { findProject } from "../rescript/project/config.ts";
import { isWorkspace } from "../rescript/project/workspace.ts";
import type { DeclaredOperator } from "../scope/operator.ts";
import { unlessFailing } from "../system/failure.ts";
import type { SourceFile } from "../system/source-file.ts";
import { isInstalled } from "../system/walk.ts";
import { once } from "../text/collections.ts";
import { disagreementsOf, noticeOfOthers } from "./disagreements.ts";
import { explainMissing } from "./forgotten.ts";
import { findingOf } from "./meanings.ts";
import { findMissing, mayMiss } from "./missing.ts";
import { offersTo } from "./offers.ts";
import { looseEntry, Source } from "./packages.ts";
import { textOf } from "./texts.ts";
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

export const offersFor =
  (file: string, workspace = new Workspace()): Offers =>
  (isWanted) =>
    offersTo(workspace, workspace.sourceAt(file), isWanted);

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
  const homes = (): Source[] => {
    const own = workspace.packageAround(folder);
    const packages = workspace.membersBelow(own).filter((one) => one.sources().length > 0);
    const sources = packages.flatMap((one) => one.sources());
    const isText = (other: string): boolean =>
      other.replaceAll("\r", "") === text.replaceAll("\r", "");
    // The language server files the text that it last checked under its name.
    const checked = sources.filter(({ owner, path: file }) =>
      isText(textOf(unsavedCopy(owner.folder, file)).source),
    );
    if (checked.length > 0) return checked;
    const unsaved = (packages.length > 0 ? packages : [own]).map(
      (one) => new Source(one, looseEntry("")),
    );
    return [...unsaved, ...sources.filter((one) => isText(one.text.source))];
  };
  return neighboursIn(workspace, folder, homes);
}

/** `findHomes` gives the files that the text may be. Only what is right for all of them is written. */
function neighboursIn(workspace: Workspace, folder: string, findHomes: () => Source[]): Neighbours {
  const homes = once(findHomes);
  return {
    isInstalled: isInstalled(path.normalize(folder)),
    forgotten(outline, rejected) {
      if (!rejected && !mayMiss(outline, folder)) return { errors: [] };
      const all = homes().map((home): Forgotten => {
        const lack = findMissing(workspace.surveyFor(home.owner), home, outline.source, rejected);
        return lack ? explainMissing(workspace, home, lack) : { errors: [] };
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
      return disagreementsOf(workspace.surveyFor(home.owner), home, outline);
    },
  };
}

/** See `noticeOfOthers`. `outline` is the text of `file` before the rename. */
export function renameNoticeFor(
  file: string,
  outline: Outline,
  operator: DeclaredOperator,
  symbol: string,
): string | undefined {
  const workspace = new Workspace();
  const home = workspace.sourceAt(file);
  return noticeOfOthers(
    workspace.surveyFor(home.owner),
    findingOf(home, operator, outline),
    symbol,
  );
}
