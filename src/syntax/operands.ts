// Which operands need parentheses beside an operator. The findings must have been made with `layout`.
import type { Span } from "../text/lines.ts";
import type { Findings } from "./findings.ts";
import { endOfCodeBefore, startOfCodeAfter } from "./reflow.ts";

export const isGroup = ({ layout }: Findings, { start, end }: Span): boolean =>
  layout!.groups.get(start)?.end === end;

export const isBraced = ({ layout }: Findings, { start, end }: Span): boolean =>
  layout!.braces.get(start)?.end === end;

export const hasPrefix = ({ source }: Findings, { start }: Span): boolean =>
  /^(await\b|lazy\b|@|\/\*\*)/.test(source.slice(start, start + 6));

/** Whether, without parentheses, the operand could take in what follows it. */
export function isOpenEnded(outline: Findings, operand: Span): boolean {
  const inner = outline.layout!.unwrap(operand);
  return (
    hasPrefix(outline, inner) ||
    (outline.layout!.innermostStarts.get(inner.end) ?? -1) > inner.start
  );
}

/** Whether it needs parentheses beside a prefix or a postfix. */
export function isCompound(findings: Findings, operand: Span): boolean {
  const { start, end } = findings.layout!.unwrap(operand);
  const hasSign = /^([-+!~]|(if|switch|try|for|while)\b)/.test(
    findings.source.slice(start, start + 7),
  );
  const isPartOfChain = findings.chains.some(
    (chain) =>
      chain.start <= start &&
      end <= chain.end &&
      chain.links.some((link) => start < link.start && link.end < end),
  );
  const hasPlaceholder = findings.placeholders.some((one) => start <= one.start && one.end <= end);
  return hasSign || hasPlaceholder || isPartOfChain || isOpenEnded(findings, operand);
}

export function isTernary(findings: Findings, operand: Span): boolean {
  const { start, end } = findings.layout!.unwrap(operand);
  const last = findings.layout!.innermostStarts.get(end) ?? -1;
  return last > start && findings.source[endOfCodeBefore(findings, last) - 1] === ":";
}

/** The parentheses that make up the whole of `span`, one by one. */
export function parenthesesAround(findings: Findings, span: Span): Span[] {
  if (!isGroup(findings, span)) return [];
  const { start, end, inner } = findings.layout!.groups.get(span.start)!;
  return [
    { start, end: start + 1 },
    { start: end - 1, end },
    ...parenthesesAround(findings, inner),
  ];
}

/** The code in a pair of brackets, without any further parentheses or braces around all of it. */
export function codeInside(findings: Findings, { start, end }: Span): Span {
  const inner = findings.layout!.unwrap({
    start: startOfCodeAfter(findings, start + 1),
    end: endOfCodeBefore(findings, end - 1),
  });
  return isBraced(findings, inner) ? codeInside(findings, inner) : inner;
}
