// With operators off, none of our code runs, and plain ReScript's syntax errors do not name us. But each
// shows the two lines above its place, and a mark is always one. So a comment above a mark gets printed.
import { outlineOf } from "../rewrite/outline.ts";
import { applyEdits, insertion } from "../text/edits.ts";
import { lineEndingOf } from "./line-endings.ts";
import { markEdit } from "./mark.ts";

// The compiler breaks a line of more than 72 characters when it prints it.
const START = "// A syntax error here means that operators are off. Keep the `!`,";
const END = "// install the packages, and run ";

const NOTICE = new RegExp(`^${START}\\r?\\n${END}\`(.*)\`\\.\\r?\\n`, "m");

export const hasNotice = (source: string): boolean => NOTICE.test(source);

export const withoutNotice = (source: string): string => source.replace(NOTICE, "");

/** Puts the notice above the first annotation that starts a line, if there is one, and marks that. */
export function withNotice(source: string, command: string): string {
  const text = withoutNotice(source);
  const first = outlineOf(text)
    .operators.map(({ annotation }) => annotation)
    .find(({ start }) => start === 0 || text[start - 1] === "\n");
  if (!first) return text;
  const notice = [START, `${END}\`${command}\`.`, ""].join(lineEndingOf(text));
  const mark = first.isMarked ? [] : [markEdit(first)];
  return applyEdits(text, [insertion(first.start, notice), ...mark]);
}

/** For after a command, which may have taken away the annotation below the notice, or its mark. */
export function withNoticeRenewed(source: string): string {
  const command = NOTICE.exec(source)?.[1];
  return command === undefined ? source : withNotice(source, command);
}
