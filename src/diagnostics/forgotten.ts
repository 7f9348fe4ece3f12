// Operators are per file, so the commonest mistake is to use one that only another file declares.
import { lacking, placeLacking } from "../document/annotations.ts";
import { Document } from "../document/document.ts";
import { needsMark } from "../document/mark.ts";
import { parse } from "../parser/parse.ts";
import type { Parse } from "../parser/records.ts";
import { outlineOf } from "../rewrite/outline.ts";
import { symbolFault } from "../scope/names.ts";
import { isConstructor, isPipeLast, type Form } from "../scope/operator.ts";
import { printAnnotation } from "../scope/options.ts";
import { isReplaceable } from "../scope/scope.ts";
import { printStatement, seenFrom } from "../scope/statement.ts";
import { groupBy } from "../text/collections.ts";
import type { Range, Span } from "../text/lines.ts";
import { problem, quote, type Fix, type Problem } from "../text/problem.ts";
import { preferred, type Meaning, type Neighbours } from "./survey.ts";

export interface Forgotten {
  /** The errors to show in place of the file's own. There are none if no annotation is missing. */
  errors: Problem[];
  /** Adds every missing annotation about which there is no doubt. */
  addAll?: Fix & { count: number; isComplete: boolean };
}

/** A symbol that lacks its annotation: its first use, and what other files mean by it. */
interface Missing {
  at: Span;
  meanings: Meaning[];
}

export function findForgotten(source: string, others: Neighbours, rejected?: Range[]): Forgotten {
  const own = parse(source);
  const lacksPipeLast = source.includes("|>") && !others.hasPipeLast();
  if (own.problems.length === 0 && !rejected && !lacksPipeLast) return { errors: [] };
  const document = new Document(source);
  const faultsIn = ({ chains, problems }: Pick<Parse, "chains" | "problems">): Span[] => [
    ...problems,
    // Our grammar accepts `|>`, which the compiler may not.
    ...chains.flatMap(({ links }) =>
      links.filter((one) => lacksPipeLast && isPipeLast(one.operator)),
    ),
  ];
  const faults = faultsIn({ chains: document.chains, problems: own.problems });
  faults.push(...(rejected ?? []).map((range) => document.lines.span(range)));
  if (faults.length === 0) return { errors: [] };

  // explain.ts covers the symbols that this file declares, and fragments.ts a misread `</>`.
  const hasFragment = own.problems.some(({ start, end }) => source.slice(start, end) === "<>");
  const isWanted = (symbol: string): boolean =>
    source.includes(symbol) &&
    !isReplaceable(symbol) &&
    (symbol === "|>" ? lacksPipeLast : symbol !== "</>" || !hasFragment) &&
    !own.operators.some((operator) => operator.symbol === symbol);
  const candidates = candidatesIn(source, others.survey().meanings(isWanted, others.others()));

  const faultsWith = (some: Missing[]): Span[] => {
    const { tried, unshifted } = withDeclared(
      source,
      some.map(({ meanings }) => meanings[0]),
    );
    return faultsIn({ chains: tried.chains, problems: tried.parseErrors }).map(unshifted);
  };
  // The parser reports one error for each item, so mending one may bring the next to light.
  const found: Missing[] = [];
  for (let places = faults; ; places = faultsWith(found)) {
    const lineOf = (offset: number): number => document.lines.lineOf(offset);
    const isRejected = ({ at, reach }: (typeof candidates)[number]): boolean =>
      places.some(
        ({ start, end }) => lineOf(start) <= lineOf(reach) && lineOf(at.start) <= lineOf(end),
      );
    const count = found.length;
    for (const { meanings } of candidates.filter(isRejected))
      if (!found.some((one) => one.meanings === meanings))
        found.push(candidates.find((one) => one.meanings === meanings)!);
    if (found.length === count) break;
  }
  found.sort((a, b) => a.at.start - b.at.start);

  // The errors in `own` mostly came from the undeclared symbols, so take those without them.
  const { tried, unshifted } = withDeclared(
    source,
    found.map(({ meanings }) => meanings[0]),
  );
  const remaining = found.length > 0 ? tried.problems.map(unshifted) : own.problems;
  const shown = remaining.filter((other) =>
    own.annotations.length > 0 ? found.length > 0 : isUnknownSymbol(source, other),
  );
  // A symbol without which the file is no worse, such as the `<-` of `x<-1`, may be ordinary code.
  const least = faultsWith(found).length;
  const isNeeded = (one: Missing): boolean =>
    least > 0
      ? !needsMark(document.textOf(one.at))
      : faultsWith(found.filter((other) => other !== one)).length > 0;
  const certain = found.filter((one) => isClear(one.meanings) && isNeeded(one));
  const isComplete = certain.length === found.length;
  const errors = [
    ...found.map((one) => undeclared(document, one, others.moduleName, isComplete)),
    ...shown,
  ];
  if (certain.length === 0) return { errors };
  const statements = certain.flatMap(({ meanings }) => meanings[0][0].statements);
  const edit = placeLacking(document, seenFrom(others.moduleName, statements), certain[0].at.start);
  const { length: count } = certain;
  const title = "Add all missing annotations";
  return { errors, addAll: { title, edits: [edit], count, isComplete } };
}

