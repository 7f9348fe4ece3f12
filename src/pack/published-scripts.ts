// Makes the scripts of a package.json work without rescript-infix, or takes them out.
import type { Manifest } from "../setup/manifest.ts";
import type { Failure } from "../system/failure.ts";
import { PACKAGE_NAME } from "../system/package.ts";

/** The scripts that run for someone who installs the package. */
const RUN_ON_INSTALL = /^(pre|post)?install$/;

/** Where a shell command starts, perhaps after variables. */
const START = String.raw`(?<=(?:^|[;&|("'])\s*(?:(?:cross-env\s+)?\w+=\S*\s+)*)`;
/** A command that runs an installed program, with its flags, such as `npx --no` or `yarn run`. */
const LAUNCHER = String.raw`(?:(?:npx|bunx|pnpx|(?:yarn|pnpm|bun|npm)(?:\s+-\S+)*(?:\s+(?:run|exec|x))?)(?:\s+-\S*)*\s+)?`;
const US = String.raw`${PACKAGE_NAME}(?![\w./@:-])`;

/** Each call of ours that has a plain equivalent, with its replacement. */
const TRANSLATIONS: [string, string][] = [
  [String.raw`${START}${LAUNCHER}${US}(?:\s+--)?\s+(?:exec\s+(?:--\s+)?|enable\s*&&\s*)`, ""],
  [String.raw`\s*&&\s*${LAUNCHER}${US}\s+enable\s*$`, ""],
  [
    String.raw`${START}(${LAUNCHER})${US}(?=\s*(?:$|[;&|)"'])|(?:\s+--)?\s+(?:build|watch|clean|format|-w)\b)`,
    "$1rescript",
  ],
];

const translated = (script: string): string =>
  TRANSLATIONS.reduce((text, [call, plain]) => text.replace(new RegExp(call, "g"), plain), script);

const namesUs = (script: string): boolean =>
  new RegExp(String.raw`(?<![\w@-])${PACKAGE_NAME}(?![\w-])`).test(script);

/**
 * `rescript-infix build` becomes `rescript build`. A script that still needs us is dropped, with
 * those that run it. That is an error if installing would run one of them.
 */
export function withPlainScripts(manifest: Manifest): Manifest {
  const scripts = new Map(
    manifest.keys("scripts").flatMap((name) => {
      const script = manifest.value("scripts", name);
      return typeof script === "string" ? [[name, translated(script)]] : [];
    }),
  );
  // For each script that goes, the one that needs us: itself, or one that it runs.
  const causes = new Map(
    [...scripts].flatMap(([name, text]) => (namesUs(text) ? [[name, name]] : [])),
  );
  for (const [dropped, cause] of causes) {
    if (RUN_ON_INSTALL.test(dropped)) throw neededOnInstall(manifest, dropped, cause);
    for (const [name, text] of scripts)
      if (!causes.has(name) && runs(text, dropped)) causes.set(name, cause);
  }
  return [...scripts].reduce(
    (result, [name, text]) =>
      causes.has(name) ? result.without("scripts", name) : result.withScript(name, text),
    manifest,
  );
}

function neededOnInstall(manifest: Manifest, name: string, cause: string): Failure {
  const through = cause === name ? "" : ` It needs that for the script "${cause}".`;
  return manifest.failure(
    ["scripts", name],
    `The script "${name}" runs where the package is installed, and ${PACKAGE_NAME} will not be there.${through} ` +
      "Move that command to another script.",
  );
}

/** Captures the script in `npm run lint`, `yarn lint`, `node --run lint` or concurrently's `npm:lint`. */
const RUNS_ONE =
  /(?:\b(?:npm|pnpm|yarn|bun|npm_execpath"?)(?:\s+(?:-\S+|run|run-script))*\s+|--run\s+|\b(?:npm|pnpm|yarn|bun):)["']?([\w:.*@/-]+)/g;
/** Captures the scripts in `run-s lint build:*`. */
const RUNS_MANY = /\b(?:run-[sp]|npm-run-all2?)\s([^;&|]*)/g;

function runs(script: string, other: string): boolean {
  const lists = [...script.matchAll(RUNS_ONE), ...script.matchAll(RUNS_MANY)];
  return lists
    .flatMap(([, names]) => names.split(/[\s"']+/))
    .some((name) =>
      new RegExp(`^${name.replace(/[^\w*]/g, "\\$&").replace(/\*+/g, ".*")}$`).test(other),
    );
}
