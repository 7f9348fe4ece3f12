// Completion of operators, and of the options in an annotation.
import type { CompletionItem } from "vscode-languageserver";
import type { Document } from "../../document/document.ts";
import { Lexer } from "../../lexer/lexer.ts";
import { KEYWORDS } from "../../lexer/tokens.ts";
import type { Layout } from "../../parser/layout.ts";
import { BUILT_IN_LEVELS } from "../../scope/levels.ts";
import { hasLeft, hasRight, isConstructor, namesOf, operatorsAt } from "../../scope/operator.ts";
import type { DeclaredOperator } from "../../scope/operator.ts";
import { isOptionName, OPTION_NAMES, OPTIONS } from "../../scope/options.ts";
import { touches, type Range } from "../../text/lines.ts";

/** LSP's kinds of completion item. */
const KINDS = { option: 10, value: 12, operator: 24 } as const;

/**
 * The complete list, where only an operator or an option can be written. An empty list suppresses
 * completion. Undefined means that ReScript's own completion applies.
 */
export const completionsAt = (document: Document, offset: number): CompletionItem[] | undefined =>
  optionsAt(document, offset) ?? operatorsAfterOperand(document, offset);

/** In an annotation's record: the options that it lacks, or the values of one. */
function optionsAt(document: Document, offset: number): CompletionItem[] | undefined {
  const item = document.annotations.find(({ start, end }) => start < offset && offset <= end);
  if (!item) return undefined;
  const words = item.tokens.filter(({ start }) => /[\w"]/.test(document.source[start]));
  const typed = words.find((word) => touches(word, offset)) ?? { start: offset, end: offset };
  const before = item.tokens
    .filter(({ end }) => end <= typed.start)
    .map((one) => document.textOf(one));
  if (!before.includes("{") || before.includes("}")) return undefined;
  const offer = (label: string, kind: keyof typeof KINDS, detail?: string): CompletionItem => ({
    label,
    kind: KINDS[kind],
    detail,
    textEdit: { range: document.lines.range(typed), newText: label },
  });
  const [name, last] = before.slice(-2);
  if (last === "{" || last === ",")
    return OPTION_NAMES.filter((one) => !before.includes(one)).map((one) =>
      offer(one, "option", OPTIONS[one].summary),
    );
  const takes = last === ":" && isOptionName(name) ? OPTIONS[name].takes : [];
  const declared = operatorsAt(document.operators, item.start).filter(
    ({ annotation }) => annotation.form === "infix",
  );
  const symbols = new Set([...declared.map(({ symbol }) => symbol), ...BUILT_IN_LEVELS.flat()]);
  return [...(takes === "operator" ? symbols : takes)].map((one) =>
    offer(JSON.stringify(one), "value"),
  );
}

function operatorsAfterOperand(document: Document, offset: number): CompletionItem[] | undefined {
  const { source, operators, uses, lines } = document;
  const endsOperand = uses.some(
    ({ link, operator }) =>
      link.start < offset && offset <= link.end && !hasRight(operator.annotation.form),
  );
  if (endsOperand) return [];
  const inScope = operatorsAt(operators, offset).filter(({ annotation }) =>
    hasLeft(annotation.form),
  );
  if (inScope.length === 0) return undefined;
  const { layout } = document;
  const { afterOperands, afterPatterns } = layout;
  const line = lineBefore(source, offset);

  // Offer nothing inside a half-typed symbol. With a list open, Enter would insert a word.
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
  if (!gap || KEYWORDS.has(word) || isInText(layout, offset)) return undefined;
  const start = offset - word.length;
  const next = new Lexer(source, start).start;
  // In a pattern with no word begun, leave the list to ReScript.
  const inPattern = word !== "" && afterPatterns.has(next) && !afterOperands.has(next);
  const offered = afterOperands.has(next)
    ? inScope
    : inPattern
      ? inScope.filter(isConstructor)
      : [];
  if (offered.length === 0) return undefined;
  const closeGap = { range: lines.range({ start: start - gap.length, end: start }), newText: "" };
  return offered.map((operator) => ({
    ...itemFor(operator, lines.range({ start, end: offset })),
    ...(operator.annotation.form === "postfix" && { additionalTextEdits: [closeGap] }),
  }));
}

/** The prefixes and constants whose function's name starts with the typed word: `sq` offers `√`. */
export function operandCompletionsAt(document: Document, offset: number): CompletionItem[] {
  const { source, operators, lines } = document;
  const inScope = operatorsAt(operators, offset).filter(
    ({ annotation }) => !hasLeft(annotation.form),
  );
  if (inScope.length === 0) return [];
  const line = lineBefore(source, offset);
  const [word] = /[\w']*$/.exec(line)!;
  const start = offset - word.length;
  const { layout } = document;
  const isTaken = layout.roles.some((span) => span.start <= start && start < span.end);
  const isName = NO_OPERAND_FOLLOWS.test(line.slice(0, line.length - word.length));
  if (isTaken || isName || isInText(layout, offset)) return [];
  const next = new Lexer(source, offset).start;
  const inPattern = layout.afterPatterns.has(next) && !layout.afterOperands.has(next);
  return inScope
    .filter((operator) => !inPattern || isConstructor(operator))
    .filter((operator) => namesOf(operator).at(-1)!.toLowerCase().startsWith(word.toLowerCase()))
    .map((operator) => itemFor(operator, lines.range({ start, end: offset })));
}

/** Matches what comes before a field, label, tag, attribute, piped function or bound name. */
const NO_OPERAND_FOLLOWS = /(?:(?<![-+*/.])\.|[~#@%]|->\s*|\b(?:let|rec|and|as|external)\s+)$/;

const lineBefore = (source: string, offset: number): string =>
  source.slice(Math.max(source.lastIndexOf("\n", offset - 1) + 1, offset - 200), offset);

function isInText(layout: Layout, offset: number): boolean {
  const lastComment = layout.commentsIn({ start: 0, end: offset }).at(-1);
  if (lastComment && offset <= lastComment.end) return true;
  return [...layout.strings.values()].some(({ start, end }) => start < offset && offset < end);
}

function itemFor(operator: DeclaredOperator, range: Range): CompletionItem {
  const { symbol, annotation } = operator;
  const name = namesOf(operator).at(-1)!;
  return {
    label: symbol,
    labelDetails: { description: annotation.target.value },
    kind: KINDS.operator,
    detail: annotation.target.value,
    filterText: /^\w/.test(symbol) ? `${symbol} ${name}` : name,
    textEdit: { range, newText: symbol },
  };
}
