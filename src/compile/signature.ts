// Plain ReScript compiles a replaced `+` as `+`, and a build reuses any AST that is newer than its
// source. So each AST of ours has its hash beside it, and any other is made again.
import fs from "node:fs";
import {
  astsOf,
  buildFolder,
  discardNinjaRules,
  readCompilerRecord,
  voidCompilerRecord,
  wasBuiltByNinja,
} from "../rescript/build-folder.ts";
import { packageSources, packagesOf } from "../rescript/project.ts";
import type { Toolchain } from "../rescript/toolchain.ts";
import { mayHaveAnnotation } from "../scope/marker.ts";
import { hashOf } from "../system/hash.ts";
import { VERSION } from "../system/package.ts";

/** sh/bsc.sh takes this file's presence to mean that the AST's source has operators. */
export const SIGNATURE_EXTENSION = ".infix";

const signatureFile = (ast: string): string => ast + SIGNATURE_EXTENSION;

const signatureOf = (ast: Buffer): string => hashOf(VERSION, ast);

export function writeSignedAst(file: string, ast: Buffer): void {
  fs.writeFileSync(signatureFile(file), signatureOf(ast));
  fs.writeFileSync(file, ast);
}

const isSigned = (ast: string): boolean =>
  fs.existsSync(ast) &&
  fs.existsSync(signatureFile(ast)) &&
  fs.readFileSync(signatureFile(ast), "utf8") === signatureOf(fs.readFileSync(ast));

export function discardForeignOutput(
  project: string,
  toolchain: Toolchain,
  standIns: string,
): void {
  for (const folder of packagesOf(project)) {
    if (!fs.existsSync(buildFolder(folder))) continue;
    const record = readCompilerRecord(folder);
    // ReScript itself cleans a package whose record names another compiler. It knows a compiler by
    // its hash, and the stand-ins in our own package are the same for every version.
    if (record?.version && record.version !== toolchain.version) voidCompilerRecord(folder);
    if (record && !wasBuiltByNinja(folder)) continue;

    for (const file of packageSources(folder)) {
      const asts = astsOf(folder, file);
      if (isSigned(asts[0]) || !mayHaveAnnotation(fs.readFileSync(file, "latin1"))) continue;
      for (const ast of asts) fs.rmSync(ast, { force: true });
    }
    discardNinjaRules(folder, standIns);
  }
}
