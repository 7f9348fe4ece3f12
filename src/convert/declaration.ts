// An annotation that a command is to write, validated by parsing it.
import { outlineOf } from "../rewrite/outline.ts";
import type { Annotation, DeclaredOperator } from "../scope/operator.ts";
import { levelOption, OPTION_NAMES, printAnnotation } from "../scope/options.ts";
import { printStatement, type Statement } from "../scope/statement.ts";
import { Refusal } from "../text/problem.ts";

export interface Declaration {
  /** The annotations of any anchors that come with it, and then its own. */
  statements: Statement[];
  operator: DeclaredOperator;
}

/** Throws a Refusal if the statements make no valid annotations. */
export function declarationOf(statements: Statement[]): Declaration {
  const text = statements.map(printStatement).join("\n");
  const alone = outlineOf(text);
  // `--same-as` may name an operator that only the files declare, so try with it declared too.
  const [{ symbol, options }] = statements;
  const relation = levelOption(options);
  const anchor = relation && options[relation] !== symbol && String(options[relation]);
  const withAnchor = anchor ? outlineOf(`${printAnnotation(anchor, "f")}\n${text}`) : alone;
  const valid = [alone, withAnchor].find(({ problems }) => problems.length === 0);
  if (!valid) throw new Refusal(alone.problems[0]);
  return { statements, operator: valid.operators.at(-1)! };
}

export const meansTheSame = (a: Annotation, b: Annotation): boolean =>
  a.target.value === b.target.value &&
  OPTION_NAMES.every((name) => a.options[name] === b.options[name]);
