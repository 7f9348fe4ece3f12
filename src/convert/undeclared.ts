// Quick fixes for a symbol that is not declared where it is used, and that no other file explains.
import { annotationDeletion, itemOf } from "../document/annotations.ts";
import { declare, isObstacle } from "../document/declare.ts";
import type { Document } from "../document/document.ts";
import { lineEndingOf } from "../document/line-endings.ts";
import { needsMark } from "../document/mark.ts";
import { entriesOf } from "../scope/bindings.ts";
import { namesOf, placementOf, type DeclaredOperator } from "../scope/operator.ts";
import { recipesFor, type Recipe } from "../scope/recipes.ts";
import { Resolver } from "../scope/resolve.ts";
import { printStatement, statementOf, type Statement } from "../scope/statement.ts";
import { insertion } from "../text/edits.ts";
import { contains, isSameSpan, type Span } from "../text/lines.ts";
import { choice, type Fix } from "../text/problem.ts";
import { byExistence, spellingsOf } from "./recipes.ts";

/** `resolver` knows the project's libraries. Without it, functions are spelt as on the page of recipes. */
export function undeclaredFixes(document: Document, use: Span, resolver?: () => Resolver): Fix[] {
  const symbol = document.textOf(use);
  const own = document.operators.filter((one) => one.symbol === symbol);
  if (own.length === 0)
    return recipesFor(symbol).flatMap((one) => fromRecipe(document, use, one, resolver?.()));
  const ended = own.findLast(({ annotation }) => annotation.start < use.start);
  const { annotation } = ended ?? own[0];
  // A copy would lack whatever is wrong with the annotation, so that is to be mended first.
  if (document.problems.some((found) => contains(annotation, found))) return [];
  return ended ? declaredAgain(document, use, ended) : moved(document, use, own[0]);
}

/** Moves a later annotation above the use, with those that its level is measured from. */
function moved(document: Document, use: Span, operator: DeclaredOperator): Fix[] {
  const declaring = declare(document, [statementOf(operator)], use.start);
  if (isObstacle(declaring) || operator.annotation.instruction) return [];
  const isCopied = (one: DeclaredOperator): boolean =>
    !one.annotation.instruction &&
    declaring.texts.includes(printStatement(statementOf(one))) &&
    document.operators.every((other) => other === one || other.symbol !== one.symbol);
  const deletions = document.operators
    .filter((one) => one === operator || (one.annotation.start > use.start && isCopied(one)))
    .flatMap((one) => annotationDeletion(document.source, itemOf(document, one)));
  const title = `Move the annotation of ${operator.symbol} above this use`;
  return [choice(title, [...declaring.edits, ...deletions])];
}

/** For a level that is measured from a symbol which the same module declares further down. */
export function anchorMoved(document: Document, name: Span): Fix[] {
  const { source, operators, lines, problems, uses } = document;
  const dependent = operators.find(({ annotation }) => contains(annotation, name));
  const placement = dependent && !dependent.anchor && placementOf(dependent.annotation);
  if (!placement || !isSameSpan(placement, name)) return [];
  const anchor = operators.find(
    ({ symbol, scope }) =>
      symbol === placement.value &&
      scope.start > dependent.scope.start &&
      scope.end === dependent.scope.end,
  );
  if (!anchor) return [];
  const { attributes, start } = itemOf(document, dependent);
  const [indent] = /^[ \t]*/.exec(lines.lineText(lines.lineOf(start)))!;
  const text = document.textOf(anchor.annotation) + lineEndingOf(source) + indent;
  const edits = [
    insertion(attributes[0]?.start ?? start, text),
    ...annotationDeletion(source, itemOf(document, anchor)),
  ];
  const after = document.edited(edits);
  // A further use would be code between the two that the symbol has taken over.
  return after.problems.length < problems.length && after.uses.length === uses.length
    ? [choice(`Move the annotation of ${anchor.symbol} above this one`, edits)]
    : [];
}

/** Outside its module `M`, the annotation's `add` may have to be written `M.add`. */
function declaredAgain(document: Document, use: Span, operator: DeclaredOperator): Fix[] {
  const { bindings } = document;
  const resolver = new Resolver(bindings);
  const { id } = resolver.resolve(operator.scope.lastNames, namesOf(operator));
  const modules = [...entriesOf(bindings.at(use.start))]
    .flatMap(({ names }) => names)
    .filter(({ isModule }) => isModule);
  const path = [[], ...modules.map(({ name }) => [name])]
    .map((outer) => [...outer, ...namesOf(operator)])
    .find((names) => resolver.at(use.start, names).id === id);
  return path ? adding(document, use, { ...statementOf(operator), target: path.join(".") }) : [];
}

function fromRecipe(document: Document, use: Span, recipe: Recipe, resolver?: Resolver): Fix[] {
  const statementFor = (one: Recipe): Statement => {
    const spellings = one.definition || !resolver ? [one] : spellingsOf(one);
    const [best] = resolver ? byExistence(spellings, resolver, use.start) : spellings;
    const [anchor] = recipesFor(one.options.tighterThan ?? "");
    return { ...best, isMarked: needsMark(one.symbol), anchor: anchor && statementFor(anchor) };
  };
  const own = new Resolver(document.bindings);
  const lacking = (recipe.definition ?? []).filter((line) => !document.source.includes(line));
  const names = lacking.map((line) => /(?:let|external) (\w+)/.exec(line)![1]);
  // A new function must not hide, or be hidden by, another of its name.
  const isTaken = (name: string): boolean =>
    own.at(use.start, [name]).place !== undefined ||
    new RegExp(`(?<![\\w.'])${name}(?![\\w'])`).test(document.source);
  return names.some(isTaken) ? [] : adding(document, use, statementFor(recipe), lacking);
}

function adding(
  document: Document,
  use: Span,
  statement: Statement,
  definition: string[] = [],
): Fix[] {
  const declaring = declare(document, [statement], use.start);
  if (isObstacle(declaring) || declaring.texts.length === 0) return [];
  const { texts, edits } = declaring;
  const [placed, ...separators] = edits;
  const code = definition.map((line) => line + lineEndingOf(document.source)).join("");
  const text = placed.text.replace("@@", () => `${code}@@`);
  const title = `Add ${texts.at(-1)}${code && " and its function"}`;
  return [choice(title, [{ ...placed, text }, ...separators])];
}
