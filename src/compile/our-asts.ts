// Plain ReScript compiles a replaced `+` as an ordinary one, and a build reuses any AST newer than
// its source. So we keep a copy of each AST of ours, and re-parse an annotated file if they differ.
import fs from "node:fs";
import path from "node:path";
import { unsharedPackages } from "../rescript/installation/store.ts";
import { PROGRAMS, type Toolchain } from "../rescript/installation/toolchain.ts";
import {
  astsOf,
  buildFolder,
  compiledCopy,
  COPY_EXTENSION,
  keepBuildRulesFrom,
  leaveCleaningToReScript,
  treeBeside,
} from "../rescript/project/build-folder.ts";
import { namespaceOf, readConfig } from "../rescript/project/config.ts";
import { packageSources } from "../rescript/project/sources.ts";
import { unlessFailing } from "../system/failure.ts";
import { discard, writeAnew } from "../system/leftovers.ts";
import { VERSION } from "../system/package.ts";
import { mayBeAnnotated, readText } from "../system/source-file.ts";
import { stampOf } from "../system/stamp.ts";
import { editorFolder, editorSign, isHidden } from "./editor-sign.ts";

/** A hash would be smaller, but loading `node:crypto` takes longer than writing the copy. */
const versioned = (ast: Buffer): Buffer => Buffer.concat([Buffer.from(VERSION), ast]);

export function writeOurAst(file: string, ast: Buffer): void {
  writeAnew(file + COPY_EXTENSION, versioned(ast));
  writeAnew(file, ast);
}

const isOurs = (ast: string): boolean =>
  fs.existsSync(ast) &&
  fs.existsSync(ast + COPY_EXTENSION) &&
  fs.readFileSync(ast + COPY_EXTENSION).equals(versioned(fs.readFileSync(ast)));

/** In `lib/bs`: what held when all files were last found right. */
const CHECKED = ".infix-checked";

/**
 * Before a build, deletes the ASTs that plain ReScript made of files with annotations. It does the
 * same, with the typed tree, where that should have its symbols hidden and does not.
 */
export function discardForeignOutput(
  project: string,
  { version, has }: Toolchain,
  standIns: string,
): void {
  for (const folder of unsharedPackages(project)) {
    if (!fs.existsSync(buildFolder(folder)) || leaveCleaningToReScript(folder, version)) continue;
    // ninja runs a command again if its compiler's path changes. So where ninja alone builds, the files
    // need a look only after other rules, other stand-ins or a change in whether symbols are hidden.
    const checked = path.join(buildFolder(folder), CHECKED);
    const state = [path.join(standIns, PROGRAMS.bsc), editorFolder(folder)].map(stampOf).join();
    const keepsRules = keepBuildRulesFrom(standIns, folder) && !has.nativeBuildTool;
    if (keepsRules && unlessFailing(() => readText(checked)) === state) continue;

    const hides = !has.analysis && !fs.existsSync(editorSign(folder));
    const namespace = namespaceOf(readConfig(folder));
    for (const file of packageSources(folder)) {
      const asts = astsOf(folder, file);
      const tree = treeBeside(compiledCopy(folder, file), namespace);
      const isRight = isOurs(asts[0])
        ? !hides || !file.endsWith(".res") || isHidden(tree)
        : !mayBeAnnotated(file);
      if (!isRight) [...asts, ...(hides ? [tree] : [])].forEach(discard);
    }
    if (!has.nativeBuildTool) unlessFailing(() => fs.writeFileSync(checked, state));
  }
}
