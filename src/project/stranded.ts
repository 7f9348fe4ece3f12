// What keeps a command from touching an annotation, or from deleting a list, and what goes with a list.
import fs from "node:fs";
import path from "node:path";
import { SUGGESTION_COMMENTS } from "../convert/list-entries.ts";
import type { Forgotten } from "../diagnostics/diagnose.ts";
import { Document } from "../document/document.ts";
import { withoutNotice } from "../document/notice.ts";
import { isEmptyOutput, outputsOfSource, outputSuffixes } from "../rescript/project/outputs.ts";
import { isDeclared, type Operator } from "../scope/operator.ts";
import { unlessFailing } from "../system/failure.ts";
import { uniqueBy } from "../text/collections.ts";
import { explainMissing } from "../workspace/forgotten.ts";
import { preferred, undeclaredIn } from "../workspace/meanings.ts";
import { findMissing, mayMiss } from "../workspace/missing.ts";
import type { Source } from "../workspace/packages.ts";
import type { Workspace } from "../workspace/workspace.ts";

/**
 * The files that use `symbol`, or an operator that is measured from it, and have no annotation for that
 * yet. If `files` changed, they would get another annotation than their authors meant, or none.
 */
export function filesInTheWay(
  workspace: Workspace,
  files: string[],
  symbol?: string,
): (Forgotten & { source: Source })[] {
  const changing = new Set(files.map((file) => workspace.sourceAt(file)));
  const paths = new Set([...changing].map((one) => one.path));
  const around = uniqueBy([...changing], ({ owner }) => owner).flatMap(({ owner }) =>
    owner.sourcesAround(),
  );
  const isAffected = (one?: Operator): boolean =>
    one !== undefined &&
    isDeclared(one) &&
    ((symbol ?? one.symbol) === one.symbol || isAffected(one.anchor));

  return uniqueBy([...changing, ...around], (one) => one.path).flatMap((source) => {
    const { text } = source;
    if (undeclaredIn(source).length === 0 || !mayMiss(text.outline(), source.owner)) return [];
    const lack = findMissing(source, text.source);
    const stranded = lack?.missing.filter(({ meanings }) =>
      preferred(meanings, source.owner)
        .flat()
        .some(
          (one) =>
            isAffected(one.operator) && (paths.has(source.path) || paths.has(one.source.path)),
        ),
    );
    if (!stranded?.length) return [];
    const { errors, addAll } = explainMissing(source, lack!);
    return [
      {
        source,
        addAll,
        errors: errors.filter(({ start }) => stranded.some(({ at }) => at.start === start)),
      },
    ];
  });
}

/** Why a list must stay as a file once its annotations are gone, if it must. */
export function reasonToKeep(list: Source): string | undefined {
  const { name, owner, text } = list;
  const rest = new Document(withoutNotice(text.source).replace(SUGGESTION_COMMENTS, ""));
  const hasOwnText = /\S/.test(rest.twin.code);
  const isNamed =
    fs.existsSync(`${list.path}i`) ||
    owner.members().some((member) => member.files().some((other) => other.text.mentions(name)));
  if (isNamed) return "other files name its module";
  // As in `-open`, `files` or `public`.
  const words = owner.members().flatMap(({ config }) => JSON.stringify(config).split(/[^\w']+/));
  if (words.includes(name) || words.includes(path.parse(list.path).name))
    return "the configuration names it";
  return hasOwnText ? "it has comments of yours" : undefined;
}

/** The empty JavaScript files that builds have made of a list. ReScript 12 leaves them once the list has gone. */
export function emptyOutputsOf({ owner, path: list }: Source): string[] {
  // A package is compiled with the suffix of whichever project of the workspace builds it.
  const configs = owner.members().map(({ config }) => config);
  return outputsOfSource(owner.folder, list, outputSuffixes(configs, configs)).filter((file) =>
    unlessFailing(
      () => fs.lstatSync(file).isFile() && isEmptyOutput(fs.readFileSync(file, "utf8")),
    ),
  );
}
