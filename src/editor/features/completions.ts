// Completion of operators: the file's own, and other files' together with their annotations.
import type { CompletionItem } from "vscode-languageserver";
import { declare, isObstacle, type Offers } from "../../document/declare.ts";
import type { Document } from "../../document/document.ts";
import { Lexer } from "../../lexer/lexer.ts";
import { KEYWORDS } from "../../lexer/tokens.ts";
import type { Layout } from "../../parser/layout.ts";
import { hasLeft, hasRight, isConstructor, namesOf, operatorsAt } from "../../scope/operator.ts";
import type { DeclaredOperator } from "../../scope/operator.ts";
import { removal, toTextEdits, type Edit } from "../../text/edits.ts";
import type { Span } from "../../text/lines.ts";
import { annotationNameAt, ownFunctionsAt, optionsAt } from "./in-annotation.ts";
import { KINDS, withNamesFirst } from "./names.ts";

/**
 * The complete list, where only an operator or an option can be written. An empty list suppresses
 * completion. Undefined means that ReScript's own completion applies.
 */
export const completionsAt = (
  document: Document,
  offset: number,
  offers?: Offers,
): CompletionItem[] | undefined =>
  optionsAt(document, offset) ?? operatorsAfterOperand(document, offset, offers);

/** Every item for an editor that has no compiler to ask. */
export const completionsWithoutCompiler = (
  document: Document,
  offset: number,
  offers?: Offers,
): CompletionItem[] =>
  ownFunctionsAt(document, offset) ??
  completionsAt(document, offset, offers) ?? [
    ...annotationNameAt(document, offset),
    ...withNamesFirst(document, offset, operandCompletionsAt(document, offset, offers)),
  ];

interface Available {
  operator: DeclaredOperator;
  /** Its function, as this file names it. */
  target: string;
  /** Inserts the annotations, for an operator that the file lacks. */
  declaring?: Edit;
}

/** The operators for the word at `start` that pass `fits`, and then the offered ones that can be added safely. */
function available(
  document: Document,
  start: number,
  offers: Offers | undefined,
  fits: (operator: DeclaredOperator) => boolean,
): Available[] {
  const own = operatorsAt(document.operators, start).filter(fits);
  const isNew = (symbol: string): boolean =>
    document.operators.every((one) => one.symbol !== symbol);
  const offered = (offers?.(isNew) ?? []).flatMap(({ operator, forUsesAt }) => {
    if (!fits(operator)) return [];
    // An infix symbol is read inside the function that its left operand ends.
    const here = hasLeft(operator.annotation.form) ? document.endOfCodeBefore(start) - 1 : start;
    // Wherever the file has the symbol already, that may be a use too.
    const elsewhere = offsetsOf(operator.symbol, document.source);
    const statement = forUsesAt(document, [here, ...elsewhere]);
    const declaring = statement && declare(document, [statement], start);
    if (!declaring || isObstacle(declaring)) return [];
    const [edit, ...separators] = declaring.edits;
    return separators.length === 0 && edit.start <= start
      ? [{ operator, target: statement.target, declaring: edit }]
      : [];
  });
  return [
    ...own.map((operator) => ({ operator, target: operator.annotation.target.value })),
    ...offered,
  ];
}

function* offsetsOf(symbol: string, source: string): Generator<number> {
  for (let at = source.indexOf(symbol); at >= 0; at = source.indexOf(symbol, at + 1)) yield at;
}

function operatorsAfterOperand(
  document: Document,
  offset: number,
  offers?: Offers,
): CompletionItem[] | undefined {
  const { source, operators, uses } = document;
  const endsOperand = uses.some(
    ({ link, operator }) =>
      link.start < offset && offset <= link.end && !hasRight(operator.annotation.form),
  );
  if (endsOperand) return [];
  const inScope = operatorsAt(operators, offset).filter(({ annotation }) =>
    hasLeft(annotation.form),
  );
  if (inScope.length === 0 && !offers) return undefined;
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
  if (!afterOperands.has(next) && !inPattern) return undefined;
  const fits = (one: DeclaredOperator): boolean =>
    hasLeft(one.annotation.form) && (!inPattern || isConstructor(one));
  const offered = available(document, start, offers, fits);
  if (offered.length === 0) return undefined;
  const closeGap = removal({ start: start - gap.length, end: start });
  return offered.map((one) =>
    itemFor(
      document,
      one,
      { start, end: offset },
      one.operator.annotation.form === "postfix" ? [closeGap] : [],
    ),
  );
}

