// Facts about an operand that decide whether it needs parentheses beside an operator.
import { bracketsOf } from "../text/edits.ts";
import { contains, type Span } from "../text/lines.ts";
import type { Document } from "./document.ts";

/** Whether it begins with `await`, `lazy`, an attribute or a doc comment. */
export const hasPrefix = ({ source }: Document, { start }: Span): boolean =>
  /^(await\b|lazy\b|@|\/\*\*)/.test(source.slice(start, start + 6));

/** Whether it would swallow what follows it if it had no parentheses, as `x => x` would. */
export function isOpenEnded(document: Document, operand: Span): boolean {
  const inner = document.layout.unwrap(operand);
  return (
    hasPrefix(document, inner) ||
    (document.layout.innermostStarts.get(inner.end) ?? -1) > inner.start
  );
}

/** Whether it needs parentheses beside a prefix or a postfix. */
export function isCompound(document: Document, operand: Span): boolean {
  const { start, end } = document.layout.unwrap(operand);
  const hasSign = /^([-+!~]|(if|switch|try|for|while)\b)/.test(
    document.source.slice(start, start + 7),
  );
  const inner = { start, end };
  const isPartOfChain = document.chains.some(
    (chain) =>
      contains(chain, inner) && chain.links.some((link) => start < link.start && link.end < end),
  );
  const hasPlaceholder = document.placeholders.some((one) => contains(inner, one));
  return hasSign || hasPlaceholder || isPartOfChain || isOpenEnded(document, operand);
}

export function isTernary(document: Document, operand: Span): boolean {
  const { start, end } = document.layout.unwrap(operand);
  const last = document.layout.innermostStarts.get(end) ?? -1;
  return last > start && document.source[document.endOfCodeBefore(last) - 1] === ":";
}

/** The span of each outer `(` and `)` of `span` itself: four for `((a))`, none for `(a) + (b)`. */
export function outerParentheses(document: Document, span: Span): Span[] {
  const { layout } = document;
  if (!layout.isGroup(span)) return [];
  return [...bracketsOf(span), ...outerParentheses(document, layout.groups.get(span.start)!.inner)];
}

/** The code in a pair of brackets, without any further parentheses or braces around all of it. */
export function codeInside(document: Document, { start, end }: Span): Span {
  const inner = document.layout.unwrap({
    start: document.startOfCodeAfter(start + 1),
    end: document.endOfCodeBefore(end - 1),
  });
  return document.layout.isBraced(inner) ? codeInside(document, inner) : inner;
}
