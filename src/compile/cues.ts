// The editor offers a project's operators in files that lack them. To look for those at every
// request would slow every file down, so builds leave cues: patterns for the lines on which an
// operator could be offered. sh/analysis.sh tries them with grep, and `isCued` does the same.
import fs from "node:fs";
import path from "node:path";
import type { Outline } from "../parser/records.ts";
import type { Query } from "../rescript/programs/analysis.ts";
import { buildFolder } from "../rescript/project/build-folder.ts";
import { hasLeft, namesOf, type DeclaredOperator } from "../scope/operator.ts";
import { isReplaceable } from "../scope/scope.ts";
import { unlessFailing } from "../system/failure.ts";
import { readSource, readText } from "../system/source-file.ts";
import { Lines } from "../text/lines.ts";

/** Followed by the name of a command of the analysis, it is a file in `lib/bs`. */
export const CUES = ".infix-cues-";

/** Patterns that grep and JavaScript read alike. Completion's are for the text before the cursor. */
function cuesOf(operator: DeclaredOperator): Record<"completion" | "codeAction", string> {
  const { target, form } = operator.annotation;
  const loosely = (text: string): string => text.replace(/\W/g, ".");
  // For `map`, this is `(m(a(p)?)?)`.
  const begun = [...loosely(namesOf(operator).at(-1)!)].reduceRight(
    (rest, letter) => `(${letter}${rest && `${rest}?`})`,
    "",
  );
  const completion = hasLeft(form) ? `[^ =,(:>|{] +${begun}?$` : `(^|[^a-z0-9_.])${begun}$`;
  return { completion, codeAction: loosely(target.value) };
}

const cuesIn = (file: string): string[] =>
  unlessFailing(() => readText(file).split("\n").slice(0, -1)) ?? [];

/** `folder` is where the compiler runs. A cue that is no longer needed only costs time, till `clean`. */
export function leaveCues(folder: string, { operators }: Outline): void {
  if (buildFolder(path.join(folder, "../..")) !== folder) return;
  const all = operators.filter(({ symbol }) => !isReplaceable(symbol)).map(cuesOf);
  for (const command of ["completion", "codeAction"] as const) {
    const file = path.join(folder, CUES + command);
    const known = cuesIn(file);
    const text = [...new Set(all.map((cues) => cues[command]))]
      .filter((cue) => !known.includes(cue))
      .map((cue) => `${cue}\n`)
      .join("");
    if (text) unlessFailing(() => fs.appendFileSync(file, text));
  }
}

export function isCued(project: string, { command, textFile, position }: Query): boolean {
  const cues = cuesIn(path.join(buildFolder(project), CUES + command));
  if (cues.length === 0) return false;
  const row = new Lines(readSource(textFile).text).lineText(position.line);
  const text = command === "completion" ? row.slice(0, position.character) : row;
  // A build that was killed could have left half a pattern.
  const matches = (cue: string): boolean => {
    try {
      return new RegExp(cue, "i").test(text);
    } catch {
      return false;
    }
  };
  return cues.some(matches);
}
