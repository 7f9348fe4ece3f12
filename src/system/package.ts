// Facts about this package, for code that runs from the bundles in `dist` (see scripts/bundle.mjs).
import path from "node:path";
import { realPath } from "./real-path.ts";

declare const PACKAGE_VERSION: string;

export const VERSION: string = PACKAGE_VERSION;

export const PACKAGE_FOLDER: string = realPath(path.dirname(__dirname));

/** Projects built by earlier releases hold the path of `stand-in.cjs`, and their tables `table.cjs`. */
export const bundled = (
  name: "stand-in.cjs" | "table.cjs" | "preload.mjs" | "string-width.cjs" | "stand-ins",
  packageFolder: string = PACKAGE_FOLDER,
): string => path.join(packageFolder, "dist", name);
