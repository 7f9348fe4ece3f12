// Makes an annotation from the arguments of `add`, and validates it by parsing it.
import { outlineOf } from "../rewrite/outline.ts";
import type { Annotation, DeclaredOperator } from "../scope/operator.ts";
import { levelOption, OPTION_NAMES, printAnnotation, type Options } from "../scope/options.ts";
import { Refusal } from "../text/problem.ts";

export interface Declaration {
  text: string;
  operator: DeclaredOperator;
}

/** Throws a Refusal if the arguments make no valid annotation. */
export function declarationOf(symbol: string, target: string, options: Options): Declaration {
  const text = printAnnotation(symbol, target, options);
  const alone = outlineOf(text);
  // `--same-as` may name an operator that only the files declare, so try with it declared too.
  const relation = levelOption(options);
  const anchor = relation && options[relation] !== symbol && String(options[relation]);
  const withAnchor = anchor ? outlineOf(`${printAnnotation(anchor, "f")}\n${text}`) : alone;
  const valid = [alone, withAnchor].find(({ problems }) => problems.length === 0);
  if (!valid) throw new Refusal(alone.problems[0]);
  return { text, operator: valid.operators.at(-1)! };
}

export const meansTheSame = (a: Annotation, b: Annotation): boolean =>
  a.target.value === b.target.value &&
  OPTION_NAMES.every((name) => a.options[name] === b.options[name]);
