// ReScript's commands, and the language server before a build, find the native programs in one
// small module: `bin.js` in the platform's package, or `scripts/bin_path.js` in ReScript 11.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { replace } from "../../system/atomic-write.ts";
import { attempt } from "../../system/failure.ts";
import type { Toolchain } from "./toolchain.ts";

/** From names such as `bsc_exe` to paths. */
export type PathTable = Record<string, string>;

const ORIGINAL = "bin.original.js";
const HEADING = "// Written by `rescript-infix enable`. `rescript-infix disable` puts back";

export const tableFile = (binFolder: string): string => path.join(binFolder, "..", "bin.js");

export function isRedirected(binFolder: string): boolean {
  const file = tableFile(binFolder);
  return fs.existsSync(file) && fs.readFileSync(file, "utf8").startsWith(HEADING);
}

/** Loads the installed table. Changing the result redirects it for the rest of this process. */
export async function loadTable(toolchain: Toolchain): Promise<PathTable> {
  return toolchain.has.platformPackage
    ? (await import(pathToFileURL(tableFile(toolchain.binFolder)).href)).binPaths
    : createRequire(path.join(toolchain.packageFolder, "package.json"))("./scripts/bin_path.js");
}

/** Writes a table that calls `redirect` in `module`, if that exists. True if anything changed. */
export function redirectTable({ binFolder, packageFolder }: Toolchain, module: string): boolean {
  const file = tableFile(binFolder);
  const folder = path.dirname(file);
  const resolved = (target: string): string =>
    `resolve(import.meta.dirname, ${JSON.stringify(path.relative(folder, target))})`;
  const text = `${HEADING} ${ORIGINAL}.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import * as original from "./${ORIGINAL}";

const infix = ${resolved(module)};
const rescript = ${resolved(packageFolder)};

const table = existsSync(infix)
  ? createRequire(import.meta.url)(infix).redirect(rescript, original.binPaths)
  : original;

export const { binDir, binPaths } = table;
// A build gets a promise. Its import() waits for this, where a top-level await would break require().
export const then = table.then?.bind(table);
`;
  const current = fs.readFileSync(file, "utf8");
  if (current === text) return false;
  if (!current.startsWith(HEADING)) put(path.join(folder, ORIGINAL), current, file);
  put(file, text, file);
  return true;
}

export function restoreTable(binFolder: string): boolean {
  if (!isRedirected(binFolder)) return false;
  const file = tableFile(binFolder);
  attempt(`restore ${file}`, () => fs.renameSync(path.join(path.dirname(file), ORIGINAL), file));
  return true;
}

/** Writes by renaming, since pnpm and Bun link installed files to a store that others share. */
function put(file: string, text: string, like: string): void {
  attempt(`write ${file}`, () =>
    replace(file, (temporary) => {
      fs.writeFileSync(temporary, text);
      fs.chmodSync(temporary, fs.statSync(like).mode);
    }),
  );
}
