// Carries out `@@infix.add` and `@@infix.remove`, for the formatter.
import type { Judge } from "../rescript/same-program.ts";
import { layOut, type Outline } from "../rewrite/outline.ts";
import type { DeclaredOperator } from "../scope/operator.ts";
import { applyEdits, removal } from "../text/edits.ts";
import { Lines } from "../text/lines.ts";
import type { Problem } from "../text/problem.ts";
import { addOperators, removeOperators } from "./checked.ts";
import { capturedUse, captureProblem, keepStatements } from "./hazards.ts";
import type { Left } from "./to-operators.ts";

const instructed = ({ operators }: Outline, value: "add" | "remove"): DeclaredOperator[] =>
  operators.filter(({ annotation }) => annotation.instruction?.value === value);

/** The file with what its `@@infix.add` must not take over kept apart. */
export const prepared = (outline: Outline): Outline =>
  keepStatements(outline, instructed(outline, "add"));

/** Gives the same outline back where there is nothing to do. `notes` name the calls that had to stay. */
export async function carryOut(
  judge: Judge,
  path: string,
  before: Outline,
): Promise<{ outline: Outline; notes: string } | Problem> {
  const captured = capturedUse(before, instructed(before, "add"));
  if (captured) return captureProblem(before, captured);
  // Removing comes first, so that one run can take a function from one symbol to another.
  const going = instructed(before, "remove");
  const removed =
    going.length > 0 ? await removeOperators(judge, path, before, going) : { outline: before };
  if ("code" in removed) return removed;
  const coming = instructed(removed.outline, "add");
  if (coming.length === 0) return { outline: removed.outline, notes: "" };
  const { outline, left } = await addOperators(judge, path, removed.outline, coming);
  const notes = unsafeNotes(path, new Lines(removed.outline.source), left);
  const edits = instructed(outline, "add").map(({ annotation }) =>
    removal(annotation.instruction!),
  );
  return { outline: layOut(applyEdits(outline.source, edits)), notes };
}

/** A line for each call that the compiler made us leave. */
export function unsafeNotes(path: string, lines: Pick<Lines, "position">, left: Left[]): string {
  const message = "This call stays, since the compiler would read the operator differently here.";
  return left
    .filter(({ reason }) => reason === "unsafe")
    .map(({ start }) => `${placeOf(path, lines, start)}: ${message}\n`)
    .join("");
}

export function placeOf(path: string, lines: Pick<Lines, "position">, offset: number): string {
  const { line, character } = lines.position(offset);
  return `${path}:${line + 1}:${character + 1}`;
}
