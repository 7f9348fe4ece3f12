// An annotation that a tool is to write. document/declare.ts puts it into a file.
import type { Bindings } from "./bindings.ts";
import { isDeclared, keyInScope, stopOf, type DeclaredOperator } from "./operator.ts";
import { levelOption, printAnnotation, type Options } from "./options.ts";
import { isReplaceable } from "./scope.ts";

export interface Statement {
  symbol: string;
  /** The function's name, as the file that gets the annotation must spell it. */
  target: string;
  options: Options;
  isMarked?: boolean;
  /** The operator that it is copied from. It must group as that does, even if by other options. */
  original?: DeclaredOperator;
  /** The operator that `options` name, for a file that lacks it. */
  anchor?: Statement;
  /** Whether `target` is the right function at that place. Without this, the name is all that counts. */
  isMeantAt?: (file: { bindings: Bindings }, offset: number) => boolean;
}

export const printStatement = ({ symbol, target, options, isMarked }: Statement): string =>
  printAnnotation(symbol, target, options, isMarked);

/** A quick test of whether a text may hold something that its operator could replace. */
export function mayConcern({ target, options }: Statement, text: string): boolean {
  const stop = stopOf({ options });
  const maySwitch = stop && text.includes("switch") && text.includes(stop.constructorPath);
  return maySwitch || text.includes(target);
}

/** Statements with the same key replace each other. */
export const keyOf = ({ symbol, options }: Statement): string => keyInScope(symbol, options.form);

/** A replaced built-in is never taken along, since that would change the rest of the other file. */
export const portableAnchorOf = ({ anchor }: DeclaredOperator): DeclaredOperator | undefined =>
  anchor && isDeclared(anchor) && !isReplaceable(anchor.symbol) ? anchor : undefined;

/** `operator` and its anchors, with their functions spelt as they are. */
export function statementOf(operator: DeclaredOperator): Statement {
  const { target, options, isMarked } = operator.annotation;
  const anchor = portableAnchorOf(operator);
  const own = { symbol: operator.symbol, target: target.value, options, isMarked };
  return { ...own, original: operator, anchor: anchor && statementOf(anchor) };
}

/** `options` with those of `changes` in place of their own. Any option for the level replaces any other. */
export function withOptions(options: Options, changes: Options): Options {
  const [old, wanted] = [options, changes].map(levelOption);
  const renamed = Object.entries(options).map(([name, value]) => [
    name === old ? (wanted ?? old) : name,
    value,
  ]);
  // A new option goes before a final `stopAt`, as in the recipe, so that changing back restores the text.
  const last = renamed.at(-1)?.[0] === "stopAt" ? renamed.splice(-1) : [];
  const { stopAt, ...others } = changes;
  return {
    ...Object.fromEntries([...renamed, ...Object.entries(others), ...last]),
    ...(stopAt !== undefined && { stopAt }),
  };
}
