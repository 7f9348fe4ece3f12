// Plain ReScript compiles a replaced `+` as an ordinary one, and a build reuses any AST newer than
// its source. So we keep a copy of each AST of ours, and re-parse an annotated file if they differ.
import fs from "node:fs";
import {
  astsOf,
  buildFolder,
  invalidateBuildRules,
  leaveCleaningToReScript,
} from "../rescript/project/build-folder.ts";
import { packagesOf, packageSources } from "../rescript/project/config.ts";
import { mayHaveAnnotation } from "../scope/quick-check.ts";
import { VERSION } from "../system/package.ts";

/** The copy of `A.ast` is `A.ast.infix`. sh/bsc.sh also uses that to recognise our ASTs. */
export const COPY_EXTENSION = ".infix";

/** A hash would be smaller, but loading `node:crypto` takes longer than writing the copy. */
const versioned = (ast: Buffer): Buffer => Buffer.concat([Buffer.from(VERSION), ast]);

export function writeOurAst(file: string, ast: Buffer): void {
  fs.writeFileSync(file + COPY_EXTENSION, versioned(ast));
  fs.writeFileSync(file, ast);
}

const isOurs = (ast: string): boolean =>
  fs.existsSync(ast) &&
  fs.existsSync(ast + COPY_EXTENSION) &&
  fs.readFileSync(ast + COPY_EXTENSION).equals(versioned(fs.readFileSync(ast)));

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
