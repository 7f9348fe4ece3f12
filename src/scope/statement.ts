// An annotation as plain data, so that it can be carried from one file to another.
import { isDeclared, type DeclaredOperator } from "./operator.ts";
import { levelOption, printAnnotation, type Options } from "./options.ts";
import { isReplaceable } from "./scope.ts";

export interface Statement {
  symbol: string;
  target: string;
  options: Options;
  isMarked?: boolean;
}

export const printStatement = ({ symbol, target, options, isMarked }: Statement): string =>
  printAnnotation(symbol, target, options, isMarked);

/**
 * What another file needs for `operator`: the operators that its level is measured from, and then
 * itself. A replaced built-in is not taken along, since that would change the rest of that file.
 */
export function statementsFor(
  operator: DeclaredOperator,
  targetOf = ({ annotation }: DeclaredOperator): string => annotation.target.value,
): Statement[] {
  const { symbol, annotation, anchor } = operator;
  const { options, isMarked } = annotation;
  const own = { symbol, target: targetOf(operator), options, isMarked };
  const needsAnchor = anchor && isDeclared(anchor) && !isReplaceable(anchor.symbol);
  return needsAnchor ? [...statementsFor(anchor, targetOf), own] : [own];
}

/** Inside the module `Vec`, the function `Vec.add` must be called `add`. */
export const seenFrom = (moduleName: string, statements: Statement[]): Statement[] =>
  statements.map((one) =>
    one.target.startsWith(`${moduleName}.`)
      ? { ...one, target: one.target.slice(moduleName.length + 1) }
      : one,
  );

/** `options` with those of `changes` in place of their own. Any option for the level replaces any other. */
export function withOptions(options: Options, changes: Options): Options {
  const [old, wanted] = [options, changes].map(levelOption);
  const renamed = Object.entries(options).map(([name, value]) => [
    name === old ? (wanted ?? old) : name,
    value,
  ]);
  return { ...Object.fromEntries(renamed), ...changes };
}
