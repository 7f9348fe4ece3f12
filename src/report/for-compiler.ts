// Problems laid out as the compiler lays out its own, so that editors and Vite pick them up.
import type { Diagnosis } from "../diagnostics/diagnose.ts";
import { codeFrame, Colour, locationLine, painter } from "../rescript/messages/code-frame.ts";
import { SYNTAX_HEADING, WARNING_HEADING } from "../rescript/messages/phrases.ts";
import { colourFlags } from "../rescript/programs/arguments.ts";
import type { Program } from "../rescript/programs/program.ts";
import { mask } from "../rewrite/mask.ts";
import { Lines } from "../text/lines.ts";
import { messageWithHints, severityOf, type Problem } from "../text/problem.ts";
import { repairMessages, type Subject } from "./repair.ts";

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

/** The report of a file's errors. For plain syntax errors, it is the compiler's on the mask. */
export async function reportErrors(
  bsc: Program,
  { sourcePath, outline }: Subject,
  { errors, defersToCompiler }: Diagnosis,
  hasColour: boolean,
): Promise<string> {
  if (defersToCompiler) {
    const copyPath = bsc.scratch.copy(sourcePath, mask(outline));
    const { status, stderr } = await bsc.run([...colourFlags(hasColour), "-format", copyPath]);
    if (status !== 0 && stderr.includes(copyPath))
      return repairMessages(stderr, { sourcePath, outline, copyPath });
  }
  return compilerStyleReport(sourcePath, outline.source, errors, hasColour);
}
