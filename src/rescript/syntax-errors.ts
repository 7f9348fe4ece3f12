import type { Outline } from "../rewrite/outline.ts";
import { mask } from "../rewrite/mask.ts";
import { colourFlags } from "./arguments.ts";
import { compilerStyleReport, painter } from "./code-frame.ts";
import { repairMessages } from "./messages.ts";
import type { Program } from "./program.ts";

/** Whether every problem is an ordinary syntax error, which the compiler words best. */
export const isCompilersToWord = ({ problems }: Outline): boolean =>
  problems.every(({ code }) => code === "syntax");

/** The report for a file with problems. */
export async function reportProblems(
  bsc: Program,
  sourcePath: string,
  outline: Outline,
  hasColour: boolean,
): Promise<string> {
  const { source, problems } = outline;
  if (isCompilersToWord(outline)) {
    const copyPath = bsc.scratch.copy(sourcePath, mask(outline));
    const { status, stderr } = await bsc.run([...colourFlags(hasColour), "-format", copyPath]);
    if (status !== 0 && stderr.includes(copyPath)) {
      return repairMessages(stderr, { sourcePath, outline, copyPath });
    }
  }
  return compilerStyleReport(sourcePath, source, problems, painter(hasColour));
}
