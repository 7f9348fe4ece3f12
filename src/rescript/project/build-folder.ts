// What a build and the language server keep in a package's `lib`.
import fs from "node:fs";
import path from "node:path";
import { astExtension } from "../programs/arguments.ts";

export const buildFolder = (project: string): string => path.join(project, "lib", "bs");

/** Zero where there has been no build. */
export const lastBuildTime = (project: string): number =>
  fs.statSync(path.join(buildFolder(project), ".compiler.log"), { throwIfNoEntry: false })
    ?.mtimeMs ?? 0;

const UNSAVED = "___incremental";

/** Where the language server writes a file's text to have it checked. */
export const unsavedCopy = (project: string, file: string): string =>
  path.join(buildFolder(project), UNSAVED, path.basename(file));

export const isUnsavedCopy = (file: string): boolean => file.includes(UNSAVED);

/** The build keeps a copy of each source that it has compiled. */
export const compiledCopy = (project: string, file: string): string =>
  path.join(buildFolder(project), path.relative(project, file));

/** A source's two ASTs: the one that is compiled, and the copy whose age triggers a new parse. */
export function astsOf(project: string, file: string): [string, string] {
  const ast = compiledCopy(project, file).replace(/\.resi?$/, astExtension(file));
  return [ast, path.join(project, "lib", "ocaml", path.basename(ast))];
}

/** ReScript 11 and `rescript-legacy` build with ninja. This file names the builder that ran. */
const ninjaRecord = (project: string): string => path.join(buildFolder(project), ".bsdeps");

/** Discards ninja's rules, which name a compiler, unless the builder in `unlessFrom` wrote them. */
export function discardBuildRules(project: string, unlessFrom: string): void {
  const record = ninjaRecord(project);
  if (fs.existsSync(record) && !fs.readFileSync(record, "utf8").includes(unlessFrom))
    fs.rmSync(record);
}

/** A finished build writes this. The language server runs the programs beside its `bsc_path`. */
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

/** Empties the record. The next build then cleans, and the server asks the table of paths. */
export function voidCompilerRecord(project: string): void {
  fs.writeFileSync(recordFile(project), "{}");
}

/** Whether ReScript will itself clean a package that another compiler built. */
export function leaveCleaningToReScript(project: string, version: string): boolean {
  const record = readCompilerRecord(project);
  // ReScript compares compilers by hash, and forward.sh hashes alike for every ReScript.
  if (record?.version && record.version !== version) voidCompilerRecord(project);
  return record !== undefined && !fs.existsSync(ninjaRecord(project));
}
