// References to a symbol, and renaming it, within the scope of one annotation.
import type { TextEdit } from "vscode-languageserver";
import { restate } from "../../convert/change.ts";
import type { Document } from "../../document/document.ts";
import { lackingMark, markEdit } from "../../document/mark.ts";
import { hasSameTwin } from "../../document/sameness.ts";
import { insideQuotes, namingsOf, usesOf } from "../../document/targets.ts";
import { fitsForm } from "../../scope/annotation.ts";
import { symbolFault } from "../../scope/names.ts";
import { namesOf } from "../../scope/operator.ts";
import { Failure } from "../../system/failure.ts";
import { toTextEdits } from "../../text/edits.ts";
import type { Range } from "../../text/lines.ts";
import { quote, Refusal } from "../../text/problem.ts";
import type { Occurrence } from "./occurrence.ts";

export function symbolReferences(
  document: Document,
  { operator }: Occurrence,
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
  occurrence: Occurrence,
): { range: Range; placeholder: string } => ({
  range: lines.range(occurrence.use ? occurrence : insideQuotes(occurrence)),
  placeholder: occurrence.isFunctionName
    ? namesOf(occurrence.operator).at(-1)!
    : occurrence.operator.symbol,
});

/** It is `change --symbol` for one annotation. Throws a Failure that says why, where the new symbol cannot be used. */
export function renameSymbol(
  document: Document,
  { operator }: Occurrence,
  symbol: string,
): TextEdit[] {
  const fault = symbolFault(symbol);
  if (fault) throw new Failure(`${quote(symbol)} cannot be an operator: ${fault}.`);
  const { form } = operator.annotation;
  if (!fitsForm(symbol, form))
    throw new Failure(`${quote(symbol)} cannot be a ${form}, which must begin outside ASCII.`);
  if (document.problems.length > 0)
    throw new Failure("Mend this file's errors first: they may hide a use.");

  try {
    // Spaces are added only if the new symbol would run into an operand that the old one touched.
    for (const addsSpaces of [false, true]) {
      const { edits, restated } = restate(
        document,
        [operator],
        { symbol, options: {} },
        addsSpaces,
      );
      if (!hasSameTwin(document, restated)) continue;
      const own = restated.operators[document.operators.indexOf(operator)];
      const mark = lackingMark(restated).includes(own) ? [markEdit(operator.annotation)] : [];
      return toTextEdits(document.lines, [...edits, ...mark]);
    }
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
  throw new Failure(
    `With ${quote(symbol)} this file would mean something else: it clashes with another operator or a keyword, or has another level.`,
  );
}
