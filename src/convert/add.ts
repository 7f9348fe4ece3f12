// What `add` does to one file: it declares the operators where needed, and converts the calls.
import { withoutUnused } from "../document/annotations.ts";
import type { Obstacle } from "../document/declare.ts";
import type { Document } from "../document/document.ts";
import { hasSameTwin } from "../document/sameness.ts";
import type { Judge } from "../rescript/programs/judge.ts";
import type { Statement } from "../scope/statement.ts";
import { convertCalls, pairOf, type Conversion, type Demand } from "./judged.ts";
import { planFor } from "./plan.ts";
import { whyUnsuited } from "./stopping.ts";
import { chooseCalls } from "./to-operators.ts";

/** The offsets in a result are those of the file as the user wrote it. */
export interface Addition extends Conversion {
  obstacles: Obstacle[];
}

export async function addDeclarations(
  judge: Judge,
  original: Document,
  statements: Statement[],
  isAcceptable?: Demand,
): Promise<Addition> {
  const { annotated, added, operators, isMeant, obstacles, inOriginal } = planFor(
    original.withinLimits(),
    statements,
  );
  const unchanged = { document: original, count: 0, kept: [], obstacles };
  if (operators.length === 0) return unchanged;
  for (const operator of added) {
    const { options, start } = operator.annotation;
    const why = whyUnsuited(annotated, operator, options.stopAt);
    if (why)
      return {
        ...unchanged,
        obstacles: [...obstacles, { at: inOriginal(start), why, hasErrors: true }],
      };
  }

  // The conversion is judged against `annotated`, so that must be the user's own program.
  const isSame =
    hasSameTwin(original, annotated) ||
    (await judge.isSameButForPipes(pairOf(original, annotated)));
  if (!isSame) {
    const [place] = await judge.differences(pairOf(annotated, original), false);
    const at = inOriginal(place ? annotated.twin.sourceRange(place).start : 0);
    const why = "With the annotation, the compiler would read this differently.";
    return { ...unchanged, obstacles: [...obstacles, { at, why, hasErrors: true }] };
  }

  const calls = chooseCalls(annotated, operators, isMeant);
  const { document, count, switchCount, kept } = await convertCalls(
    judge,
    annotated,
    calls,
    isAcceptable,
  );
  const moved = kept.map(({ start, reason }) => ({ start: inOriginal(start), reason }));
  if (count === 0) return { ...unchanged, kept: moved };
  // Where every call of a function had to stay, its new annotation is not needed.
  const newcomers = added.map((one) => document.operators[annotated.operators.indexOf(one)]);
  return {
    document: withoutUnused(document, newcomers),
    count,
    switchCount,
    kept: moved,
    obstacles,
  };
}
