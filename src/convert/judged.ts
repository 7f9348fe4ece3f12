// Converts a whole file, and has the compiler confirm that the result is the same program.
import type { Document } from "../document/document.ts";
import type { Judge } from "../rescript/programs/judge.ts";
import { placementOf, type DeclaredOperator } from "../scope/operator.ts";
import { placeOf, type Lines } from "../text/lines.ts";
import { quote, unsafe } from "../text/problem.ts";
import type { Candidate } from "./candidates.ts";
import { asMeant, chooseCalls, withOperators, type KeptCall } from "./to-operators.ts";
import { withoutOperators } from "./to-plain.ts";

export interface Conversion {
  document: Document;
  /** The number of calls or uses that were converted. */
  count: number;
  /** The calls that were not converted, at their offsets before the conversion. */
  kept: KeptCall[];
}

const keepsProgram = async (judge: Judge, before: Document, after: Document): Promise<boolean> =>
  after.problems.length === 0 &&
  judge.isSameButForPipes({ path: before.path, before: before.twin.code, after: after.twin.code });

/** Converts calls to `operators`. If that changes the program, it bisects for the calls to keep. */
export async function addOperators(
  judge: Judge,
  before: Document,
  operators: DeclaredOperator[],
): Promise<Conversion> {
  const { chosen, kept } = chooseCalls(before, operators);
  let [document, taken]: [Document, Candidate[]] = [before, []];
  const take = async (some: Candidate[]): Promise<void> => {
    const all = [...taken, ...some];
    const after = withOperators(before, all);
    if (await keepsProgram(judge, asMeant(before, all), after)) [document, taken] = [after, all];
    else if (some.length === 1) kept.push({ start: some[0].call.start, reason: "unsafe" });
    else
      for (const half of [some.slice(0, some.length >> 1), some.slice(some.length >> 1)])
        await take(half);
  };
  if (chosen.length > 0) await take(chosen);
  return { document, count: taken.length, kept };
}

/** A line for each call that was kept because of the compiler's verdict. */
export function unsafeNotes(path: string, lines: Lines, kept: KeptCall[]): string {
  const message = "This call stays, since the compiler would read the operator differently here.";
  return kept
    .filter(({ reason }) => reason === "unsafe")
    .map(({ start }) => `${placeOf(path, lines.position(start))}: ${message}\n`)
    .join("");
}

/** Turns uses into pipes, or failing that calls. Throws a Refusal if both change the program. */
export async function removeOperators(
  judge: Judge,
  before: Document,
  operators: DeclaredOperator[],
  asCalls = false,
): Promise<Conversion> {
  checkLevelsRemain(before, operators);
  const count = before.uses.filter(({ operator }) => operators.includes(operator)).length;
  for (const writesCalls of asCalls ? [true] : [false, true]) {
    const document = withoutOperators(before, operators, writesCalls);
    if (await keepsProgram(judge, before, document)) return { document, count, kept: [] };
  }
  const [{ symbol, annotation }] = operators;
  const message = `Removing ${quote(symbol)} would change the program, so the file is left as it is.`;
  throw unsafe(annotation, message, "Replace its uses one at a time, in the editor.");
}

function checkLevelsRemain({ lines, operators }: Document, removed: DeclaredOperator[]): void {
  const dependent = operators.find(
    (one) => removed.some((other) => other === one.anchor) && !removed.includes(one),
  );
  const anchor = dependent && placementOf(dependent.annotation);
  if (!anchor) return;
  throw unsafe(
    anchor,
    `${quote(anchor.value)} cannot be removed: the annotation of ${quote(dependent.symbol)}, on line ` +
      `${lines.lineOf(dependent.annotation.start) + 1}, names its level. The file is left as it is.`,
    `Name another operator in place of ${quote(anchor.value)} there.`,
  );
}
