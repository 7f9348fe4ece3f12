// `pack`: the package manager picks the files and runs the scripts, and we edit its tarball.
import path from "node:path";
import { diagnoseFile } from "../workspace/neighbours.ts";
import { printProblems } from "../report/for-terminal.ts";
import { isPlain, outlineOf } from "../rewrite/outline.ts";
import { Twin } from "../rewrite/twin.ts";
import { PACKING_VARIABLE } from "../setup/lifecycle.ts";
import { Manifest } from "../setup/manifest.ts";
import { packagesAbove } from "../setup/workspace.ts";
import { writeAtomically } from "../system/atomic-write.ts";
import { wrongCall } from "../system/failure.ts";
import { PACKAGE_NAME } from "../system/package.ts";
import { decodeSource, isSourcePath } from "../system/source-file.ts";
import { isFolder } from "../system/walk.ts";
import { packAsIs, packedFolder } from "./packer.ts";
import { shrinkwrapWithoutUs, withoutUs } from "./published-manifest.ts";
import { pathOf, readTarball, writeTarball } from "./tarball.ts";

export interface PackFlags {
  packDestination?: string;
  ignoreScripts?: boolean;
}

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
  const packedFrom = packedFolder(manifest);
  // Check the manifest before any script runs, while errors can still point into the real file.
  if (packedFrom === manifest.folder) tarballName(withoutUs(manifest));

  const packed = await readTarball(await packAsIs(manifest, flags.ignoreScripts));
  const { content: text } = packed.find((entry) => pathOf(entry) === "package.json")!;
  const shipped = withoutUs(new Manifest(path.join(packedFrom, "package.json"), text.toString()));
  const name = tarballName(shipped);
  const wanted = packed.filter((entry) => !isLeftOut(pathOf(entry), shipped));
  const entries = wanted.flatMap((entry) => {
    const content = plainContent(pathOf(entry), entry.content, packedFrom);
    return content ? [{ header: entry.header, content }] : [];
  });
  if (entries.length < wanted.length) return undefined;

  // With a destination, make the path absolute: `npm publish dist/name.tgz` would look on GitHub.
  const target = flags.packDestination ? path.resolve(flags.packDestination, name) : name;
  writeAtomically(target, await writeTarball(entries));
  return target;
}

/** Leaves out this package, and the tarballs of earlier releases, unless package.json names one. */
function isLeftOut(file: string, shipped: Manifest): boolean {
  const base = path.posix.basename(file);
  const [, name] = /^(.*?)-v?\d+\.\d+\.\d+(?:[-+].*)?\.tgz$/.exec(base) ?? [];
  const isOwn = base === tarballName(shipped) || name === asFileName(String(shipped.value("name")));
  if (isOwn || name === PACKAGE_NAME) return !shipped.text.includes(base);
  return file.startsWith(`node_modules/${PACKAGE_NAME}/`);
}

const asFileName = (text: string): string => text.replace(/^@/, "").replace(/[/\\]/g, "-");

function tarballName(manifest: Manifest): string {
  const [name, version] = ["name", "version"].map((field) => {
    const value = manifest.value(field);
    if (typeof value === "string" && value !== "") return value;
    throw manifest.failure([field], `A package needs a "${field}" to be packed.`);
  });
  return asFileName(`${name}-${version}.tgz`);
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