const isClear = (meanings: Meaning[]): boolean =>
  preferred(meanings).length === 1 && !meanings[0][0].missingPackage;

const formOf = ([{ operator }]: Meaning): Form => operator.annotation.form;

/**
 * Parsing with the symbols declared shows which occurrences are uses. If other files give a symbol
 * several forms, each is tried, and the parse with the fewest errors wins. `reach` is where the
 * use's right operand starts.
 */
function candidatesIn(
  source: string,
  all: Map<string, Meaning[]>,
): (Missing & { reach: number })[] {
  const byForm = [...all.values()].map((meanings) => [...groupBy(meanings, formOf).values()]);
  const rounds = Math.max(0, ...byForm.map(({ length }) => length));
  const [best] = Array.from({ length: rounds }, (_, round) => {
    const choices = byForm.map((forms) => forms[round] ?? forms[0]);
    return {
      choices,
      ...withDeclared(
        source,
        choices.map(([first]) => first),
      ),
    };
  }).toSorted((a, b) => a.tried.problems.length - b.tried.problems.length);
  return (best?.tried.uses ?? [])
    .flatMap(({ link, operator, rightStart }) => {
      const meanings = best.choices.find(([[one]]) => one.operator.symbol === operator.symbol);
      const at = best.unshifted({ start: link.start, end: link.end });
      return meanings ? [{ at, meanings, reach: at.start + rightStart - link.start }] : [];
    })
    .toSorted((a, b) => a.at.start - b.at.start);
}

function withDeclared(
  source: string,
  meanings: Meaning[],
): { tried: Document; unshifted: <Place extends Span>(place: Place) => Place } {
  // Only a constructor may stand in a pattern, and only a function may take a placeholder.
  const head = meanings
    .map(([{ operator }]) => {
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

function undeclared(
  document: Document,
  { at, meanings }: Missing,
  ownModule: string,
  formatAdds: boolean,
): Problem {
  const choices = meanings.map(([{ module, statements, missingPackage }]) => {
    const wanted = seenFrom(ownModule, statements);
    const texts = lacking(document, wanted, at.start).map(printStatement);
    const { moduleName, package: within } = module;
    return {
      fix: { title: `Add ${texts.at(-1)}`, edits: [placeLacking(document, wanted, at.start)] },
      shown: texts.map((text) => `\`${text}\``).join(" and "),
      where: within ? `${moduleName} in ${quote(within.name)}` : moduleName,
      also: missingPackage ? `, and depend on ${quote(missingPackage)}` : "",
    };
  });
  const [first] = choices;
  const functions = new Set(meanings.map(([{ target }]) => target)).size;
  const [how, hint] =
    preferred(meanings).length === 1
      ? [
          `as ${first.where} does`,
          `Add ${first.shown} above its first use${first.also}.${formatAdds ? " Formatting the file does that." : ""}`,
        ]
      : [
          `as other files do ${functions > 1 ? `for ${functions} functions` : `in ${choices.length} ways`}`,
          [
            "Add one of these above its first use. The most used comes first.",
            ...choices.map(({ shown, where, also }) => `- ${shown}, as in ${where}${also}`),
          ].join("\n"),
        ];
  const message = `Operators are per file, and this one does not declare ${quote(document.textOf(at))}, ${how}.`;
  const fixes = choices.map(({ fix }) => fix);
  return { ...problem("undeclared-operator", at, message, hint), fixes };
}

/** In a file without annotations: whether the error is surely about an operator, and no other slip. */
function isUnknownSymbol(source: string, { code, start, end }: Problem): boolean {
  const text = source.slice(start, end);
  // That is `let (>>=) = …`.
  if (code === "misplaced-operator") return true;
  if (code !== "undeclared-operator") return false;
  // The `é` in `café` is none.
  if (/\P{ASCII}/u.test(text)) return !/^\p{L}/u.test(text) || !/\w/.test(source[start - 1] ?? "");
  // The compiler has more to say of `|>` and of single characters, and a word may be a missing comma.
  if (/^(?:.|\|>|\w.*)$/.test(text) || symbolFault(text)) return false;
  const head = `${printAnnotation(text, "f")};`;
  const { uses, problems } = outlineOf(head + source);
  const isSpaced = /^\s\s$/.test(source[start - 1] + source[end]);
  return (
    (isSpaced || text === "??") &&
    uses.some(({ link }) => link.start === head.length + start) &&
    problems.every((other) => other.code === "undeclared-operator")
  );
}
