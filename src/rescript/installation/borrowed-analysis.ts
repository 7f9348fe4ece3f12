// ReScript 11 ships no analysis program, so we take the one that its language server comes with.
import fs from "node:fs";
import path from "node:path";
import { PACKAGE_FOLDER } from "../../system/package.ts";
import { findPackage } from "../project/config.ts";
import { PROGRAMS, type Toolchain } from "./toolchain.ts";

export const ANALYSIS_PACKAGE = "@rescript/language-server";

/**
 * For any earlier version, the server runs its own copy of the analysis, and not the one beside
 * `bsc.exe`. Exactly this one changes nothing else: it still builds and renames as for ReScript 11.
 */
export const VERSION_FOR_SERVER = "ReScript 12.0.0-alpha.5";

export function findBorrowedAnalysis(
  { binFolder }: Toolchain,
  project: string,
): string | undefined {
  // With pnpm, a peer dependency may be found only from this package.
  return [project, PACKAGE_FOLDER]
    .flatMap((folder) => findPackage(ANALYSIS_PACKAGE, folder) ?? [])
    .map((folder) =>
      path.join(folder, "analysis_binaries", path.basename(binFolder), PROGRAMS.analysis),
    )
    .find((program) => fs.existsSync(program));
}
