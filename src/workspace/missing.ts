// Finds the symbols that a file uses, that it does not declare, and that other files do. Operators
// are per file, so that is the commonest mistake.
import { Document } from "../document/document.ts";
import { parse } from "../parser/parse.ts";
import type { Outline } from "../parser/records.ts";
import { levelOf } from "../scope/levels.ts";
import { isConstructor, isDeclared } from "../scope/operator.ts";
import { printAnnotation } from "../scope/options.ts";
import { groupBy, uniqueBy } from "../text/collections.ts";
import type { Range, Span } from "../text/lines.ts";
import { meaningsOf, symbolsAround, type Meaning } from "./meanings.ts";
import type { Package, Source } from "./packages.ts";

/** A symbol that lacks its annotation: its first use, and what other files mean by it. */
export interface Missing {
  symbol: string;
  at: Span;
  meanings: Meaning[];
}

/** The file with some symbols declared on its first line. */
interface Trial {
  tried: Document;
  /** Moves a place in `tried` to the file. */
  unshifted: <Place extends Span>(place: Place) => Place;
}

export interface Lack extends Trial {
  missing: Missing[];
  document: Document;
  /** The built-ins that the file may have, and that its compiler lacks. */
  absent: string[];
}

const absentIn = (source: string, owner: Package): string[] =>
  owner.absentBuiltIns().filter((symbol) => source.includes(symbol));

/** Spares the reading of other files for `%raw` and `array<array<int>>`, which are everywhere. */
const mayBeOperator = (symbol: string, source: string): boolean =>
  !/^[%>]/.test(symbol) ||
  new RegExp(`\\s${symbol}\\s|[\\w)\\]"] *${symbol} *[\\w("[]`).test(source);

/** False for most files, which are then spared a slower parse. */
export const mayMiss = (outline: Outline, owner: Package): boolean =>
  absentIn(outline.source, owner).some(
    (symbol) => mayBeOperator(symbol, outline.source) && owner.declarations().has(symbol),
  ) || (outline.annotations.length > 0 ? outline : parse(outline.source)).problems.length > 0;

/** `rejected` are the places of the compiler's syntax errors. Undefined if there are no errors. */
export function findMissing(home: Source, source: string, rejected?: Range[]): Lack | undefined {
  const absent = absentIn(source, home.owner);
  const document = new Document(source);
  const faultsIn = ({ chains, parseErrors }: Document): Span[] => [
    ...parseErrors,
    // Our grammar accepts the built-ins of every version.
    ...chains.flatMap(({ links }) =>
      links.filter(({ operator }) => !isDeclared(operator) && absent.includes(operator.symbol)),
    ),
  ];
  const faults = [
    ...faultsIn(document),
    ...(rejected ?? []).map((range) => document.lines.span(range)),
  ];
  if (faults.length === 0) return undefined;

  // explain.ts covers the symbols that this file declares, and fragments.ts a misread `</>`.
  const hasFragment = document.parseErrors.some((error) => document.textOf(error) === "<>");
  const isWanted = (symbol: string): boolean =>
    source.includes(symbol) &&
    (levelOf(symbol) < 0 || absent.includes(symbol)) &&
    (symbol !== "</>" || !hasFragment) &&
    !document.operators.some((operator) => operator.symbol === symbol);
  const all = symbolsAround(home.owner)
    .filter(isWanted)
    .map((symbol) => meaningsOf(home.owner, symbol, home));
  const candidates = candidatesIn(
    source,
    all.filter(({ length }) => length > 0),
  );

  // The parser reports one error for each item, so mending one may bring the next to light.
  const lineOf = (offset: number): number => document.lines.lineOf(offset);
  const symbols = new Set<string>();
  for (let places = faults; ;) {
    const { size } = symbols;
    for (const { symbol, at, reach } of candidates)
      if (
        places.some(
          ({ start, end }) => lineOf(start) <= lineOf(reach) && lineOf(at.start) <= lineOf(end),
        )
      )
        symbols.add(symbol);
    const missing = uniqueBy(
      candidates.filter(({ symbol }) => symbols.has(symbol)),
      ({ symbol }) => symbol,
    );
    const trial = withDeclared(
      source,
      missing.map(({ meanings }) => meanings),
    );
    if (symbols.size === size) return { ...trial, missing, document, absent };
    places = faultsIn(trial.tried).map(trial.unshifted);
  }
}

/**
 * Parsing with the symbols declared shows which occurrences are uses. If other files give a symbol
 * several forms, each is tried, and the parse with the fewest errors wins. `reach` is where the
 * use's right operand starts.
 */
function candidatesIn(source: string, all: Meaning[][]): (Missing & { reach: number })[] {
  const byForm = all.map((meanings) => [
    ...groupBy(meanings, ([{ operator }]) => operator.annotation.form).values(),
  ]);
  const rounds = Math.max(0, ...byForm.map(({ length }) => length));
  const [best] = Array.from({ length: rounds }, (_, round) => {
    const choices = byForm.map((forms) => forms[round] ?? forms[0]);
    return { choices, ...withDeclared(source, choices) };
  }).toSorted((a, b) => a.tried.problems.length - b.tried.problems.length);
  return (best?.tried.uses ?? [])
    .flatMap(({ link, operator: { symbol }, rightStart }) => {
      const meanings = best.choices.find(([[one]]) => one.operator.symbol === symbol);
      const at = best.unshifted({ start: link.start, end: link.end });
      return meanings ? [{ symbol, at, meanings, reach: at.start + rightStart - link.start }] : [];
    })
    .toSorted((a, b) => a.at.start - b.at.start);
}

function withDeclared(source: string, symbols: Meaning[][]): Trial {
  // Only a constructor may stand in a pattern, and only a function may take a placeholder.
  const head = symbols
    .map(([[{ operator }]]) => {
      const { symbol, annotation } = operator;
      return `${printAnnotation(symbol, isConstructor(operator) ? "C" : "f", { form: annotation.form })};`;
    })
    .join("");
  return {
    tried: new Document(head + source.replace(/^\ufeff/, " ")),
    unshifted: (place) => ({
      ...place,
      start: place.start - head.length,
      end: place.end - head.length,
    }),
  };
}
