// Support for projects that an earlier release enabled or built. Nothing here matters to a new
// project, so a reader can skip this folder.
//
// Those projects also hold the paths of `dist/stand-in.cjs` and `dist/table.cjs`, and call the
// latter's `redirect`. None of these may be renamed.
import fs from "node:fs";

/** The lock that 0.2 left in `lib`. No build reads it, but the language server does. */
export const EARLIER_LOCK = "rewatch.lock";

/** The script that 0.2 wrote. Its notice went to standard output, where `npm pack` prints. */
const EARLIER_HOOK = "rescript-infix enable || echo Operators are not enabled.";

/** A script from package.json, with `hook` in place of the one that 0.2 wrote. */
export const withCurrentHook = (script: string, hook: string): string =>
  script === EARLIER_HOOK ? hook : script.replace(`(${EARLIER_HOOK})`, `(${hook})`);

/** The job name with which 0.1's stand-ins ask for a review, passing an AST's path and a status. */
export const EARLIER_REVIEW_JOB = "messages";

export const earlierMessages = (ast: string): string => fs.readFileSync(`${ast}.infix`, "utf8");
