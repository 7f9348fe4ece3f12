// What is worth saying about a file that builds: a missing `!` mark, and an annotation without a use.
import type { Annotation, DeclaredOperator } from "../scope/operator.ts";
import { MAX_PROBLEMS } from "../syntax/limits.ts";
import { isPlainCode } from "../syntax/recognise.ts";
import { insertion, type Edit } from "../text/edits.ts";
import { problem, quote, type Problem } from "../text/problem.ts";
import { annotationDeletion } from "./calls.ts";
import type { Outline } from "./outline.ts";

export interface Warning extends Problem {
  fix: { title: string; edits: Edit[] };
}

/** In the order of the file. */
export function warningsOf(outline: Outline): Warning[] {
  return [
    ...lackingMark(outline).slice(0, MAX_PROBLEMS).map(missingMark),
    ...unused(outline)
      .slice(0, MAX_PROBLEMS)
      .map((operator) => unusedAnnotation(outline, operator)),
  ].toSorted((a, b) => a.start - b.start);
}

/** The edits that write `!` on each annotation that needs it. */
export const markEdits = (outline: Outline): Edit[] =>
  lackingMark(outline).map(({ annotation }) => markEdit(annotation));

const verdicts = new Map<string, boolean>();

/** Whether plain ReScript can read the symbol between ordinary operands. */
export function needsMark(symbol: string): boolean {
  // After an item, the compiler looks past `@` for an `and`, and drops any error that it meets.
  if (symbol.startsWith("@")) return true;
  if (/^\P{ASCII}/u.test(symbol)) return false;
  if (verdicts.has(symbol)) return verdicts.get(symbol)!;
  // `a +- b` is a sum, `a.x =! b` an assignment, `{a :- b}` a record, and `<x/>` a statement.
  const isRead = [
    `a.x ${symbol} b\nc`,
    `a\n${symbol} b\nc`,
    `a ${symbol}\nb\nc`,
    `{a ${symbol} b\n}`,
    `{a ${symbol} b\nc}`,
  ].some(isPlainCode);
  verdicts.set(symbol, isRead);
  return isRead;
}

function lackingMark({ source, operators, uses, problems }: Outline): DeclaredOperator[] {
  const unmarked = operators.filter(
    ({ annotation }) => !annotation.isMarked && annotation.form === "infix",
  );
  if (unmarked.length === 0) return [];
  // Other symbols are misread only by chance: `mod (b)` at a line's start is a call, and
  // `a </> b </> c` holds a regular expression. So the file as a whole is tried too.
  const isMisread = uses.length > 0 && problems.length === 0 && isPlainCode(source);
  const misread = new Set(isMisread ? uses.map(({ operator }) => operator) : []);
  return unmarked.filter((operator) => misread.has(operator) || needsMark(operator.symbol));
}

const markEdit = ({ name }: Annotation): Edit => insertion(name.end, "!");

function missingMark({ symbol, annotation }: DeclaredOperator): Warning {
  const message =
    `Plain ReScript can read ${quote(symbol)} too, so with operators off it may build or ` +
    "reformat this file as another program, without a word.";
  const marked = `@@infix${annotation.instruction ? `.${annotation.instruction.value}` : ""}!`;
  const hint = `Write \`${marked}\`, which plain ReScript refuses. Formatting the file does that.`;
  return {
    ...problem("missing-mark", annotation.name, message, hint),
    fix: { title: `Write ${marked}`, edits: [markEdit(annotation)] },
  };
}

function unused({ operators, uses, problems }: Outline): DeclaredOperator[] {
  // An error may hide a use.
  if (problems.length > 0) return [];
  const needed = new Set([
    ...uses.map(({ operator }) => operator),
    ...operators.map(({ anchor }) => anchor),
  ]);
  return operators.filter((operator) => !needed.has(operator) && !operator.annotation.instruction);
}

function unusedAnnotation(outline: Outline, { symbol, annotation }: DeclaredOperator): Warning {
  const item = outline.annotations.find(({ start }) => start === annotation.start)!;
  const message = `${quote(symbol)} is declared, but not used where this annotation holds.`;
  return {
    ...problem("unused-annotation", annotation, message, "Delete the annotation."),
    fix: { title: "Delete the unused annotation", edits: annotationDeletion(outline.source, item) },
  };
}
