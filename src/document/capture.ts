// How a new symbol could take over code that is valid without it.
import { isPlainCode, parse } from "../parser/parse.ts";
import type { Use } from "../parser/records.ts";
import { scopeKeyOf, type DeclaredOperator } from "../scope/operator.ts";
import { printAnnotation } from "../scope/options.ts";
import { isReplaceable } from "../scope/scope.ts";
import { remembered } from "../text/collections.ts";
import { insertion, type Edit } from "../text/edits.ts";
import { touches, type Span } from "../text/lines.ts";
import type { Document } from "./document.ts";
import { undeclaring } from "./sameness.ts";

const withoutSymbol = (document: Document, added: DeclaredOperator[], symbol: string): Document =>
  undeclaring(
    document,
    added.filter((one) => one.symbol === symbol),
  );

/** Whether a result of `withoutSymbol` parses. A `sameAs` may have lost its anchor, which is no fault. */
const isValid = ({ parseErrors }: Document): boolean =>
  parseErrors.every(({ code }) => code === "invalid-option");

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
      isAtRisk && !isReplaceable(symbol)
        ? withoutSymbol(document, added, operator.symbol)
        : undefined;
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
  const wasValid = validityIn(document, added);
  for (const operator of added) {
    const { symbol } = operator;
    const uses = document.uses.filter((use) => use.operator === operator);
    const isAllValid =
      uses.length > 0 && (isReplaceable(symbol) || isValid(withoutSymbol(document, added, symbol)));
    const captured = isAllValid ? uses[0] : uses.find(wasValid);
    if (captured) return captured;
  }
  return undefined;
}

/** In a file that needs the new symbols elsewhere, each use is tried with all the others masked. */
function validityIn(document: Document, added: DeclaredOperator[]): (use: Use) => boolean {
  const { source, operators } = document;
  const others = operators
    .filter((one) => added.every((other) => scopeKeyOf(other) !== scopeKeyOf(one)))
    .map(({ symbol, annotation: { form } }) => `${printAnnotation(symbol, "f", { form })};`)
    .join("");
  const unmasked = ({ start, end }: Span, link: Span): string =>
    document.mask.slice(start, link.start) +
    document.textOf(link) +
    document.mask.slice(link.end, end);
  const isWhole = remembered(isPlainCode);
  /** The top-level item that holds it, or else the file. */
  function contextOf(use: Use): Span {
    const before = ITEM_STARTS.map((word) => source.lastIndexOf(word, use.start));
    const after = ITEM_STARTS.map((word) => source.indexOf(word, use.end)).filter((at) => at >= 0);
    const item = { start: Math.max(0, ...before), end: Math.min(source.length, ...after) };
    return isWhole(document.mask.slice(item.start, item.end))
      ? item
      : { start: 0, end: source.length };
  }
  return (use) => {
    if (others === "" && /^\P{ASCII}/u.test(use.operator.symbol)) return false;
    // `a <+-b` is valid with the file's own `<+`. `{x:-1}` is valid only with its braces.
    if (parse(others + unmasked(use, use.link)).problems.length === 0) return true;
    return (
      /^\p{ASCII}/u.test(use.operator.symbol) && isPlainCode(unmasked(contextOf(use), use.link))
    );
  };
}

const ITEM_STARTS = ["\nlet ", "\nmodule ", "\ntype "];
