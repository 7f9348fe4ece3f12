// Hints for the compiler's type errors. The compiler sees only plain calls, so it cannot say that
// an operator or one of its options is the cause.
import type { Outline, Use } from "../parser/records.ts";
import { isReplaceable } from "../scope/scope.ts";
import { contains, isSameSpan, type Span } from "../text/lines.ts";
import { quote } from "../text/problem.ts";

/** What one of the compiler's messages complains of. */
export type Complaint = "unbound-value" | "await-outside-async" | "wrong-type" | "wants-thunk";

export const useWithSymbolAt = ({ uses }: Outline, span: Span): Use | undefined =>
  uses.find(({ link }) => isSameSpan(link, span));

/** A hint if an operator explains the compiler's message, which points at `span`. */
export function typeHint(outline: Outline, complaint: Complaint, span: Span): string | undefined {
  if (complaint === "unbound-value") {
    // As in `let add = (a, b) => a + b`, below the annotation that makes `+` call `add`.
    const symbol = useWithSymbolAt(outline, span)?.operator.symbol ?? "";
    if (!isReplaceable(symbol)) return undefined;
    return `${quote(symbol)} is replaced here. To use ReScript's own, move its \`@@infix\` further down.`;
  }
  const { source, uses } = outline;
  const isAwait = complaint === "await-outside-async";
  const isWhole = (start: number, end: number): boolean =>
    !/[^\s(){}]/.test(source.slice(start, span.start) + source.slice(span.end, end));
  const use = uses.find(
    ({ rightStart, end, operator }) =>
      contains({ start: rightStart, end }, span) &&
      (isAwait ? operator.annotation.options.lazyRight : isWhole(rightStart, end)),
  );
  if (use?.operator.annotation.form !== "infix") return undefined;
  const symbol = quote(use.operator.symbol);
  if (use.operator.annotation.options.lazyRight) {
    const result = isAwait ? ", which is not async" : "";
    return `${symbol} has \`lazyRight\`, which wraps this operand in a function, \`() => …\`${result}.`;
  }
  if (complaint !== "wants-thunk") return undefined;
  return `To pass this operand as a function, add \`lazyRight: true\` to the options of ${symbol}.`;
}
