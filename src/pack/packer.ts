// Has a package manager pack the package as it is.
import type { ChildProcess, spawn, SpawnOptions, StdioOptions } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import crossSpawn from "cross-spawn";
import which from "which";
import type { Manager } from "../rescript/project/workspace.ts";
import { PACKING_VARIABLE } from "../setup/lifecycle.ts";
import type { Manifest } from "../setup/manifest.ts";
import { managerOf, usesNewYarn } from "../setup/workspace.ts";
import { Failure } from "../system/failure.ts";
import { printError } from "../system/output.ts";
import { handOver } from "../system/run.ts";
import { privateFolder } from "../system/scratch.ts";
import { ancestors } from "../system/walk.ts";

/** The arguments with which each package manager writes its tarball into a folder. */
const PACK_INTO: Record<Manager, (folder: string) => string[]> = {
  npm: (folder) => ["pack", "--pack-destination", folder, "--dry-run=false", "--loglevel=error"],
  pnpm: (folder) => ["pack", "--pack-destination", folder],
  yarn: (folder) => ["pack", "--filename", path.join(folder, "package.tgz")],
  bun: (folder) => ["pm", "pack", "--destination", folder],
};

/** The keys of `publishConfig` that npm knows too. Any other changes what pnpm or Yarn packs. */
const FOR_REGISTRY = /^(access|tag|provenance|(@.*:)?registry)$/;

const isNewYarn = ({ folder }: Manifest): boolean =>
  managerOf(folder) === "yarn" && [...ancestors(folder)].some(usesNewYarn);

const isInstalledProgram = (name: string): boolean => which.sync(name, { nothrow: true }) !== null;

/**
 * pnpm and Yarn 2 or later rewrite package.json as they pack, so their projects use them. Other
 * projects use npm, unless it is missing or cannot pack them, as with `workspace:*`.
 */
function packerOf(manifest: Manifest): Manager {
  const own = managerOf(manifest.folder);
  const ranges = ["dependencies", "peerDependencies", "optionalDependencies"].flatMap((list) =>
    manifest.keys(list).map((name) => String(manifest.value(list, name))),
  );
  const hasOverrides = manifest.keys("publishConfig").some((key) => !FOR_REGISTRY.test(key));
  const rewrites = own === "pnpm" || isNewYarn(manifest);
  const needsOwn =
    (rewrites && (hasOverrides || isInstalledProgram(own))) ||
    ranges.some((range) => /^(workspace|catalog):/.test(range)) ||
    manifest.value("devEngines", "packageManager") !== undefined ||
    !isInstalledProgram("npm");
  return needsOwn ? own : "npm";
}

/** The folder whose files and package.json are packed. pnpm lets the package name another. */
export function packedFolder(manifest: Manifest): string {
  const directory = manifest.value("publishConfig", "directory");
  const isUsed = typeof directory === "string" && packerOf(manifest) === "pnpm";
  return isUsed ? path.join(manifest.folder, directory) : manifest.folder;
}

/** Yarn 2 and later have no flag to skip a package's own scripts, but a plugin can replace them. */
const SKIPPING_PLUGIN = `module.exports = {
  name: "skip-scripts",
  factory: () => ({ hooks: { wrapScriptExecution: async () => async () => 0 } }),
};
`;

export async function packAsIs(manifest: Manifest, ignoresScripts = false): Promise<Buffer> {
  const packer = packerOf(manifest);
  const folder = privateFolder();
  const args = PACK_INTO[packer](folder);
  const env: NodeJS.ProcessEnv = { [PACKING_VARIABLE]: "1" };
  if (ignoresScripts && packer === "yarn" && isNewYarn(manifest)) {
    const plugin = path.join(folder, "plugin.cjs");
    fs.writeFileSync(plugin, SKIPPING_PLUGIN);
    env.YARN_PLUGINS = [process.env.YARN_PLUGINS ?? [], plugin].flat().join(";");
  } else if (ignoresScripts)
    args.push(packer === "pnpm" ? "--config.ignore-scripts=true" : "--ignore-scripts");

  // The manager's output describes the unedited tarball, so it is shown only after a failure.
  const log = path.join(folder, "log");
  const output = fs.openSync(log, "w");
  const stdio: StdioOptions = ["inherit", output, "inherit"];
  const start = (program: string, words: string[], options: SpawnOptions): ChildProcess =>
    crossSpawn(program, words, { ...options, cwd: manifest.folder, stdio });
  const status = await handOver(packer, args, env, start as typeof spawn);
  fs.closeSync(output);

  const tarball = fs.readdirSync(folder).find((name) => name.endsWith(".tgz"));
  if (status === 0 && tarball) return fs.readFileSync(path.join(folder, tarball));
  printError(fs.readFileSync(log, "utf8"));
  throw new Failure(`Packing with ${packer} failed, so no tarball was written.`);
}
