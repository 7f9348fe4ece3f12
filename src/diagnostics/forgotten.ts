// Operators are per file, so the commonest mistake is to use one that only another file declares.
import { placeAnnotations } from "../document/annotations.ts";
import { Document } from "../document/document.ts";
import { parse } from "../parser/parse.ts";
import type { Outline } from "../parser/records.ts";
import { outlineOf } from "../rewrite/outline.ts";
import { isDeclared, operatorsAt, type Form } from "../scope/operator.ts";
import { printAnnotation } from "../scope/options.ts";
import { isReplaceable } from "../scope/scope.ts";
import type { Range, Span } from "../text/lines.ts";
import { problem, quote, type Problem } from "../text/problem.ts";
import { meaningsIn, type Meaning, type SourceModule } from "./declarations.ts";

export interface Neighbours {
  /** The name of the file's own module. */
  moduleName: string;
  /** Reads the other files. It is called only for a file with errors, or with a built-in `|>`. */
  read: () => SourceModule[];
}

/** If a symbol lacks its annotation, the errors to show in place of the file's own. Else none. */
export function findForgotten(source: string, others: Neighbours, rejected?: Range[]): Problem[] {
  const own = parse(source);
  if (own.problems.length === 0 && !rejected && !source.includes("|>")) return [];
  const document = new Document(source);
  const { lines } = document;
  const faults = [...(rejected ?? []), ...own.problems.map((found) => lines.range(found))];
  // Our grammar accepts `|>`, which the compiler may not.
  if (!rejected && source.includes("|>")) {
    const links = document.chains.flatMap((chain) => chain.links);
    const pipes = links.filter(({ operator }) => operator.symbol === "|>" && !isDeclared(operator));
    faults.push(...pipes.map((link) => lines.range(link)));
  }
  if (faults.length === 0) return [];

  // explain.ts covers the symbols that this file declares, and fragments.ts a misread `</>`.
  const hasFragment = own.problems.some(({ start, end }) => source.slice(start, end) === "<>");
  const isForeign = (symbol: string): boolean =>
    !isReplaceable(symbol) &&
    !(hasFragment && symbol === "</>") &&
    !own.operators.some((operator) => operator.symbol === symbol);
  const isWanted = (symbol: string): boolean => source.includes(symbol) && isForeign(symbol);
  const meanings = meaningsIn(others.read(), others.moduleName, isWanted);

  // Parsing with the symbols declared shows which occurrences are uses. If other files give a
  // symbol several forms, each is tried, and the parse with the fewest errors wins.
  const rounds = Math.max(1, ...[...meanings.values()].map((all) => formsOf(all).length));
  const [{ tried, shift }] = Array.from({ length: rounds }, (_, round) =>
    withDeclared(source, meanings, round),
  ).toSorted((a, b) => a.tried.problems.length - b.tried.problems.length);
  const found = tried.uses.flatMap(({ link, operator, rightStart }): Problem[] => {
    const { symbol, annotation } = operator;
    const choices = meanings.get(symbol)?.filter(({ form }) => form === annotation.form);
    const at = { start: link.start - shift, end: link.end - shift };
    const [first, last] = [lines.lineOf(at.start), lines.lineOf(rightStart - shift)];
    const isRejected = faults.some(({ start, end }) => start.line <= last && first <= end.line);
    return choices && isRejected ? [undeclared(document, at, choices)] : [];
  });

  // The errors in `own` mostly came from the undeclared symbols, so take those in `tried`.
  const unshifted = (other: Problem): Problem => ({
    ...other,
    start: other.start - shift,
    end: other.end - shift,
  });
  const remaining = found.length > 0 ? tried.problems.map(unshifted) : own.problems;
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
    return `${printAnnotation(symbol, isConstructor ? "C" : "f", { form })};`;
  });
  const head = annotations.join("");
  return { tried: outlineOf(head + source.replace(/^\ufeff/, " ")), shift: head.length };
}

function undeclared(document: Document, at: Span, meanings: Meaning[]): Problem {
  const inScope = operatorsAt(document.operators, at.start);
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
  const symbol = quote(document.textOf(at));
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
    edits: [placeAnnotations(document, texts, at.start)],
  }));
  return { ...problem("undeclared-operator", at, message, hint), fixes };
}

/** Whether the error is about a symbol outside ASCII, and not about the `é` in `café`. */
function isUnknownSymbol(source: string, { code, start, end }: Problem): boolean {
  const text = source.slice(start, end);
  const isInName = /^\p{L}/u.test(text) && /\w/.test(source[start - 1] ?? "");
  return code === "undeclared-operator" && /\P{ASCII}/u.test(text) && !isInName;
}
