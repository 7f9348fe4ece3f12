// With `stopAt`, the right operand decides whether a use is a call or a `switch`. A conversion must
// leave the JavaScript as it was, so each call must stay a call, and each `switch` a `switch`.
import type { Document } from "../document/document.ts";
import { operandsOf } from "../parser/records.ts";
import { Inertness } from "../rewrite/inert.ts";
import { namesOf, type DeclaredOperator } from "../scope/operator.ts";
import { Resolver } from "../scope/resolve.ts";
import { isStandardDefault, likelyStop, readStop, stoppingCase } from "../scope/stop.ts";
import { quote } from "../text/problem.ts";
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

/** Says so if the function is a standard one, and a `switch` on `stopAt` would not do what it does. */
export function whyUnsuited(
  { bindings }: Document,
  operator: DeclaredOperator,
  stopAt: string | undefined,
): string | undefined {
  const { target, end } = operator.annotation;
  if (!stopAt || !isStandardDefault(target.value)) return undefined;
  // A module of the file's own may have the standard one's name.
  if (new Resolver(bindings).at(end, namesOf(operator)).lack !== "unbound") return undefined;
  const wanted = likelyStop(target.value);
  // Neither the variable's name nor the modules before the constructor matter.
  const [given, known] = [stopAt, wanted].map((text) =>
    stoppingCase(readStop(text)!, "v").split(".").at(-1),
  );
  if (given === known) return undefined;
  return `${quote(target.value)} needs the pattern ${quote(wanted)}, and not ${quote(stopAt)}.`;
}
