// What an editor should offer, or keep quiet about, where an operator could stand.
import { Lexer } from "../lexer/lexer.ts";
import { KEYWORDS } from "../lexer/tokens.ts";
import type { Outline } from "../rewrite/outline.ts";
import { isConstructor, namesOf, operatorsAt, type DeclaredOperator } from "../scope/operator.ts";
import type { Layout } from "../syntax/layout.ts";
import { hasLeft, hasRight } from "../syntax/uses.ts";
import type { Range, Span } from "../text/lines.ts";

type TextEdit = { range: Range; newText: string };

/** An LSP completion item. */
export interface Completion {
  label: string;
  labelDetails: { description: string };
  kind: 24;
  detail: string;
  filterText: string;
  textEdit: TextEdit;
  additionalTextEdits?: TextEdit[];
}

/**
 * After an operand, where nothing else could stand. Undefined where operators have no say. The
 * outline must have been made with `layout`.
 */
export function completionsAt(
  { source, operators, uses, layout }: Outline,
  offset: number,
  rangeOf: (span: Span) => Range,
): Completion[] | undefined {
  const endsOperand = uses.some(
    ({ link, operator }) =>
      link.start < offset && offset <= link.end && !hasRight(operator.annotation.form),
  );
  if (endsOperand) return [];
  const inScope = operatorsAt(operators, offset).filter(({ annotation }) =>
    hasLeft(annotation.form),
  );
  if (inScope.length === 0) return undefined;
  const { afterOperands, afterPatterns } = layout!;
  const line = lineBefore(source, offset);

  // Editors ask after each `>`, `=` and `.`, and with a list open, Enter would insert a word.
  const isInSymbol = inScope.some(({ symbol }) =>
    Array.from({ length: symbol.length }, (_, index) => symbol.slice(0, index + 1)).some(
      (typed) =>
        line.endsWith(typed) &&
        afterOperands.has(offset - typed.length) &&
        (typed === symbol || !/^(\.|->|\w+)$/.test(typed)),
    ),
  );
  if (isInSymbol) return [];

  const [, gap, word = ""] = /\S([ \t]+)([a-zA-Z_][\w']*)?$/.exec(line) ?? [];
  if (!gap || KEYWORDS.has(word) || isInText(layout!, offset)) return undefined;
  const start = offset - word.length;
  const next = new Lexer(source, start).start;
  // Without a word, a pattern may still get the analysis's own suggestions.
  const inPattern = word !== "" && afterPatterns.has(next) && !afterOperands.has(next);
  const offered = afterOperands.has(next)
    ? inScope
    : inPattern
      ? inScope.filter(isConstructor)
      : [];
  if (offered.length === 0) return undefined;
  const closeGap = { range: rangeOf({ start: start - gap.length, end: start }), newText: "" };
  return offered.map((operator) => ({
    ...itemFor(operator, rangeOf({ start, end: offset })),
    ...(operator.annotation.form === "postfix" && { additionalTextEdits: [closeGap] }),
  }));
}

/** Prefixes and constants, whose function's name begins as the name being typed does. */
export function operandCompletionsAt(
  { source, operators, layout }: Outline,
  offset: number,
  rangeOf: (span: Span) => Range,
): Completion[] {
  const inScope = operatorsAt(operators, offset).filter(
    ({ annotation }) => !hasLeft(annotation.form),
  );
  if (inScope.length === 0) return [];
  const line = lineBefore(source, offset);
  const [word] = /[\w']*$/.exec(line)!;
  const start = offset - word.length;
  const isTaken = layout!.roles.some((span) => span.start <= start && start < span.end);
  if (
    isTaken ||
    isInText(layout!, offset) ||
    NO_OPERAND_FOLLOWS.test(line.slice(0, line.length - word.length))
  )
    return [];
  const next = new Lexer(source, offset).start;
  const inPattern = layout!.afterPatterns.has(next) && !layout!.afterOperands.has(next);
  return inScope
    .filter((operator) => !inPattern || isConstructor(operator))
    .filter((operator) => namesOf(operator).at(-1)!.toLowerCase().startsWith(word.toLowerCase()))
    .map((operator) => itemFor(operator, rangeOf({ start, end: offset })));
}

/** A field, a label, a tag, an attribute, a step of a pipe, or a name that is being bound. */
const NO_OPERAND_FOLLOWS = /(?:(?<![-+*/.])\.|[~#@%]|->\s*|\b(?:let|rec|and|as|external)\s+)$/;

const lineBefore = (source: string, offset: number): string =>
  source.slice(Math.max(source.lastIndexOf("\n", offset - 1) + 1, offset - 200), offset);

function isInText(layout: Layout, offset: number): boolean {
  const lastComment = layout.commentsIn({ start: 0, end: offset }).at(-1);
  if (lastComment && offset <= lastComment.end) return true;
  return [...layout.strings.values()].some(({ start, end }) => start < offset && offset < end);
}

function itemFor(operator: DeclaredOperator, range: Range): Completion {
  const { symbol, annotation } = operator;
  const name = namesOf(operator).at(-1)!;
  return {
    label: symbol,
    labelDetails: { description: annotation.target.value },
    kind: 24,
    detail: annotation.target.value,
    filterText: /^\w/.test(symbol) ? `${symbol} ${name}` : name,
    textEdit: { range, newText: symbol },
  };
}
