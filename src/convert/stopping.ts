// With `stopAt`, the right operand decides whether a use is a call or a `switch`. A conversion must
// leave the JavaScript as it was, so each call must stay a call, and each `switch` a `switch`.
import type { Document } from "../document/document.ts";
import { operandsOf } from "../parser/records.ts";
import { Inertness } from "../rewrite/inert.ts";
import type { Candidate } from "./candidates.ts";

/** The candidates that would change from the one to the other, if all the rest were converted. */
export function changingKind(document: Document, candidates: Candidate[]): Set<Candidate> {
  const changing = new Set<Candidate>();
  if (!candidates.some(({ operator }) => operator.annotation.options.stopAt)) return changing;
  const inertness = new Inertness(document);
  const innerFirst = [
    ...document.uses.filter(({ isPattern }) => !isPattern),
    ...candidates.filter(({ call }) => !call.isPattern),
  ].sort((a, b) => a.end - b.end || b.start - a.start);
  for (const one of innerFirst) {
    if (!("call" in one)) inertness.add(one, operandsOf(one));
    else if (
      one.operator.annotation.options.stopAt &&
      inertness.holdsFor(one.operands[1], one.operator) === (one.cases !== undefined)
    )
      changing.add(one);
    else inertness.add(one, one.operands);
  }
  return changing;
}
