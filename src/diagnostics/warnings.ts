// What is worth saying about a file that builds. Each entry of WARNINGS finds one kind.
import { annotationDeletion, itemOf } from "../document/annotations.ts";
import { lackingMark, markEdit } from "../document/mark.ts";
import { unusedOperators } from "../document/targets.ts";
import { MAX_PROBLEMS } from "../parser/limits.ts";
import type { Outline } from "../parser/records.ts";
import { isList } from "../scope/list.ts";
import type { DeclaredOperator } from "../scope/operator.ts";
import { problem, quote, type Warning } from "../text/problem.ts";
import { eagerOperands } from "./eager-operands.ts";
import { misleadingFunctions, misleadingSteps, repeatedPlaceholders } from "./misreadings.ts";
import { shadowedFunctions } from "./shadowing.ts";
import { unclearLevels } from "./unclear-levels.ts";

/** The warnings about how code groups, which brackets end. */
const ABOUT_GROUPING = [misleadingFunctions, misleadingSteps, unclearLevels];

export const misreadingsOf = (outline: Outline): Warning[] =>
  ABOUT_GROUPING.flatMap((find) => find(outline));

const WARNINGS: ((outline: Outline) => Warning[])[] = [
  missingMarks,
  unusedAnnotations,
  ...ABOUT_GROUPING,
  eagerOperands,
  repeatedPlaceholders,
  shadowedFunctions,
];

/** A build asks twice: while the compiler runs, and again to add them to its messages. */
const known = new WeakMap<Outline, Warning[]>();

export function warningsOf(outline: Outline): Warning[] {
  if (!known.has(outline)) {
    // After an error, only the annotations are known to have been read rightly.
    const finders = outline.problems.length > 0 ? [missingMarks] : WARNINGS;
    const found = outline.operators.length > 0 ? finders.flatMap((find) => find(outline)) : [];
    known.set(outline, found);
  }
  return known.get(outline)!.toSorted((a, b) => a.start - b.start);
}

function missingMarks(outline: Outline): Warning[] {
  return lackingMark(outline)
    .slice(0, MAX_PROBLEMS)
    .map(({ symbol, annotation }) => {
      const message =
        `Plain ReScript can read ${quote(symbol)} too, so with operators off it may build or ` +
        "reformat this file as another program, without a word.";
      const marked = `@@infix${annotation.instruction ? `.${annotation.instruction.value}` : ""}!`;
      const hint = `Write \`${marked}\`, which plain ReScript refuses. Formatting the file does that.`;
      const fix = { title: `Write ${marked}`, edits: [markEdit(annotation)] };
      return { ...problem("missing-mark", annotation.name, message, hint), fixes: [fix] };
    });
}

function unusedAnnotations(outline: Outline): Warning[] {
  const { source } = outline;
  return needlessOperators(outline)
    .slice(0, MAX_PROBLEMS)
    .map((operator) => {
      const { symbol, annotation } = operator;
      const message = `${quote(symbol)} is declared, but not used where this annotation holds.`;
      const edits = annotationDeletion(source, itemOf(outline, operator));
      const found = problem("unused-annotation", annotation, message, "Delete the annotation.");
      return { ...found, fixes: [{ title: "Delete the unused annotation", edits }] };
    });
}

/** An error may hide a use, and a project's list is there for other files. */
export function needlessOperators(outline: Outline): DeclaredOperator[] {
  const unused = outline.problems.length > 0 ? [] : unusedOperators(outline);
  return unused.length > 0 && isList(outline.source) ? [] : unused;
}
