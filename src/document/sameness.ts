// Whether an edit keeps what a file means, as far as our own parser can tell. The editor relies on
// this alone, since it must answer at once. The commands also ask the compiler.
import type { Outline } from "../parser/records.ts";
import { annotationRemoval } from "../rewrite/calls.ts";
import { groupingOf } from "../scope/fixity.ts";
import { placementOf } from "../scope/operator.ts";
import type { DeclaredOperator, Literal } from "../scope/operator.ts";
import { replacement } from "../text/edits.ts";
import { itemOf } from "./annotations.ts";
import type { Document } from "./document.ts";

/** The twin without what an edit may add freely: spaces, and the empty lines of annotations. */
const essenceOf = ({ twin }: Document): string =>
  twin.code
    .replace(/[ \t\r\ufeff]+/g, "")
    .replace(/\n+/g, "\n")
    .trim();

/** Whether both have the same plain calls, and `after` has no more errors. */
export const hasSameTwin = (before: Document, after: Document): boolean =>
  after.problems.length <= before.problems.length && essenceOf(before) === essenceOf(after);

/** The file as it reads without the annotations of `operators`, with every offset kept. */
export function undeclaring(document: Document, operators: DeclaredOperator[]): Document {
  const edits = operators.flatMap((one) =>
    annotationRemoval(document.source, itemOf(document, one)),
  );
  return document.edited(
    edits.map((one) => replacement(one, one.text.padEnd(one.end - one.start))),
  );
}

/**
 * Another operator that groups as it does only because of `operators`, and the string in its
 * annotation that names one of them. A `sameAs: "++"` may mean the built-in, or a declared `++`.
 */
export function levelDependingOn(
  document: Document,
  operators: DeclaredOperator[],
): { operator: DeclaredOperator; anchor: Literal } | undefined {
  const dependents = document.operators.filter(
    (one) => operators.some((other) => other === one.anchor) && !operators.includes(one),
  );
  if (dependents.length === 0) return undefined;
  const others = undeclaring(document, operators).operators;
  const operator = dependents.find((one) => {
    const other = others.find(({ annotation }) => annotation.start === one.annotation.start);
    return !other || groupingOf(other) !== groupingOf(one);
  });
  return operator && { operator, anchor: placementOf(operator.annotation)! };
}

/** A weaker test, for edits that are meant to change the plain code: no operator comes or goes. */
export const hasSameUses = (before: Outline, after: Outline): boolean =>
  after.problems.length <= before.problems.length &&
  after.uses.length === before.uses.length &&
  after.operators.length === before.operators.length;
