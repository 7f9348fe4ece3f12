// The mark is the `!` in `@@infix!(…)`, which plain ReScript refuses. An annotation needs it where
// plain ReScript could read its symbol, and would then build another program without an error.
import { isPlainCode } from "../parser/parse.ts";
import type { Outline } from "../parser/records.ts";
import { isSign, type Annotation, type DeclaredOperator } from "../scope/operator.ts";
import { insertion, type Edit } from "../text/edits.ts";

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

export function lackingMark({ source, operators, uses, problems }: Outline): DeclaredOperator[] {
  const unmarked = operators.filter(
    (one) => !one.annotation.isMarked && (one.annotation.form === "infix" || isSign(one)),
  );
  if (unmarked.length === 0) return [];
  // Plain ReScript can read other symbols in some places: `mod (b)` at a line's start is a call,
  // and `a </> b </> c` holds a regular expression. So the file as a whole is tried too.
  const isMisread = uses.length > 0 && problems.length === 0 && isPlainCode(source);
  const misread = new Set(isMisread ? uses.map(({ operator }) => operator) : []);
  return unmarked.filter((operator) => misread.has(operator) || needsMark(operator.symbol));
}

export const markEdit = ({ name }: Annotation): Edit => insertion(name.end, "!");

export const markEdits = (outline: Outline): Edit[] =>
  lackingMark(outline).map(({ annotation }) => markEdit(annotation));
