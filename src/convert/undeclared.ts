// Quick fixes for a symbol that is not declared where it is used, and that no other file explains.
import { annotationDeletion, itemOf, placeAnnotations } from "../document/annotations.ts";
import { declare, isObstacle } from "../document/declare.ts";
import type { Document } from "../document/document.ts";
import { lineEndingOf } from "../document/line-endings.ts";
import { needsMark } from "../document/mark.ts";
import { entriesOf } from "../scope/bindings.ts";
import { groupingOf } from "../scope/fixity.ts";
import { namesOf, placementOf, type DeclaredOperator } from "../scope/operator.ts";
import { recipesFor, type Recipe } from "../scope/recipes.ts";
import { Resolver } from "../scope/resolve.ts";
import { printStatement, statementOf, type Statement } from "../scope/statement.ts";
import { insertion, type Edit } from "../text/edits.ts";
import { contains, isSameSpan, type Span } from "../text/lines.ts";
import { choice, type Fix } from "../text/problem.ts";
import { byExistence, spellingsOf } from "./recipes.ts";

/** `resolver` knows the project's libraries. Without it, functions are spelt as on the page of recipes. */
export function undeclaredFixes(document: Document, use: Span, resolver?: () => Resolver): Fix[] {
  const symbol = document.textOf(use);
  const own = document.operators.filter((one) => one.symbol === symbol);
  const hasError = (span: Span): boolean => document.problems.some((one) => contains(span, one));
  if (own.length === 0) {
    // With `@@infix(("f", "??"))` in the file, the user wants `f`, and not the recipe's function.
    const isAttempt = (item: Span): boolean =>
      document.textOf(item).includes(symbol) && hasError(item);
    const recipes = document.annotations.some(isAttempt) ? [] : recipesFor(symbol);
    return recipes.flatMap((one) => fromRecipe(document, use, one, resolver?.()));
  }
  const ended = own.findLast(({ annotation }) => annotation.start < use.start);
  const { annotation } = ended ?? own[0];
  // A copy would lack whatever is wrong with the annotation, so that is to be mended first.
  if (hasError(annotation)) return [];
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
  // Of two annotations for one symbol the later one holds, so those must keep their order.
  if (!anchor || anchor.symbol === dependent.symbol) return [];
  const { attributes, start } = itemOf(document, dependent);
  const [indent] = /^[ \t]*/.exec(lines.lineText(lines.lineOf(start)))!;
  const text = document.textOf(anchor.annotation) + lineEndingOf(source) + indent;
  const edits = [
    insertion(attributes[0]?.start ?? start, text),
    ...annotationDeletion(source, itemOf(document, anchor)),
  ];
  const after = document.edited(edits);
  // The anchor may measure its own level from an annotation that it would be moved above.
  const keepsLevel =
    groupingOf(after.operators[operators.indexOf(dependent)]) === groupingOf(anchor);
  // A further use would be code between the two that the symbol has taken over.
  return keepsLevel && after.problems.length < problems.length && after.uses.length === uses.length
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
  if (names.some(isTaken)) return [];
  const defining = lacking.length > 0 ? definitionEdit(document, recipe, lacking) : undefined;
  return adding(document, use, statementFor(recipe), defining);
}

/**
 * A recipe's function goes at the top of the file, where no `open` or replaced `+` can change its
 * meaning. If the file has a function that it calls, it goes right below that one.
 */
function definitionEdit(document: Document, { definition }: Recipe, lacking: string[]): Edit {
  const { source } = document;
  const called = definition!.findLast((line) => !lacking.includes(line));
  if (!called) return placeAnnotations(document, lacking, 0);
  const text = lacking.map((line) => lineEndingOf(source) + line).join("");
  return insertion(source.indexOf(called) + called.length, text);
}

function adding(document: Document, use: Span, statement: Statement, defining?: Edit): Fix[] {
  const declaring = declare(document, [statement], use.start);
  if (isObstacle(declaring) || declaring.texts.length === 0) return [];
  const { texts, edits } = declaring;
  const title = `Add ${texts.at(-1)}`;
  if (!defining) return [choice(title, edits)];
  const [placed, ...separators] = edits;
  // Two edits at one place could be applied in either order, so there they become one.
  const both =
    defining.start === placed.start
      ? [{ ...placed, text: defining.text + placed.text.trimStart() }]
      : [defining, placed];
  return [choice(`${title} and its function`, [...both, ...separators])];
}
