// Operators are per file, so the commonest mistake is to use one that only another file declares.
import { outlineOf, layOut, type Outline } from "../rewrite/outline.ts";
import { escaped } from "../scope/names.ts";
import { isDeclared, operatorsAt, type DeclaredOperator, type Form } from "../scope/operator.ts";
import { isReplaceable } from "../scope/scope.ts";
import { recognise } from "../syntax/recognise.ts";
import { insertion, type Edit } from "../text/edits.ts";
import { Lines, type Range, type Span } from "../text/lines.ts";
import { problem, quote, type Problem } from "../text/problem.ts";
import { meaningsIn, type Meaning, type SourceModule } from "./declarations.ts";

/** Without fixes, no file declares the symbol. The first is for the function most used. */
export interface Forgotten extends Problem {
  fixes?: { title: string; edits: Edit[] }[];
}

/** `others` is called only for a file with errors. */
export function findForgotten(
  file: SourceModule,
  others: () => SourceModule[],
  rejected?: Range[],
): Forgotten[] {
  const { source } = file;
  const own = recognise(source);
  const lines = new Lines(source);
  const faults = [...(rejected ?? []), ...own.problems.map((found) => lines.range(found))];
  // Our grammar takes ReScript 11's `|>`, which ReScript 12 does not.
  if (!rejected && source.includes("|>")) {
    const links = layOut(source).chains.flatMap((chain) => chain.links);
    const pipes = links.filter(({ operator }) => operator.symbol === "|>" && !isDeclared(operator));
    faults.push(...pipes.map((link) => lines.range(link)));
  }
  if (faults.length === 0) return [];

  // A symbol that this file declares somewhere has an explanation of its own, as has a misread fragment.
  const hasFragment = own.problems.some(({ start, end }) => source.slice(start, end) === "<>");
  const isForeign = (symbol: string): boolean =>
    !isReplaceable(symbol) &&
    !(hasFragment && symbol === "</>") &&
    !own.operators.some((operator) => operator.symbol === symbol);
  const meanings = meaningsIn(
    others(),
    file.moduleName,
    (symbol) => source.includes(symbol) && isForeign(symbol),
  );

  // With those symbols declared, the grammar tells which of their occurrences are operators. Where
  // files give a symbol several forms, each is tried, and the one that leaves the fewest errors holds.
  const rounds = Math.max(1, ...[...meanings.values()].map((all) => formsOf(all).length));
  const [{ tried, shift }] = Array.from({ length: rounds }, (_, round) =>
    withDeclared(source, meanings, round),
  ).toSorted((a, b) => a.tried.problems.length - b.tried.problems.length);
  const found = tried.uses.flatMap(({ link, operator, rightStart }): Forgotten[] => {
    const { symbol, annotation } = operator;
    const choices = meanings.get(symbol)?.filter(({ form }) => form === annotation.form);
    const at = { start: link.start - shift, end: link.end - shift };
    const [first, last] = [lines.lineOf(at.start), lines.lineOf(rightStart - shift)];
    const isRejected = faults.some(({ start, end }) => start.line <= last && first <= end.line);
    if (!choices || !isRejected) return [];
    return [undeclared(source, at, choices, operatorsAt(own.operators, at.start))];
  });

  // With the symbols declared, our parser's other errors are no longer their echoes.
  const remaining =
    found.length > 0
      ? tried.problems.map((other) => ({
          ...other,
          start: other.start - shift,
          end: other.end - shift,
        }))
      : own.problems;
  if (own.annotations.length > 0) return found.length > 0 ? [...found, ...remaining] : [];
  return [...found, ...remaining.filter((other) => isUnknownSymbol(source, other))];
}

const formsOf = (meanings: Meaning[]): Form[] => [...new Set(meanings.map(({ form }) => form))];

function withDeclared(
  source: string,
  meanings: Map<string, Meaning[]>,
  round: number,
): { tried: Outline; shift: number } {
  const annotations = [...meanings].map(([symbol, all]) => {
    const forms = formsOf(all);
    const form = forms[round] ?? forms[0];
    // Only a constructor may stand in a pattern, and only a function may take a placeholder.
    const { isConstructor } = all.find((meaning) => meaning.form === form)!;
    return `@@infix(("${escaped(symbol)}", "${isConstructor ? "C" : "f"}", {form: "${form}"}));`;
  });
  const head = annotations.join("");
  return { tried: outlineOf(head + source.replace(/^\ufeff/, " ")), shift: head.length };
}

function undeclared(
  source: string,
  at: Span,
  meanings: Meaning[],
  inScope: DeclaredOperator[],
): Forgotten {
  const choices = meanings.map((meaning) => {
    const texts = meaning.annotations
      .filter(({ symbol }) => !inScope.some((have) => have.symbol === symbol))
      .map(({ text }) => text);
    const { from, missingPackage } = meaning;
    return {
      texts,
      shown: texts.map((text) => `\`${text}\``).join(" and "),
      where: from.package ? `${from.moduleName} in ${quote(from.package.name)}` : from.moduleName,
      also: missingPackage ? `, and depend on ${quote(missingPackage)}` : "",
    };
  });
  const [first] = choices;
  const symbol = quote(source.slice(at.start, at.end));
  const [how, hint] =
    choices.length === 1
      ? [`as ${first.where} does`, `Add ${first.shown} above its first use${first.also}.`]
      : [
          `as other files do for ${choices.length} functions`,
          [
            "Add one of these above its first use. The most used comes first.",
            ...choices.map(({ shown, where, also }) => `- ${shown}, as in ${where}${also}`),
          ].join("\n"),
        ];
  const message = `Operators are per file, and this one does not declare ${symbol}, ${how}.`;
  const fixes = choices.map(({ texts }) => ({
    title: `Add ${texts.at(-1)}`,
    edits: [addition(source, texts, inScope)],
  }));
  return { ...problem("undeclared-operator", at, message, hint), fixes };
}

/** After the file's annotations that hold here, which a level may be measured from. */
function addition(source: string, texts: string[], inScope: DeclaredOperator[]): Edit {
  const latest = inScope.find(({ scope }) => scope.end >= source.length);
  const lineBreak = source.includes("\r\n") ? "\r\n" : "\n";
  return latest
    ? insertion(endOfItem(source, latest.annotation.end), lineBreak + texts.join(lineBreak))
    : insertion(source.startsWith("\ufeff") ? 1 : 0, texts.join(lineBreak) + lineBreak);
}

/** An accented letter in a name is no attempt at an operator. */
function isUnknownSymbol(source: string, { code, start, end }: Problem): boolean {
  const text = source.slice(start, end);
  const isInName = /^\p{L}/u.test(text) && /\w/.test(source[start - 1] ?? "");
  return code === "undeclared-operator" && /\P{ASCII}/u.test(text) && !isInName;
}

/** Passes over a comment on the same line. */
const endOfItem = (source: string, end: number): number =>
  end + (/^;?[ \t]*(\/\/[^\r\n]*)?(?=\r?\n)/.exec(source.slice(end))?.[0].length ?? 0);
