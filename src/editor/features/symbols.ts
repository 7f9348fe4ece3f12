// References to a symbol, and renaming it, within the scope of one annotation.
import type { TextEdit } from "vscode-languageserver";
import { Document } from "../../document/document.ts";
import { usesOf } from "../../document/targets.ts";
import { hasDeclared } from "../../parser/records.ts";
import { fitsForm } from "../../scope/annotation.ts";
import { escaped, symbolFault } from "../../scope/names.ts";
import { namesOf, placementOf, type DeclaredOperator } from "../../scope/operator.ts";
import { Failure } from "../../system/failure.ts";
import { applyEdits, replacement, toTextEdits } from "../../text/edits.ts";
import type { Range, Span } from "../../text/lines.ts";
import { quote } from "../../text/problem.ts";
import type { Target } from "./target.ts";

export const insideQuotes = ({ start, end }: Span): Span => ({ start: start + 1, end: end - 1 });

/** The strings in other annotations that name this operator, as in `sameAs: "⊕"`. */
const namingsOf = ({ operators }: Document, operator: DeclaredOperator): Span[] =>
  operators
    .filter(({ anchor }) => anchor === operator)
    .map(({ annotation }) => insideQuotes(placementOf(annotation)!));

export function symbolReferences(
  document: Document,
  { operator }: Target,
  withDeclaration: boolean,
): Range[] {
  const spans = [
    ...(withDeclaration ? [insideQuotes(operator.annotation.symbol)] : []),
    ...namingsOf(document, operator),
    ...usesOf(document, operator).map(({ link }) => link),
  ];
  return spans.toSorted((a, b) => a.start - b.start).map((span) => document.lines.range(span));
}

export const renameSubject = (
  { lines }: Document,
  target: Target,
): { range: Range; placeholder: string } => ({
  range: lines.range(target.use ? target : insideQuotes(target)),
  placeholder: target.isFunctionName ? namesOf(target.operator).at(-1)! : target.operator.symbol,
});

/** Throws a Failure that says why, where the new symbol cannot be used. */
export function renameSymbol(document: Document, { operator }: Target, symbol: string): TextEdit[] {
  const { source } = document;
  const fault = symbolFault(symbol);
  if (fault) throw new Failure(`${quote(symbol)} cannot be an operator: ${fault}.`);
  const { form } = operator.annotation;
  if (!fitsForm(symbol, form))
    throw new Failure(`${quote(symbol)} cannot be a ${form}, which must begin outside ASCII.`);
  if (document.problems.length > 0)
    throw new Failure("Mend this file's errors first: they may hide a use.");

  const strings = [insideQuotes(operator.annotation.symbol), ...namingsOf(document, operator)];
  const gap = (offset: number): string => (/\S/.test(source[offset] ?? "") ? " " : "");
  const wanted = grouping(document);
  // Spaces are added only if the new symbol would run into an operand that the old one touched.
  for (const isSpaced of [false, true]) {
    const edits = [
      ...strings.map((span) => replacement(span, escaped(symbol))),
      ...usesOf(document, operator).map(({ link }) =>
        replacement(link, isSpaced ? gap(link.start - 1) + symbol + gap(link.end) : symbol),
      ),
    ];
    const renamed = new Document(applyEdits(source, edits));
    if (renamed.problems.length === 0 && grouping(renamed) === wanted)
      return toTextEdits(document.lines, edits);
  }
  throw new Failure(
    `With ${quote(symbol)} this file would mean something else: it clashes with another operator or has another level.`,
  );
}

/** A summary of how every use is grouped, which does not depend on the symbols' lengths. */
function grouping({ uses, operators, chains }: Document): string {
  const spans = [...chains.filter(hasDeclared).flatMap(({ operands }) => operands), ...uses];
  const edges = spans.flatMap(({ start, end }) => [start, end]);
  const places = new Map(
    [...new Set(edges)].toSorted((a, b) => a - b).map((edge, index) => [edge, index]),
  );
  const declarations = new Map(operators.map((operator, index) => [operator, index]));
  return uses
    .map(
      (use) => `${declarations.get(use.operator)} ${places.get(use.start)} ${places.get(use.end)}`,
    )
    .join();
}
