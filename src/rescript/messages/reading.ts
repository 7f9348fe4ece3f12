// Reads what the compiler prints: where a message points, and what it is about.
import type { Complaint } from "../../diagnostics/type-hints.ts";
import type { Range } from "../../text/lines.ts";
import { SYNTAX_HEADING } from "./phrases.ts";

// oxlint-disable-next-line no-control-regex
const COLOUR_CODE = /\x1b\[[\d;]*m/g;
const NUMBERS = /^:(\d+):(\d+)(?:-(\d+)(?::(\d+))?)?$/;
const SYNTAX_ERROR = new RegExp(`^ *${SYNTAX_HEADING}\\n.*?(:\\d+:[\\d:-]+)$`, "gm");

export const withoutColour = (text: string): string => text.replace(COLOUR_CODE, "");

/** Whether a row belongs to a code frame. This and the functions below take rows without colour. */
export const isFrameRow = (row = ""): boolean => /^ +(?:\d+|\.)? [\u2502\u2506]/.test(row);

export const isWarningRow = (row = ""): boolean => /^ *Warning number \d+ *$/.test(row);

/** The range in a row such as `src/A.res:3:5-9`, if the row is about `path`. */
export const placeIn = (row: string, path: string): Range | undefined =>
  row.trimStart().startsWith(path) ? parseRange(row.trimStart().slice(path.length)) : undefined;

/** Where the compiler found syntax errors, in whichever one file it was reading. */
export function syntaxErrorPlaces(output: string): Range[] {
  const places = withoutColour(output).matchAll(SYNTAX_ERROR);
  return [...places].flatMap(([, numbers]) => parseRange(numbers) ?? []);
}

/** Whether the compiler reports a full disk. The same words in a code frame do not count. */
export const isOutOfSpace = (output: string): boolean =>
  /^(?!.*[│┆]).*(No space left on device|Dis[ck] quota exceeded)/m.test(output);

function parseRange(text: string): Range | undefined {
  const match = NUMBERS.exec(text);
  if (!match) return undefined;
  const [line, first, third = first, fourth] = match.slice(1).filter(Boolean).map(Number);
  const end =
    fourth === undefined
      ? { line: line - 1, character: third }
      : { line: third - 1, character: fourth };
  return { start: { line: line - 1, character: first - 1 }, end };
}

const MISMATCH =
  /^ *This (?:(?:\S+ ){0,4}(?:has type|returns:)|function expected|expression should not be a function|can't be called)/;
const WRONG_ARITY = /^ *This function (?:is expected to have|expected) 1 argument, but/;
const WANTS = /^ *But (?:this function argument is expecting|it's expected to have type): *(.*)/;

/** The complaint that begins at `rows[index]`, if it is one that an operator can cause. */
export function complaintAt(rows: string[], index: number): Complaint | undefined {
  const rest = rows.slice(index, index + 6);
  if (/^ *The value \S+ can't be found/.test(rest[0])) return "unbound-value";
  if (/^ *The (variant constructor|module or file) \S+ can't be found/.test(rest[0]))
    return "unbound-constructor";
  if (rest[0].includes("Await on expression not in an async context")) return "await-outside-async";
  if (WRONG_ARITY.test(rest[0])) return "wrong-arity";
  if (!MISMATCH.test(rest[0])) return undefined;
  const [wanted = ""] = rest.flatMap(
    (row, at) => WANTS.exec(row + (rest[at + 1] ?? ""))?.[1] ?? [],
  );
  if (/^\(?unit =>/.test(wanted)) return "wants-thunk";
  return /^\S+ =>/.test(wanted) ? "wants-function" : "wrong-type";
}

/** Whether a row is the heading with which each of the compiler's messages begins. */
export const isHeadingRow = (row: string): boolean =>
  /^ +(We've found a bug for you!|Warning number \d+.*)$/.test(row.trimEnd()) ||
  row.trim() === SYNTAX_HEADING;

/** The source that a row such as `src/A.res:3:5-9` is about. */
export const sourceIn = (row: string): string | undefined =>
  /^ +(\S.*\.resi?):\d[\d:-]*\s*$/.exec(row)?.[1];

/** How a watcher's rebuild ended, if this output says so. ReScript 12 says nothing after errors. */
export function endOfRebuild(output: string): "success" | "failure" | undefined {
  const row = /^(?:\S+ )?Finish(?:ed)? .*/m.exec(withoutColour(output))?.[0];
  return row === undefined ? undefined : row.includes("exit:") ? "failure" : "success";
}

export const saysNameIsMissing = (output: string): boolean =>
  /^ *The (value|module or file|variant constructor) \S+ can't be found/m.test(
    withoutColour(output),
  );

const BEFORE_QUOTED_CODE = /(?:, like|(?<=convert to the expected type)): /;

/**
 * Some hints quote the user's code, which the compiler parses anew from the source. If `rows[index]`
 * has one, this gives the row without the code, and the number of further rows that the code takes.
 */
export function withoutQuotedCode(
  rows: string[],
  index: number,
): { row: string; more: number } | undefined {
  const [row, code] = rows[index].split(BEFORE_QUOTED_CODE, 2);
  if (code === undefined) return undefined;
  const rest = [code, ...rows.slice(index + 1, index + 200)];
  // The code is painted, so it ends with its colour. Without colour, it ends with its paragraph.
  const last =
    code !== withoutColour(code)
      ? rest.findIndex((one) => one.includes("\x1b[0m"))
      : rest.findIndex((one) => /^ *(?:$|- |You can )/.test(one)) - 1;
  return { row: `${row}.`, more: Math.max(0, last) };
}
