import type { Analysis } from "../rewrite/analyse.ts";
import { mask } from "../rewrite/mask.ts";
import { capture } from "../system/run.ts";
import { scratchCopy } from "../system/scratch.ts";
import { compilerStyleReport, painter } from "./code-frame.ts";
import { repairMessages } from "./messages.ts";

/** Whether every problem is an ordinary syntax error, which the compiler words best. */
export const isCompilersToWord = ({ problems }: Analysis): boolean =>
  problems.every(({ code }) => code === "syntax");

/** The report for a file with problems. */
export async function reportProblems(
  bsc: string,
  sourcePath: string,
  analysis: Analysis,
  hasColour: boolean,
): Promise<string> {
  const { source, problems } = analysis;
  if (isCompilersToWord(analysis)) {
    const copyPath = scratchCopy(sourcePath, mask(analysis));
    const colour = hasColour ? "always" : "never";
    const { status, stderr } = await capture(bsc, ["-color", colour, "-format", copyPath]);
    if (status !== 0 && stderr.includes(copyPath)) {
      return repairMessages(stderr, { sourcePath, source, copyPath });
    }
  }
  return compilerStyleReport(sourcePath, source, problems, painter(hasColour));
}
