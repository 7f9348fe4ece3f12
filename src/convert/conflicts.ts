// How a new annotation could change the meaning of code that is already in the file.
import type { Document } from "../document/document.ts";
import { undeclaring } from "../document/meaning.ts";
import type { Use } from "../parser/records.ts";
import type { DeclaredOperator } from "../scope/operator.ts";
import { isReplaceable } from "../scope/scope.ts";
import { insertion, type Edit } from "../text/edits.ts";
import { touches } from "../text/lines.ts";

/** Whether a result of `undeclaring` parses. A `sameAs` may have lost its anchor, which is no fault. */
const isValid = ({ problems }: Document): boolean =>
  problems.every(({ code }) => code === "invalid-option");

/**
 * A `;` for each statement that a new symbol would join to the line above. For instance, a JSX
 * fragment at the start of a line would become a use of a new `<>`.
 */
export function statementSeparators(document: Document, added: DeclaredOperator[]): Edit[] {
  const { source } = document;
  const offsets = added.flatMap((operator) => {
    const { symbol, scope } = operator;
    const isAtRisk = source.split("\n").some((line) => line.trimStart().startsWith(symbol));
    const before =
      isAtRisk && !isReplaceable(symbol) ? undeclaring(document, [operator]) : undefined;
    if (!before || !isValid(before)) return [];
    const { statements, afterOperands } = before.layout;
    return [...statements]
      .filter((at) => touches(scope, at) && source.startsWith(symbol, at) && afterOperands.has(at))
      .map((at) => before.endOfCodeBefore(at));
  });
  return [...new Set(offsets)].map((offset) => insertion(offset, ";"));
}

/** A use of a new symbol that was valid code before: `a + b` for a new `+`, or `x<-1` for `<-`. */
export function capturedUse(document: Document, added: DeclaredOperator[]): Use | undefined {
  return added
    .flatMap((operator) => document.uses.find((use) => use.operator === operator) ?? [])
    .find(
      ({ operator }) =>
        isReplaceable(operator.symbol) || isValid(undeclaring(document, [operator])),
    );
}
