// References to a symbol, and renaming it, within the scope of one annotation.
import { outlineOf, type Outline } from "../rewrite/outline.ts";
import { escaped, symbolFault } from "../scope/names.ts";
import type { DeclaredOperator } from "../scope/operator.ts";
import { applyEdits, replacement, type Edit } from "../text/edits.ts";
import type { Span } from "../text/lines.ts";
import { quote } from "../text/problem.ts";
import { usesOf } from "./target.ts";

export const insideQuotes = ({ start, end }: Span): Span => ({ start: start + 1, end: end - 1 });

/** Where other annotations measure their level from this operator. */
const mentionsOf = ({ operators }: Outline, operator: DeclaredOperator): Span[] =>
  operators
    .filter(({ anchor }) => anchor === operator)
    .map(({ annotation }) => insideQuotes(annotation.placement!.anchor));

export function symbolReferences(
  outline: Outline,
  operator: DeclaredOperator,
  withDeclaration: boolean,
): Span[] {
  return [
    ...(withDeclaration ? [insideQuotes(operator.annotation.symbol)] : []),
    ...mentionsOf(outline, operator),
    ...usesOf(outline, operator).map(({ link }) => link),
  ].toSorted((a, b) => a.start - b.start);
}

export function renameSymbol(
  outline: Outline,
  operator: DeclaredOperator,
  symbol: string,
): { edits: Edit[] } | { refusal: string } {
  const { source } = outline;
  const fault = symbolFault(symbol);
  if (fault) return { refusal: `${quote(symbol)} cannot be an operator: ${fault}.` };
  const { form } = operator.annotation;
  if (form !== "infix" && /^\p{ASCII}/u.test(symbol))
    return { refusal: `${quote(symbol)} cannot be a ${form}, which must begin outside ASCII.` };
  if (outline.problems.length > 0)
    return { refusal: "Mend this file's errors first: they may hide a use." };

  const strings = [insideQuotes(operator.annotation.symbol), ...mentionsOf(outline, operator)];
  const gap = (offset: number): string => (/\S/.test(source[offset] ?? "") ? " " : "");
  // Read again, since an outline with a layout also has the chains of built-ins.
  const wanted = grouping(outlineOf(source));
  // Spaces are added only if the new symbol would run into an operand that the old one touched.
  for (const isSpaced of [false, true]) {
    const edits = [
      ...strings.map((span) => replacement(span, escaped(symbol))),
      ...usesOf(outline, operator).map(({ link }) =>
        replacement(link, isSpaced ? gap(link.start - 1) + symbol + gap(link.end) : symbol),
      ),
    ];
    const renamed = outlineOf(applyEdits(source, edits));
    if (renamed.problems.length === 0 && grouping(renamed) === wanted) return { edits };
  }
  return {
    refusal: `With ${quote(symbol)} this file would mean something else: it clashes with another operator or has another level.`,
  };
}

/** Every use, by its declaration and by where it and its operands stand among the others. */
function grouping({ uses, operators, chains }: Outline): string {
  const spans = [...chains.flatMap(({ operands }) => operands), ...uses];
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
