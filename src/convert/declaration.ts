// An annotation from words that a user typed. It is checked by being read, as any other is.
import { layOut } from "../rewrite/outline.ts";
import type { Annotation, DeclaredOperator } from "../scope/operator.ts";
import type { Problem } from "../text/problem.ts";

const OPTION_NAMES = [
  "form",
  "associativity",
  "sameAs",
  "tighterThan",
  "looserThan",
  "lazyRight",
] as const;

export type Options = Partial<Record<(typeof OPTION_NAMES)[number], string | boolean>>;

export interface Declaration {
  text: string;
  operator: DeclaredOperator;
}

const annotationText = (...parts: string[]): string => `@@infix((${parts.join(", ")}))`;

export function declarationOf(
  symbol: string,
  target: string,
  options: Options,
): Declaration | Problem {
  const fields = OPTION_NAMES.filter((name) => options[name] !== undefined).map(
    (name) => `${name}: ${JSON.stringify(options[name])}`,
  );
  const record = fields.length > 0 ? [`{${fields.join(", ")}}`] : [];
  const text = annotationText(JSON.stringify(symbol), JSON.stringify(target), ...record);
  const alone = layOut(text);
  // The level may be that of an operator which the files declare.
  const anchor = options.sameAs ?? options.tighterThan ?? options.looserThan;
  const withAnchor =
    anchor === undefined || anchor === symbol
      ? alone
      : layOut(`${annotationText(JSON.stringify(anchor), '"f"')}\n${text}`);
  const valid = [alone, withAnchor].find(({ problems }) => problems.length === 0);
  return valid ? { text, operator: valid.operators.at(-1)! } : alone.problems[0];
}

const meaningOf = ({ target, form, lazyRight, placement, associativity }: Annotation): string =>
  JSON.stringify([
    target.value,
    form,
    lazyRight,
    placement?.relation,
    placement?.anchor.value,
    associativity?.value,
  ]);

export const meansTheSame = (a: DeclaredOperator, b: DeclaredOperator): boolean =>
  meaningOf(a.annotation) === meaningOf(b.annotation);
