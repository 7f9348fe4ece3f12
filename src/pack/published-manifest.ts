// Removes every need of rescript-infix from a package.json or shrinkwrap that is to be published.
import { withoutHooks } from "../setup/hooks.ts";
import type { Manifest } from "../setup/manifest.ts";

const NAME = "rescript-infix";

const DEPENDENCY_LISTS = [
  "dependencies",
  "devDependencies",
  "optionalDependencies",
  "peerDependencies",
  "peerDependenciesMeta",
  "overrides",
  "resolutions",
];

/** The scripts that run for someone who installs the package. */
const RUN_ON_INSTALL = /^(pre|post)?install$/;

/** Matches our name where a shell command starts, perhaps after variables or `npx`. */
const CALL = String.raw`(?<=(?:^|[;&|("'])\s*(?:\w+=\S*\s+)*(?:(?:npx|bunx|yarn|pnpm(?: exec)?|cross-env(?:\s+\w+=\S*)*)\s+)?)${NAME}(?![\w./@:-])`;

export function withoutUs(manifest: Manifest): Manifest {
  const unhooked = withoutHooks(manifest);
  const scripted = unhooked.keys("scripts").reduce(withPlainScript, unhooked);
  return ["bundleDependencies", "bundledDependencies"].reduce(
    (result, list) => result.withoutItem(list, NAME),
    withoutDependency(scripted),
  );
}

export const shrinkwrapWithoutUs = (shrinkwrap: Manifest): Manifest =>
  withoutDependency(withoutDependency(shrinkwrap), "packages", "").without(
    "packages",
    `node_modules/${NAME}`,
  );

const withoutDependency = (manifest: Manifest, ...within: string[]): Manifest =>
  DEPENDENCY_LISTS.reduce((result, list) => result.without(...within, list, NAME), manifest);

/**
 * `rescript-infix build` becomes `rescript build`. A script that still needs us is dropped, or is
 * an error if it runs on install.
 */
function withPlainScript(manifest: Manifest, name: string): Manifest {
  const script = manifest.value("scripts", name);
  if (typeof script !== "string" || !script.includes(NAME)) return manifest;
  const plain = script
    .replace(new RegExp(String.raw`${CALL}\s+(exec\s+(--\s+)?|enable\s*&&\s*)`, "g"), "")
    .replace(new RegExp(String.raw`\s*&&\s*${NAME}\s+enable\s*$`), "")
    .replace(
      new RegExp(
        String.raw`${CALL}(?=\s*(?:$|[;&|)"'])|\s+(?:build|watch|clean|format|-w)\b)`,
        "g",
      ),
      "rescript",
    );
  if (!new RegExp(String.raw`(?<![\w@-])${NAME}(?![\w-])`).test(plain))
    return manifest.withScript(name, plain);
  if (!RUN_ON_INSTALL.test(name)) return manifest.without("scripts", name);
  throw manifest.failure(
    ["scripts", name],
    `The script "${name}" runs where the package is installed, and ${NAME} will not be there. ` +
      "Move that command to another script.",
  );
}
