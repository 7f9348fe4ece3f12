// This package's version and paths. They are right both in a bundle in `dist` and in the source.
import { createRequire } from "node:module";
import path from "node:path";
import manifest from "../../package.json" with { type: "json" };
import { realPath } from "./real-path.ts";

export const PACKAGE_NAME: string = manifest.name;
export const VERSION: string = manifest.version;

const here = import.meta.dirname;

export const PACKAGE_FOLDER: string = realPath(
  path.join(here, path.basename(here) === "dist" ? ".." : "../.."),
);

/** Where in a workspace we keep what can be made anew, such as the stand-ins. */
export const WORK_FOLDER = "node_modules/.rescript-infix";

/** `require`, to load a module on first use where importing it would slow every start. */
export const loadNow: <Exports>(name: string) => Exports = createRequire(import.meta.filename);

export type Bundle =
  "commands.cjs" | "redirect.cjs" | "mirror.cjs" | "helper.cjs" | "format.cjs" | "string-width.cjs";

/** The path of something that scripts/bundle.mjs writes. */
export const bundled = (
  name:
    | Bundle
    | "cli.cjs"
    | "stand-in.cjs"
    | "without-package.cjs"
    | "table.cjs"
    | "preload.mjs"
    | "gate.mjs"
    | "stand-ins",
  packageFolder: string = PACKAGE_FOLDER,
): string => path.join(packageFolder, "dist", name);

export const loadBundle = <Exports>(name: Bundle): Exports => loadNow(bundled(name));
