// ReScript's commands, and the language server before a build, find the native programs in one
// small module: `bin.js` in the platform's package, or `scripts/bin_path.js` in ReScript 11.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { replace } from "../../system/atomic-write.ts";
import { attempt } from "../../system/failure.ts";
import { loadNow } from "../../system/package.ts";
import type { Toolchain } from "./toolchain.ts";

/** From names such as `bsc_exe` to paths. */
export type PathTable = Record<string, string>;

const HEADING = "// Written by `rescript-infix enable`. `rescript-infix disable` puts back";

/** Only a platform's package has its programs in a folder named `bin`. */
export const tableFile = (binFolder: string): string =>
  path.join(binFolder, "..", path.basename(binFolder) === "bin" ? "bin.js" : "scripts/bin_path.js");

const originalOf = (table: string): string => table.replace(/\.js$/, ".original.js");

export function isRedirected(binFolder: string): boolean {
  const file = tableFile(binFolder);
  return fs.existsSync(file) && fs.readFileSync(file, "utf8").startsWith(HEADING);
}

/** Loads the installed table. Changing the result redirects it for the rest of this process. */
export async function loadTable(toolchain: Toolchain): Promise<PathTable> {
  return toolchain.has.platformPackage
    ? (await import(pathToFileURL(tableFile(toolchain.binFolder)).href)).binPaths
    : loadNow(tableFile(toolchain.binFolder));
}

/** The text of a table, from the original's name and the quoted paths of our module and ReScript. */
type TableText = (original: string, infix: string, rescript: string) => string;

const asModule: TableText = (original, infix, rescript) => `${HEADING} ${original}.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import * as original from "./${original}";

const infix = resolve(import.meta.dirname, ${infix});
const rescript = resolve(import.meta.dirname, ${rescript});

const table = existsSync(infix)
  ? createRequire(import.meta.url)(infix).redirect(rescript, original.binPaths)
  : original;

export const { binDir, binPaths } = table;
// A build gets a promise. Its import() waits for this, where a top-level await would break require().
export const then = table.then?.bind(table);
`;

const asCommonJs: TableText = (original, infix, rescript) => `${HEADING} ${original}.
const { existsSync } = require("fs");
const { resolve } = require("path");
const original = require("./${original}");

const infix = resolve(__dirname, ${infix});
const rescript = resolve(__dirname, ${rescript});

module.exports = existsSync(infix) ? require(infix).redirect(rescript, original).binPaths : original;
`;

/** Writes a table that calls `redirect` in `module`, if that exists. True if anything changed. */
export function redirectTable(
  { binFolder, packageFolder, has }: Toolchain,
  module: string,
): boolean {
  const file = tableFile(binFolder);
  const quoted = (target: string): string =>
    JSON.stringify(path.relative(path.dirname(file), target));
  const textOf = has.platformPackage ? asModule : asCommonJs;
  const text = textOf(path.basename(originalOf(file)), quoted(module), quoted(packageFolder));
  const current = fs.readFileSync(file, "utf8");
  if (current === text) return false;
  if (!current.startsWith(HEADING)) put(originalOf(file), current, file);
  put(file, text, file);
  return true;
}

export function restoreTable(binFolder: string): boolean {
  if (!isRedirected(binFolder)) return false;
  const file = tableFile(binFolder);
  attempt(`restore ${file}`, () => fs.renameSync(originalOf(file), file));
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
