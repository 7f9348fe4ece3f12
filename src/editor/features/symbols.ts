// References to a symbol, and renaming it, within the scope of one annotation.
import type { TextEdit } from "vscode-languageserver";
import { changeCall } from "../../diagnostics/disagreements.ts";
import { Document } from "../../document/document.ts";
import { lackingMark, markEdit } from "../../document/mark.ts";
import { hasSameTwin } from "../../document/meaning.ts";
import { insideQuotes, namingsOf, usesOf } from "../../document/targets.ts";
import { Neighbourhood } from "../../project/neighbourhood.ts";
import { fitsForm } from "../../scope/annotation.ts";
import { escaped, symbolFault } from "../../scope/names.ts";
import { namesOf } from "../../scope/operator.ts";
import { Failure } from "../../system/failure.ts";
import { applyEdits, replacement, toTextEdits } from "../../text/edits.ts";
import type { Range } from "../../text/lines.ts";
import { counted, quote } from "../../text/problem.ts";
import { shellQuote } from "../../text/shell.ts";
import type { Target } from "./target.ts";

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
  // Spaces are added only if the new symbol would run into an operand that the old one touched.
  for (const isSpaced of [false, true]) {
    const edits = [
      ...strings.map((span) => replacement(span, escaped(symbol))),
      ...usesOf(document, operator).map(({ link }) =>
        replacement(link, isSpaced ? gap(link.start - 1) + symbol + gap(link.end) : symbol),
      ),
    ];
    const renamed = new Document(applyEdits(source, edits));
    if (!hasSameTwin(document, renamed)) continue;
    const own = renamed.operators[document.operators.indexOf(operator)];
    const mark = lackingMark(renamed).includes(own) ? [markEdit(operator.annotation)] : [];
    return toTextEdits(document.lines, [...edits, ...mark]);
  }
  throw new Failure(
    `With ${quote(symbol)} this file would mean something else: it clashes with another operator or a keyword, or has another level.`,
  );
}

/** What to tell a user who renames a symbol that other files have for the same function. */
export function noticeOfOthers(
  document: Document,
  { operator }: Target,
  symbol: string,
): string | undefined {
  if (!document.path) return undefined;
  const { survey, others, moduleName } = new Neighbourhood().of(document.path);
  const own = survey().findings({ moduleName, source: document.source })[
    document.operators.indexOf(operator)
  ];
  const meanings =
    survey()
      .meanings((one) => one === operator.symbol, others())
      .get(operator.symbol) ?? [];
  const { size } = new Set(
    meanings.flat().flatMap(({ target, module }) => (target === own?.target ? module : [])),
  );
  if (size === 0) return undefined;
  const only =
    new Set(meanings.flat().map(({ target }) => target)).size > 1
      ? ` --function=${shellQuote(own.target)}`
      : "";
  const call = changeCall(operator.symbol, `--symbol=${shellQuote(symbol)}${only}`);
  return `${counted(size, "other file")} ${size === 1 ? "uses" : "use"} ${quote(operator.symbol)} too. To rename it in all files, run \`${call}\`.`;
}
