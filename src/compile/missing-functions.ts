// The compiler never sees the function of an annotation that is not used yet. So for the editor,
// it is asked about that name alone, and a misspelt one is called missing rather than unused.
import { needlessOperators } from "../diagnostics/warnings.ts";
import type { Outline } from "../parser/records.ts";
import { saysNameIsMissing } from "../rescript/messages/reading.ts";
import { compileArguments } from "../rescript/programs/arguments.ts";
import type { Request } from "../rescript/programs/program.ts";
import { moduleNameOf } from "../rescript/project/config.ts";
import { Twin } from "../rewrite/twin.ts";
import { namesOf } from "../scope/operator.ts";
import { problem, quote, type Problem } from "../text/problem.ts";

const MOST_TRIED = 5;

/** `flags` are those with which the file has just passed its type check. */
export async function missingFunctions(
  { program }: Request,
  flags: string[],
  sourcePath: string,
  outline: Outline,
): Promise<Problem[]> {
  const { source } = outline;
  const candidates = needlessOperators(outline).filter((operator) => {
    // A name that the file binds in a module or a block may be meant for a use there.
    const binding = `(?:let|rec|and|external|module) +${namesOf(operator)[0].replace(/\W/g, ".")}\\b`;
    return (
      operator.scope.end >= source.length &&
      (namesOf(operator).length > 1 || !new RegExp(binding).test(source))
    );
  });
  const found: Problem[] = [];
  for (const { symbol, annotation } of candidates.slice(0, MOST_TRIED)) {
    const { target } = annotation;
    const copy = program.scratch.copy(
      sourcePath,
      `${new Twin(outline).code}\nlet _ = ${target.value}\n`,
    );
    const { stderr } = await program.run(
      compileArguments(flags, copy, program.scratch.path(moduleNameOf(sourcePath))),
    );
    if (!saysNameIsMissing(stderr)) continue;
    const message = `${quote(target.value)} is missing, so ${quote(symbol)} would have nothing to request.`;
    found.push(
      problem(
        "missing-function",
        target,
        message,
        "Correct the name, or define it above the first use.",
      ),
    );
  }
  return found;
}
