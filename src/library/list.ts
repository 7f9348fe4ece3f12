import { usesOf } from "../document/targets.ts";
import { outlineOf } from "../rewrite/outline.ts";
import { levelInWords } from "../scope/in-words.ts";
import type { Associativity, DeclaredOperator, Form } from "../scope/operator.ts";
import { Lines, type Range } from "../text/lines.ts";
import { quote } from "../text/problem.ts";

export interface ListedOperator {
  symbol: string;
  /** The function's name as the annotation gives it. */
  function: string;
  form: Form;
  associativity: Associativity;
  /** In words, such as "at the level of `*`". */
  level: string;
  lazyRight: boolean;
  /** The option's pattern, such as "Some(v)". Absent without the option. */
  stopAt?: string;
  annotation: Range;
  /** The symbol in each use. */
  uses: Range[];
}

/** The operators that a source declares, one for each annotation, in their order. */
export function list(source: string): ListedOperator[] {
  const [outline, lines] = [outlineOf(source), new Lines(source)];
  return outline.operators.map((operator) => ({
    ...factsOf(operator),
    annotation: lines.range(operator.annotation),
    uses: usesOf(outline, operator).map(({ link }) => lines.range(link)),
  }));
}

export function factsOf(operator: DeclaredOperator): Omit<ListedOperator, "annotation" | "uses"> {
  const { symbol, associativity, annotation } = operator;
  const { target, form, options } = annotation;
  const level = levelInWords(operator, quote);
  return {
    symbol,
    function: target.value,
    form,
    associativity,
    level,
    lazyRight: options.lazyRight ?? false,
    ...(options.stopAt && { stopAt: options.stopAt }),
  };
}
