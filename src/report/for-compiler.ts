// Problems laid out as the compiler lays out its own, so that editors and Vite pick them up.
import { codeFrame, Colour, locationLine, painter } from "../rescript/messages/code-frame.ts";
import { SYNTAX_HEADING, WARNING_HEADING } from "../rescript/messages/phrases.ts";
import { Lines } from "../text/lines.ts";
import { messageWithHints, severityOf, type Problem } from "../text/problem.ts";

export function compilerStyleReport(
  path: string,
  source: string,
  problems: Problem[],
  hasColour: boolean,
): string {
  const [lines, paint] = [new Lines(source), painter(hasColour)];
  const report = (found: Problem): string => {
    const range = lines.range(found);
    const [colour, heading] =
      severityOf(found) === "warning"
        ? [Colour.Warning, `${WARNING_HEADING} infix (${found.code})`]
        : [Colour.Error, SYNTAX_HEADING];
    const frame = codeFrame(lines, range, colour, paint).join("\n");
    const message = messageWithHints(found).replaceAll("\n", "\n  ");
    const place = locationLine(path, range, paint, true);
    return `\n  ${paint(colour, heading)}\n  ${place}\n\n${frame}\n\n  ${message}\n\n`;
  };
  return problems.map(report).join("");
}
