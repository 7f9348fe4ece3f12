// Removes every need of rescript-infix from a package.json or shrinkwrap that is to be published.
import { withoutHooks } from "../setup/hooks.ts";
import type { Manifest } from "../setup/manifest.ts";
import { PACKAGE_NAME } from "../system/package.ts";
import { withPlainScripts } from "./published-scripts.ts";

const DEPENDENCY_LISTS = [
  "dependencies",
  "devDependencies",
  "optionalDependencies",
  "peerDependencies",
  "peerDependenciesMeta",
  "overrides",
  "resolutions",
];

export function withoutUs(manifest: Manifest): Manifest {
  const scripted = withPlainScripts(withoutHooks(manifest));
  return ["bundleDependencies", "bundledDependencies"].reduce(
    (result, list) => result.withoutItem(list, PACKAGE_NAME),
    withoutDependency(scripted),
  );
}

export const shrinkwrapWithoutUs = (shrinkwrap: Manifest): Manifest =>
  withoutDependency(withoutDependency(shrinkwrap), "packages", "").without(
    "packages",
    `node_modules/${PACKAGE_NAME}`,
  );

const withoutDependency = (manifest: Manifest, ...within: string[]): Manifest =>
  DEPENDENCY_LISTS.reduce(
    (result, list) => result.without(...within, list, PACKAGE_NAME),
    manifest,
  );
