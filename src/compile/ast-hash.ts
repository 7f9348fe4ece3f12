// Plain ReScript compiles a replaced `+` as an ordinary one, and a build reuses any AST newer than
// its source. So we put a hash beside our ASTs, and re-parse an annotated file whose AST lacks it.
import fs from "node:fs";
import {
  astsOf,
  buildFolder,
  invalidateBuildRules,
  leaveCleaningToReScript,
} from "../rescript/project/build-folder.ts";
import { packagesOf, packageSources } from "../rescript/project/config.ts";
import { mayHaveAnnotation } from "../scope/quick-check.ts";
import { hashOf } from "../system/hash.ts";
import { VERSION } from "../system/package.ts";

/** The hash of `A.ast` is in `A.ast.infix`. sh/bsc.sh also uses that to recognise our ASTs. */
export const HASH_EXTENSION = ".infix";

export function writeOurAst(file: string, ast: Buffer): void {
  fs.writeFileSync(file + HASH_EXTENSION, hashOf(VERSION, ast));
  fs.writeFileSync(file, ast);
}

const isOurs = (ast: string): boolean =>
  fs.existsSync(ast) &&
  fs.existsSync(ast + HASH_EXTENSION) &&
  fs.readFileSync(ast + HASH_EXTENSION, "utf8") === hashOf(VERSION, fs.readFileSync(ast));

/** Before a build, deletes the ASTs that plain ReScript made of files with annotations. */
export function discardForeignOutput(project: string, version: string, standIns: string): void {
  for (const folder of packagesOf(project)) {
    if (!fs.existsSync(buildFolder(folder)) || leaveCleaningToReScript(folder, version)) continue;
    for (const file of packageSources(folder)) {
      const asts = astsOf(folder, file);
      if (isOurs(asts[0]) || !mayHaveAnnotation(fs.readFileSync(file, "latin1"))) continue;
      for (const ast of asts) fs.rmSync(ast, { force: true });
    }
    invalidateBuildRules(folder, standIns);
  }
}
