// What a build and the language server keep in a package's `lib`.
import fs from "node:fs";
import path from "node:path";
import { writeAtomically } from "../../system/atomic-write.ts";
import { unlessFailing } from "../../system/failure.ts";
import { discard } from "../../system/leftovers.ts";
import { astExtension } from "../programs/arguments.ts";
import { namespaceOf, readConfig } from "./config.ts";

export const buildFolder = (project: string): string => path.join(project, "lib", "bs");

/** When the project was last built, in milliseconds, or 0 if it never was. */
export const lastBuildTime = (project: string): number =>
  fs.statSync(filesOfBuild(project).log, { throwIfNoEntry: false })?.mtimeMs ?? 0;

const UNSAVED = "___incremental";

/** Where the language server writes a file's text to have it checked. */
export const unsavedCopy = (project: string, file: string): string =>
  path.join(buildFolder(project), UNSAVED, path.basename(file));

export function unsavedCopies(project: string): string[] {
  const names = unlessFailing(() => fs.readdirSync(unsavedCopy(project, ""))) ?? [];
  return names.filter((name) => name.endsWith(".res")).map((name) => unsavedCopy(project, name));
}

export const isUnsavedCopy = (file: string): boolean => file.includes(UNSAVED);

/** The build keeps a copy of each source that it has compiled. */
export const compiledCopy = (project: string, file: string): string =>
  path.join(buildFolder(project), path.relative(project, file));

/** A source's two ASTs: the one that is compiled, and a copy whose age decides on re-parsing. */
export function astsOf(project: string, file: string): [string, string] {
  const ast = compiledCopy(project, file).replace(/\.resi?$/, astExtension(file));
  return [ast, path.join(project, "lib", "ocaml", path.basename(ast))];
}

/** Written by builds that use ninja (ReScript 11, `rescript-legacy`). It names the build tool. */
const ninjaRecord = (project: string): string => path.join(buildFolder(project), ".bsdeps");

/** True if the tool in the folder `tools` wrote ninja's rules. Any others name another compiler, and go. */
export function keepBuildRulesFrom(tools: string, project: string): boolean {
  const record = ninjaRecord(project);
  if (fs.existsSync(record) && fs.readFileSync(record, "utf8").includes(tools)) return true;
  rereadSourceFolders(project);
  return false;
}

/** ninja's rules list the sources, and are otherwise renewed only if a folder's time has changed. */
export function rereadSourceFolders(project: string): void {
  discard(ninjaRecord(project));
}

/** A build's `compiler-info.json`. The language server runs the programs beside its `bsc_path`. */
export interface CompilerRecord {
  bsc_path?: string;
  version?: string;
}

const recordFile = (project: string): string =>
  path.join(buildFolder(project), "compiler-info.json");

export function readCompilerRecord(project: string): CompilerRecord | undefined {
  try {
    return { ...JSON.parse(fs.readFileSync(recordFile(project), "utf8")) };
  } catch {
    return undefined;
  }
}

/** After this, the next build cleans, and the language server falls back on the table of paths. */
export function voidCompilerRecord(project: string): void {
  fs.writeFileSync(recordFile(project), "{}");
}

/** True if ReScript will itself clean after a change of compiler. Voids an outdated record. */
export function leaveCleaningToReScript(project: string, version: string): boolean {
  const record = readCompilerRecord(project);
  // ReScript detects a new compiler by its hash, but forward.sh is the same for every ReScript.
  if (record?.version && record.version !== version) voidCompilerRecord(project);
  return record !== undefined && !fs.existsSync(ninjaRecord(project));
}

/** Writes the record for a ReScript that writes none, unless it is there already. */
export function writeCompilerRecord(project: string, record: CompilerRecord): void {
  const text = JSON.stringify(record);
  if (JSON.stringify(readCompilerRecord(project)) !== text)
    writeAtomically(recordFile(project), text);
}

/** The typed tree that the compiler writes for `source`, a path inside `lib/bs`. */
export const treeBeside = (
  source: string,
  namespace: string,
  name = path.parse(source).name,
): string => path.join(path.dirname(source), `${name}${namespace && `-${namespace}`}.cmt`);

/** The files whose changes tell the language server of a build. */
export const filesOfBuild = (project: string): { log: string; rules: string } => ({
  log: path.join(buildFolder(project), ".compiler.log"),
  rules: path.join(buildFolder(project), "build.ninja"),
});

/** The typed tree of the server's own check of a file. It prefers that to the build's, however old. */
export const checkedTree = (project: string, file: string): string =>
  treeBeside(unsavedCopy(project, file), namespaceOf(readConfig(project))) +
  (file.endsWith("i") ? "i" : "");

/** Only by this file does the server know that ninja does not build a workspace. No build reads it. */
export const signalNativeBuild = (root: string): void =>
  fs.writeFileSync(path.join(root, "lib", "rewatch.lock"), "", { flag: "a" });

/** Added to the name of a build's file for our copy of it. By that, sh/bsc.sh knows our ASTs. */
export const COPY_EXTENSION = ".infix";
