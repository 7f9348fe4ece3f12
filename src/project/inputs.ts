// The files that a command's arguments name.
import fs from "node:fs";
import path from "node:path";
import { findProject } from "../rescript/project/config.ts";
import { listSourcesOf, sourcesBelow } from "../rescript/project/sources.ts";
import { isWorkspace } from "../rescript/project/workspace.ts";
import { Failure, wrongCall } from "../system/failure.ts";
import { printError, readStandardInput } from "../system/output.ts";
import { identityOf, realPath } from "../system/real-path.ts";
import { decodeSource, isSourcePath, readSource, type SourceFile } from "../system/source-file.ts";
import { isFolder } from "../system/walk.ts";
import { uniqueBy } from "../text/collections.ts";
import { Workspace } from "../workspace/workspace.ts";

export const STANDARD_INPUT = "-";

export interface Input {
  path: string;
  /** Its path relative to the folder that was named. For a file named directly, its base name. */
  relative: string;
}

/** `skip` is a folder that is not to be entered, such as the one being written. */
export function listInputs(args: string[], skip?: string): Input[] {
  const inputs = args.flatMap((arg): Input[] => {
    if (arg !== STANDARD_INPUT && !fs.existsSync(arg)) {
      throw wrongCall(`Cannot read ${arg}: no such file or folder.`);
    }
    if (arg === STANDARD_INPUT || !isFolder(arg))
      return [{ path: arg, relative: path.basename(arg) }];
    const files = sourcesBelow(arg, { skip });
    if (files.length === 0) throw wrongCall(`There is no .res or .resi file in ${arg}.`);
    return files.map((file) => ({ path: file, relative: path.relative(arg, file) }));
  });
  return uniqueBy(inputs, (input) => path.resolve(input.path));
}

export async function readInput(file: string): Promise<SourceFile> {
  return file === STANDARD_INPUT
    ? decodeSource("<stdin>", await readStandardInput())
    : readSource(file);
}

export function currentProject(): string {
  const project = findProject(".");
  if (!project) throw wrongCall("There is no rescript.json here or above. Name the files.");
  return project;
}

/** The sources that `paths` name. Without any paths, they are those of the whole project. */
export function sourcesOf(paths: string[], workspace = new Workspace()): string[] {
  const files =
    paths.length > 0 ? listInputs(paths).map((one) => one.path) : projectSources(workspace);
  const stranger = files.find((file) => !isSourcePath(file));
  if (stranger) throw wrongCall(`${stranger} is not a .res or .resi file.`);
  return withoutSecondNames(files);
}

/** A folder that is missing is named, since it is most likely misspelt. */
function projectSources(workspace: Workspace): string[] {
  const listings = workspace
    .membersBelow(isWorkspace(".") ? "." : currentProject())
    .map(({ folder }) => listSourcesOf(folder));
  const files = listings.flatMap((listing) => listing.files.map((file) => file.path));
  const complaint = listings
    .flatMap(({ missing }) => missing)
    .map(
      (folder) =>
        `The configuration's \`sources\` name the folder ${path.relative(".", folder)}, which does not exist.`,
    )
    .join("\n");
  if (complaint && files.length === 0) throw new Failure(complaint);
  if (complaint) printError(`${complaint}\n`);
  return files;
}

/** Keeps one name of each file. It avoids a symbolic link, to which a diff would not apply. */
export function withoutSecondNames(files: string[]): string[] {
  const names = new Map<string, string>();
  for (const file of files) {
    const identity = identityOf(file);
    if (!names.has(identity) || realPath(file) === path.resolve(file)) names.set(identity, file);
  }
  return [...names.values()];
}
