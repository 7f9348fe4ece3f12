// Conversions of a whole file, each of which the compiler has found to keep the program.
import type { Judge } from "../rescript/same-program.ts";
import type { Outline } from "../rewrite/outline.ts";
import { Twin } from "../rewrite/twin.ts";
import type { DeclaredOperator } from "../scope/operator.ts";
import { problem, quote, type Problem } from "../text/problem.ts";
import type { Candidate } from "./candidates.ts";
import { lostLevelProblem } from "./hazards.ts";
import { asMeant, chooseCalls, withOperators, type Left } from "./to-operators.ts";
import { withoutOperators } from "./to-plain.ts";

export interface Conversion {
  outline: Outline;
  count: number;
  /** At their offsets before the conversion. */
  left: Left[];
}

const keepsProgram = async (
  judge: Judge,
  path: string,
  before: Outline,
  after: Outline,
): Promise<boolean> =>
  after.problems.length === 0 &&
  judge.isSameButForPipes({ path, before: new Twin(before).code, after: new Twin(after).code });

/** A call that would change the program is left, and the others are converted. */
export async function addOperators(
  judge: Judge,
  path: string,
  before: Outline,
  operators: DeclaredOperator[],
): Promise<Conversion> {
  const { chosen, left } = chooseCalls(before, operators);
  let [outline, taken]: [Outline, Candidate[]] = [before, []];
  const take = async (some: Candidate[]): Promise<void> => {
    const all = [...taken, ...some];
    const after = withOperators(before, all);
    if (await keepsProgram(judge, path, asMeant(before, all), after))
      [outline, taken] = [after, all];
    else if (some.length === 1) left.push({ ...some[0].call.name, reason: "unsafe" });
    else
      for (const half of [some.slice(0, some.length >> 1), some.slice(some.length >> 1)])
        await take(half);
  };
  if (chosen.length > 0) await take(chosen);
  return { outline, count: taken.length, left };
}

export async function removeOperators(
  judge: Judge,
  path: string,
  before: Outline,
  operators: DeclaredOperator[],
  asCalls = false,
): Promise<Conversion | Problem> {
  const lostLevel = lostLevelProblem(before, operators);
  if (lostLevel) return lostLevel;
  const outline = withoutOperators(before, operators, asCalls);
  const count = before.uses.filter(({ operator }) => operators.includes(operator)).length;
  if (await keepsProgram(judge, path, before, outline)) return { outline, count, left: [] };
  if (!asCalls) return removeOperators(judge, path, before, operators, true);
  const [{ symbol, annotation }] = operators;
  const message = `Removing ${quote(symbol)} would change the program, so the file is left as it is.`;
  return problem(
    "unsafe-format",
    annotation,
    message,
    "Replace its uses one at a time, in the editor.",
  );
}
