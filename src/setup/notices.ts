// What we tell those who will have operators off: in production, as a teammate, or after `disable`.
import path from "node:path";
import { hasNotice, withNotice } from "../document/notice.ts";
import { isPlainCode } from "../parser/parse.ts";
import { replaceSource } from "../project/changes.ts";
import { outlineOf } from "../rewrite/outline.ts";
import { isList } from "../scope/list.ts";
import { unlessFailing } from "../system/failure.ts";
import { PACKAGE_NAME } from "../system/package.ts";
import { byteOrderMarkOf, encodedLike, readSource } from "../system/source-file.ts";
import { isInside } from "../system/walk.ts";
import { counted } from "../text/problem.ts";
import type { Manifest } from "./manifest.ts";
import { filesWithOperators, ourCommand, type Workspace } from "./workspace.ts";

const isInProduction = (manifest: Manifest, name: string): boolean =>
  ["dependencies", "optionalDependencies"].some((list) => manifest.value(list, name) !== undefined);

/** A warning for each package that a production install gives ReScript, but not this package. */
export function productionWarnings(manifests: Manifest[]): string[] {
  const served = manifests.filter((one) => isInProduction(one, PACKAGE_NAME));
  return manifests
    .filter((one) => isInProduction(one, "rescript"))
    .filter((one) => !served.some(({ folder }) => isInside(folder, one.folder)))
    .map(
      ({ file }) =>
        `${path.relative(".", file)} has \`rescript\` as a production dependency, but not \`${PACKAGE_NAME}\`. ` +
        "So after an install without dev dependencies, such as `npm ci --omit=dev`, files with operators do not build. " +
        `If you build after one, put \`${PACKAGE_NAME}\` in \`dependencies\` there, and install again.`,
    );
}

/** Adds the notice to the lists, and gives those that changed. Lists alone build with operators off, and stay so. */
export function addNotices({ root, projects }: Workspace): string[] {
  const sources = projects.flatMap(filesWithOperators).map(readSource);
  const lists = sources.filter(({ text }) => isList(text));
  if (lists.length === sources.length) return [];
  return lists.flatMap((file) => {
    const text = withNotice(file.text, ourCommand(root, "enable"));
    if (file.fault || hasNotice(file.text) || text === file.text) return [];
    // A list that cannot be written is no reason to fail.
    return (
      unlessFailing(() => {
        replaceSource(file, encodedLike(file, byteOrderMarkOf(file) + text));
        return file.path;
      }) ?? []
    );
  });
}

/** What plain ReScript will make of the files that still have operators. */
export function operatorsLeft({ projects }: Workspace): string[] {
  const sources = projects.flatMap(filesWithOperators).map(readSource);
  // Plain ReScript ignores an annotation without a mark, so one that is not used does no harm.
  const misread = sources.filter(
    ({ text }) => isPlainCode(text) && outlineOf(text).uses.length > 0,
  );
  const refused = sources.filter(({ text }) => !isPlainCode(text));
  const still = ({ length }: unknown[]): string =>
    `${counted(length, "file")} still ${length === 1 ? "uses" : "use"} operators`;
  const remedy = `\`${ourCommand(".", "remove --all")}\` turns them back into pipes.`;
  const lines: string[] = [];
  if (refused.length > 0) lines.push(`${still(refused)}, which ReScript now refuses. ${remedy}`);
  if (misread.length > 0)
    lines.push(
      `${still(misread)} that ReScript now reads as its own, so it may build another program with no error. ${remedy}`,
      ...misread.map((file) => `  ${path.relative(".", file.path)}`),
    );
  return lines;
}