/** The prefixes and constants whose function's name starts with the typed word: `sq` offers `√`. */
export function operandCompletionsAt(
  document: Document,
  offset: number,
  offers?: Offers,
): CompletionItem[] {
  const { source, operators } = document;
  if (!offers && operators.every(({ annotation }) => hasLeft(annotation.form))) return [];
  const line = lineBefore(source, offset);
  const [word] = /[\w']*$/.exec(line)!;
  const start = offset - word.length;
  const { layout } = document;
  const isTaken = layout.roles.some((span) => span.start <= start && start < span.end);
  const isName = NO_OPERAND_FOLLOWS.test(line.slice(0, line.length - word.length));
  if (isTaken || isName || isInText(layout, offset)) return [];
  const next = new Lexer(source, offset).start;
  const inPattern = layout.afterPatterns.has(next) && !layout.afterOperands.has(next);
  const isNameLike = word !== "" && !KEYWORDS.has(word);
  if (isNameLike && !inPattern && isOtherWord(document, start, next)) return [];
  const fits = (one: DeclaredOperator): boolean =>
    !hasLeft(one.annotation.form) &&
    (!inPattern || isConstructor(one)) &&
    namesOf(one).at(-1)!.toLowerCase().startsWith(word.toLowerCase());
  return available(document, start, word ? offers : undefined, fits).map((one) =>
    itemFor(document, one, { start, end: offset }),
  );
}

/**
 * Whether the word at `start` is known to be no operand, as the `S` of `type t = N | S` is not. After an
 * error, or with one at the `next` token, the parser may have misread it.
 */
const isOtherWord = ({ layout, parseErrors }: Document, start: number, next: number): boolean =>
  parseErrors.every((error) => error.start > next) &&
  !layout.calls.has(start) &&
  ![...layout.atoms, ...layout.names].some((one) => one.start === start);

/** Matches what comes before a field, label, tag, attribute, piped function or bound name. */
const NO_OPERAND_FOLLOWS = /(?:(?<![-+*/.])\.|[~#@%]|->\s*|\b(?:let|rec|and|as|external)\s+)$/;

const lineBefore = (source: string, offset: number): string =>
  source.slice(Math.max(source.lastIndexOf("\n", offset - 1) + 1, offset - 200), offset);

function isInText(layout: Layout, offset: number): boolean {
  const lastComment = layout.commentsIn({ start: 0, end: offset }).at(-1);
  if (lastComment && offset <= lastComment.end) return true;
  return [...layout.strings.values()].some(({ start, end }) => start < offset && offset < end);
}

function itemFor(
  { lines }: Document,
  { operator, target, declaring }: Available,
  typed: Span,
  others: Edit[] = [],
): CompletionItem {
  const { symbol } = operator;
  const name = namesOf(operator).at(-1)!;
  // Two edits at one place could be applied in either order, so there they become one.
  const isJoined = declaring?.start === typed.start;
  const additional = toTextEdits(lines, declaring && !isJoined ? [declaring, ...others] : others);
  return {
    label: symbol,
    labelDetails: { description: target },
    kind: KINDS.operator,
    detail: target + (declaring ? ", and adds its annotation" : ""),
    filterText: /^\w/.test(symbol) ? `${symbol} ${name}` : name,
    textEdit: { range: lines.range(typed), newText: (isJoined ? declaring.text : "") + symbol },
    ...(additional.length > 0 && { additionalTextEdits: additional }),
  };
}
