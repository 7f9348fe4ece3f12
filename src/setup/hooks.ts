// The scripts in package.json that run `enable` again after an install, and before packing.
import { has } from "../rescript/project/workspace.ts";
import { ancestors } from "../system/walk.ts";
import { withCurrentHook } from "../upgrades/earlier-releases.ts";
import type { Manifest } from "./manifest.ts";
import { usesNewYarn, type Workspace } from "./workspace.ts";

const COMMAND = "rescript-infix enable";

/** Valid in every package manager's shell, and lets an install without this package succeed. */
const SCRIPT = `${COMMAND} || echo Operators are not enabled. 1>&2`;

/** The scripts that may hold our command. After adding a package, npm runs only `dependencies`. */
export const HOOKS = ["dependencies", "install", "postinstall", "prepare", "prepack"];

export const hasHook = (manifest: Manifest, hook: string): boolean =>
  String(manifest.value("scripts", hook)).includes(COMMAND);

export function withInstallHooks(manifest: Manifest): Manifest {
  // Ours must run before any install script, which may build. Yarn 2 and later skip `prepare`.
  const early = ["install", "postinstall"].find((name) => manifest.script(name) !== undefined);
  const main = early ?? (usesNewYarn(manifest.folder) ? "postinstall" : "prepare");
  return [main, "dependencies"].reduce(withHook, manifest);
}

/** Adds `prepack`, which warns of publishing operators, unless `prepare` does that already. */
export function withPackHook(manifest: Manifest, { root }: Workspace): Manifest {
  const isPublic = manifest.value("version") !== undefined && !manifest.value("private");
  // With Yarn 2 and later, a script finds only the commands of its package's own dependencies.
  const canRunUs = usesNewYarn(root)
    ? ["dependencies", "devDependencies"].some((list) => manifest.value(list, "rescript-infix"))
    : [...ancestors(manifest.folder)].some((at) => has(at, "node_modules/rescript-infix"));
  const isWanted = isPublic && canRunUs && !hasHook(manifest, "prepare");
  return isWanted ? withHook(manifest, "prepack") : manifest;
}

function withHook(manifest: Manifest, hook: string): Manifest {
  const script = manifest.script(hook);
  if (script === undefined) return manifest.withScript(hook, SCRIPT);
  if (script.includes(COMMAND)) return manifest.withScript(hook, withCurrentHook(script, SCRIPT));
  return manifest.withScript(hook, script === "" ? `(${SCRIPT})` : `(${SCRIPT}) && ${script}`);
}

export const withoutHooks = (manifest: Manifest): Manifest => HOOKS.reduce(withoutHook, manifest);

function withoutHook(manifest: Manifest, hook: string): Manifest {
  if (!hasHook(manifest, hook)) return manifest;
  const script = withCurrentHook(manifest.script(hook)!, SCRIPT);
  if (script === SCRIPT || script === COMMAND) return manifest.without("scripts", hook);
  const forms = [`(${SCRIPT}) && `, ` && (${SCRIPT})`, `(${SCRIPT})`];
  const ours = forms.find((text) => script.includes(text));
  return ours ? manifest.withScript(hook, script.replace(ours, "")) : manifest;
}
