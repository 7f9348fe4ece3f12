// Repairs what the compiler prints about a file with operators: the path, the place and the frame.
import { analyse } from "../rewrite/analyse.ts";
import type { Twin } from "../rewrite/twin.ts";
import { Lines, type Range } from "../text/lines.ts";
import { codeFrame, Colour, locationLine, painter } from "./code-frame.ts";

export interface Subject {
  sourcePath: string;
  source: string;
  /** The file that the compiler read, if that was a copy. */
  copyPath?: string;
  /** Set where the copy is the twin, whose positions differ from the source's. */
  twin?: Twin;
}

// oxlint-disable-next-line no-control-regex
const COLOUR_CODE = /\x1b\[[\d;]*m/g;
const NUMBERS = /^:(\d+):(\d+)(?:-(\d+)(?::(\d+))?)?$/;
const FRAME_ROW = /^ +(?:\d+|\.)? [\u2502\u2506]/;

export const withoutColour = (text: string): string => text.replace(COLOUR_CODE, "");

export function repairMessages(output: string, subject: Subject): string {
  if (output === "") return output;
  const { sourcePath, source, copyPath = sourcePath, twin } = subject;
  const lines = new Lines(source);
  const twinLines = twin && new Lines(twin.code);
  const rows = output.split("\n");
  const repaired: string[] = [];
  let place: Range | undefined;

  for (let index = 0; index < rows.length; index++) {
    const row = withoutColour(rows[index]);
    const found =
      row.trimStart().startsWith(copyPath) && parseRange(row.trimStart().slice(copyPath.length));
    if (!found) {
      const isSuggestion = place && row.includes("Hint: Did you mean");
      repaired.push(isSuggestion ? defuseSuggestion(rows[index], lines, place!) : rows[index]);
      continue;
    }
    // Each line decides for itself: the compiler colours its hints even when told not to.
    const paint = painter(row !== rows[index]);
    place = lines.range(twin ? twin.sourceSpan(twinLines!.span(found)) : lines.span(found));
    repaired.push(/^ */.exec(row)![0] + locationLine(sourcePath, place, paint));
    if (!FRAME_ROW.test(withoutColour(rows[index + 2] ?? ""))) continue;
    const isWarning = /^ *Warning number \d+ *$/.test(withoutColour(rows[index - 1] ?? ""));
    repaired.push(rows[++index]);
    while (FRAME_ROW.test(withoutColour(rows[index + 1] ?? ""))) index++;
    for (const frameRow of codeFrame(
      lines,
      place,
      isWarning ? Colour.Warning : Colour.Error,
      paint,
    )) {
      repaired.push(frameRow);
    }
  }
  return repaired.join("\n").replaceAll(copyPath, () => sourcePath);
}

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

/** The language server turns "Did you mean" into a quick fix, which would overwrite the symbol. */
function defuseSuggestion(row: string, lines: Lines, place: Range): string {
  const { start, end } = lines.span(place);
  const isOperator = analyse(lines.text).uses.some(
    ({ link }) => link.start === start && link.end === end,
  );
  return isOperator
    ? row.replace("Hint: Did you mean", "Hint: In this operator's @@infix, did you mean")
    : row;
}
