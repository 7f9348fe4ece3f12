// Carries out `@@infix.add` and `@@infix.remove`, which ask the formatter to convert a file.
import { capturedUse, statementSeparators } from "../document/capture.ts";
import type { Document } from "../document/document.ts";
import type { Use } from "../parser/records.ts";
import type { Judge } from "../rescript/programs/judge.ts";
import type { DeclaredOperator } from "../scope/operator.ts";
import { removal } from "../text/edits.ts";
import { quote, unsafe, type Refusal } from "../text/problem.ts";
import { convertCalls, refuseIfLevelDepends, removeOperators, unsafeNotes } from "./judged.ts";
import type { Demand } from "./judged.ts";
import { chooseCalls } from "./to-operators.ts";

const instructed = ({ operators }: Document, value: "add" | "remove"): DeclaredOperator[] =>
  operators.filter(({ annotation }) => annotation.instruction?.value === value);

/** Puts `;` before statements that begin like a new symbol, or `diagnose` would report them. */
export const withStatementsSeparated = (document: Document): Document =>
  document.edited(statementSeparators(document, instructed(document, "add")));

/** Gives the same Document if it has no instruction. `notes` list the calls that had to stay. */
export async function carryOutInstructions(
  judge: Judge,
  before: Document,
  isAcceptable?: Demand,
): Promise<{ document: Document; notes: string }> {
  const captured = capturedUse(before, instructed(before, "add"));
  if (captured) throw captureRefusal(before, captured);
  refuseIfLevelDepends(before, instructed(before, "add"), "added");
  // Removing comes first, so that one run can take a function from one symbol to another.
  const going = instructed(before, "remove");
  const rest = going.length > 0 ? (await removeOperators(judge, before, going)).document : before;
  const coming = instructed(rest, "add");
  if (coming.length === 0) return { document: rest, notes: "" };
  const { document, kept } = await convertCalls(
    judge,
    rest,
    chooseCalls(rest, coming),
    isAcceptable,
  );
  const done = instructed(document, "add").flatMap(
    ({ annotation }) => annotation.instruction ?? [],
  );
  const notes = unsafeNotes(rest.path, rest.lines, kept);
  return { document: document.edited(done.map(removal)), notes };
}

const captureRefusal = ({ lines }: Document, { operator, link }: Use): Refusal =>
  unsafe(
    link,
    `The \`@@infix.add\` on line ${lines.lineOf(operator.annotation.start) + 1} replaces ` +
      `${quote(operator.symbol)}, so this use would come to call ` +
      `${quote(operator.annotation.target.value)}. The file is left as it is.`,
    "Choose another symbol, or move the annotation below this use or into a module without any. " +
      "If this use is meant to call the function, write it as a call for now.",
  );
