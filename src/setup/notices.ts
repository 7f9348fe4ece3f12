// What `enable` does for the installs in which it cannot run: production's, and a teammate's.
import path from "node:path";
import { hasNotice, withNotice } from "../document/notice.ts";
import { replaceSource } from "../project/changes.ts";
import { isList } from "../scope/list.ts";
import { unlessFailing } from "../system/failure.ts";
import { PACKAGE_NAME } from "../system/package.ts";
import { byteOrderMarkOf, encodedLike, readSource } from "../system/source-file.ts";
import { isInside } from "../system/walk.ts";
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
