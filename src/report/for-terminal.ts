// Problems as a terminal shows them.
import { Colour, painter, type Paint } from "../rescript/messages/code-frame.ts";
import { printError, stderrHasColour } from "../system/output.ts";
import type { SourceFile } from "../system/source-file.ts";
import { stringWidth } from "../system/width.ts";
import { Lines, placeOf } from "../text/lines.ts";
import { messageWithHints, severityOf, type Problem } from "../text/problem.ts";

/** A long line is cut to this many characters each before, inside and after the problem's span. */
const REACH = 60;

export function printProblems(file: Pick<SourceFile, "path" | "text">, problems: Problem[]): void {
  if (problems.length > 0) printError(terminalReport(file, problems, stderrHasColour()));
}

export function terminalReport(
  { path, text }: Pick<SourceFile, "path" | "text">,
  problems: Problem[],
  hasColour: boolean,
): string {
  const [lines, paint] = [new Lines(text), painter(hasColour)];
  return problems.map((found) => describe(path, lines, found, paint)).join("");
}

function describe(path: string, lines: Lines, found: Problem, paint: Paint): string {
  const { start, end } = lines.range(found);
  const [message, ...hints] = messageWithHints(found).split("\n");
  const line = lines.lineText(start.line);
  const markEnd = Math.min(
    end.line === start.line ? end.character : line.length,
    start.character + REACH,
  );
  const from = Math.max(0, start.character - REACH);
  const before = (from > 0 ? "…" : "") + printable(line.slice(from, start.character));
  const marked = printable(line.slice(start.character, markEnd));
  const after =
    printable(line.slice(markEnd, markEnd + REACH)) + (line.length > markEnd + REACH ? "…" : "");

  const number = String(start.line + 1);
  const severity = severityOf(found);
  const colour = severity === "error" ? Colour.Error : Colour.Warning;
  const bar = paint(Colour.Dim, "│");
  const carets =
    " ".repeat(stringWidth(before)) + paint(colour, "^".repeat(Math.max(1, stringWidth(marked))));
  const place = paint(Colour.Path, placeOf(path, start));
  return [
    `${place}: ${paint(colour, `${severity}[${found.code}]`)}: ${message}`,
    `  ${number} ${bar} ${before}${marked}${after}`,
    `  ${" ".repeat(number.length)} ${bar} ${carets}`,
    ...hints.map((hint) => `  ${printable(hint)}`),
    "\n",
  ].join("\n");
}

/** Tabs get a known width, and control characters and cut emoji never reach the terminal. */
export const printable = (text: string): string =>
  text
    .replaceAll("\t", "    ")
    .replace(/\p{Cs}/gu, "")
    .replace(/\p{Cc}/gu, "\ufffd");
