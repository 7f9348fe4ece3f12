// Facts about this package, for code that runs from the bundles in `dist` (see scripts/bundle.mjs).
import path from "node:path";

declare const PACKAGE_VERSION: string;

export const VERSION: string = PACKAGE_VERSION;

export const bundled = (entry: "stand-in" | "rescript-11"): string =>
  path.join(__dirname, `${entry}.cjs`);
