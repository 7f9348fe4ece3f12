// `pack`: the package manager picks the files and runs the scripts, and we edit its tarball.
import crossSpawn from "cross-spawn";
import type { ChildProcess, spawn, SpawnOptions, StdioOptions } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import which from "which";
import { diagnoseFile } from "../project/diagnose-file.ts";
import { printProblems } from "../report/for-terminal.ts";
import type { Manager } from "../rescript/project/workspace.ts";
import { isPlain, outlineOf } from "../rewrite/outline.ts";
import { Twin } from "../rewrite/twin.ts";
import { PACKING_VARIABLE } from "../setup/lifecycle.ts";
import { Manifest } from "../setup/manifest.ts";
import { managerOf, packagesAbove } from "../setup/workspace.ts";
import { writeAtomically } from "../system/atomic-write.ts";
import { Failure, wrongCall } from "../system/failure.ts";
import { printError } from "../system/output.ts";
import { handOver } from "../system/run.ts";
import { privateFolder } from "../system/scratch.ts";
import { decodeSource, isSourcePath } from "../system/source-file.ts";
import { isFolder } from "../system/walk.ts";
import { shrinkwrapWithoutUs, withoutUs } from "./published-manifest.ts";
import { pathOf, readTarball, writeTarball } from "./tarball.ts";

export interface PackFlags {
  packDestination?: string;
  ignoreScripts?: boolean;
}

/** The arguments with which each package manager writes its tarball into a folder. */
const PACK_INTO: Record<Manager, (folder: string) => string[]> = {
  npm: (folder) => ["pack", "--pack-destination", folder, "--dry-run=false", "--loglevel=error"],
  pnpm: (folder) => ["pack", "--pack-destination", folder],
  yarn: (folder) => ["pack", "--filename", path.join(folder, "package.tgz")],
  bun: (folder) => ["pm", "pack", "--destination", folder],
};

const EDITS = new Map([
  ["package.json", withoutUs],
  ["npm-shrinkwrap.json", shrinkwrapWithoutUs],
]);

/** Gives the tarball's path. Where a source has errors, it shows them all and writes nothing. */
export async function packPlain(folder: string, flags: PackFlags): Promise<string | undefined> {
  if (process.env[PACKING_VARIABLE])
    throw wrongCall(
      "`pack` runs the scripts prepack, prepare and postpack, so it cannot be in one.",
    );
  for (const given of [folder, flags.packDestination ?? "."])
    if (!isFolder(given)) throw wrongCall(`${given} is not a folder.`);
  const root = folder === "." ? packagesAbove(".")[0] : folder;
  const manifest = Manifest.of(path.relative(".", root));
  // Check the manifest before any script runs, while errors can still point into the real file.
  tarballName(withoutUs(manifest));

  const packed = await readTarball(await packAsIs(manifest, flags));
  const shipped = packed.find((entry) => pathOf(entry) === "package.json")!;
  const name = tarballName(new Manifest(manifest.file, shipped.content.toString()));
  // A tarball from an earlier run may have been packed too.
  const wanted = packed.filter((entry) => !isLeftOut(pathOf(entry), name));
  const entries = wanted.flatMap((entry) => {
    const content = plainContent(pathOf(entry), entry.content, manifest.folder);
    return content ? [{ header: entry.header, content }] : [];
  });
  if (entries.length < wanted.length) return undefined;

  // With a destination, make the path absolute: `npm publish dist/name.tgz` would look on GitHub.
  const target = flags.packDestination ? path.resolve(flags.packDestination, name) : name;
  writeAtomically(target, await writeTarball(entries));
  return target;
}

const isLeftOut = (file: string, tarball: string): boolean =>
  path.posix.basename(file) === tarball || file.startsWith("node_modules/rescript-infix/");

function tarballName(manifest: Manifest): string {
  const [name, version] = ["name", "version"].map((field) => {
    const value = manifest.value(field);
    if (typeof value === "string" && value !== "") return value;
    throw manifest.failure([field], `A package needs a "${field}" to be packed.`);
  });
  return `${name}-${version}.tgz`.replace(/^@/, "").replace(/[/\\]/g, "-");
}

/** Picks npm, unless it is missing or the project's own manager is needed, as for `workspace:*`. */
function packerOf(manifest: Manifest): Manager {
  const ranges = ["dependencies", "peerDependencies", "optionalDependencies"].flatMap((list) =>
    manifest.keys(list).map((name) => String(manifest.value(list, name))),
  );
  const needsOwn =
    ranges.some((range) => /^(workspace|catalog):/.test(range)) ||
    manifest.value("devEngines", "packageManager") !== undefined ||
    !which.sync("npm", { nothrow: true });
  return needsOwn ? managerOf(manifest.folder) : "npm";
}

async function packAsIs(manifest: Manifest, { ignoreScripts }: PackFlags): Promise<Buffer> {
  const packer = packerOf(manifest);
  const folder = privateFolder();
  const args = PACK_INTO[packer](folder);
  if (ignoreScripts)
    args.push(packer === "pnpm" ? "--config.ignore-scripts=true" : "--ignore-scripts");
  // The manager's output describes the unedited tarball, so it is shown only after a failure.
  const log = path.join(folder, "log");
  const output = fs.openSync(log, "w");
  const stdio: StdioOptions = ["inherit", output, "inherit"];
  const start = (program: string, words: string[], options: SpawnOptions): ChildProcess =>
    crossSpawn(program, words, { ...options, cwd: manifest.folder, stdio });
  const status = await handOver(packer, args, { [PACKING_VARIABLE]: "1" }, start as typeof spawn);
  fs.closeSync(output);
  const tarball = fs.readdirSync(folder).find((name) => name.endsWith(".tgz"));
  if (status === 0 && tarball) return fs.readFileSync(path.join(folder, tarball));
  printError(fs.readFileSync(log, "utf8"));
  throw new Failure(`Packing with ${packer} failed, so no tarball was written.`);
}

/** What is published for one file. Undefined for a source with errors, which are shown. */
function plainContent(name: string, bytes: Buffer, root: string): Buffer | undefined {
  const file = path.join(root, name);
  const edit = EDITS.get(name);
  if (edit) return Buffer.from(edit(new Manifest(file, bytes.toString())).text);
  if (!isSourcePath(name)) return bytes;
  const source = decodeSource(file, bytes);
  const outline = outlineOf(source.text);
  const { errors } = diagnoseFile(source, outline);
  // A file without operators is none of our business, in whatever encoding it is.
  if (isPlain(outline) && (source.fault || errors.length === 0)) return bytes;
  printProblems(source, errors);
  return errors.length === 0 ? Buffer.from(new Twin(outline).code) : undefined;
}
