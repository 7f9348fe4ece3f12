// Facts about this package, for code that runs from the bundles in `dist` (see scripts/bundle.mjs).
import path from "node:path";
import { realPath } from "./real-path.ts";

declare const PACKAGE_VERSION: string;

export const VERSION: string = PACKAGE_VERSION;

export const PACKAGE_FOLDER: string = realPath(path.dirname(__dirname));

type Bundle = "helper.cjs" | "format.cjs" | "string-width.cjs";

/** Projects built by earlier releases hold the path of `stand-in.cjs`, and their tables `table.cjs`. */
export const bundled = (
  name: Bundle | "stand-in.cjs" | "without-package.cjs" | "table.cjs" | "preload.mjs" | "stand-ins",
  packageFolder: string = PACKAGE_FOLDER,
): string => path.join(packageFolder, "dist", name);

/** For code that most runs do not need, and that would take long even to pass over. */
export const loadBundle = <Exports>(name: Bundle): Exports => require(bundled(name));
