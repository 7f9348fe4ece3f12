// From a text to the uses of its declared operators. This is the parse of builds, with no Layout.
import { MAX_PROBLEMS } from "../parser/limits.ts";
import { emptyParse, parse } from "../parser/parse.ts";
import { Context, hasDeclared } from "../parser/records.ts";
import type { Chain, Outline, Parse, Use } from "../parser/records.ts";
import { isDeclared, stopOf, type DeclaredOperator } from "../scope/operator.ts";
import { mayHaveAnnotation } from "../scope/quick-check.ts";
import { withFreeName } from "../scope/stop.ts";
import type { Problem } from "../text/problem.ts";
import { fold, unclearOrder } from "./fold.ts";
import { withActiveRight } from "./inert.ts";
import { misuses } from "./misuses.ts";

export const outlineOf = (source: string): Outline =>
  withInfixUses(mayHaveAnnotation(source) ? parse(source) : emptyParse(source));

/** Applies precedence to the chains, which gives the infix uses and the errors among them. */
export function withInfixUses(parsed: Parse): Outline {
  // Where `@@infix` was only in a comment or string, syntax errors are the compiler's business.
  const problems = parsed.problems.filter(
    parsed.annotations.length > 0 ? () => true : mayHideAnnotation(parsed.source),
  );
  const uses = [...parsed.uses];
  for (const chain of parsed.chains) if (hasDeclared(chain)) addUses(chain, uses, problems);
  uses.sort((a, b) => a.end - b.end || b.start - a.start);
  const stops = ({ annotation }: DeclaredOperator): boolean => "stopAt" in annotation.options;
  for (const use of withActiveRight({ ...parsed, uses }, stops))
    use.stop = withFreeName(stopOf(use.operator.annotation)!, parsed.bindings);
  problems.push(...misuses(uses, parsed.placeholders).slice(0, MAX_PROBLEMS));
  return { ...parsed, uses, problems: problems.toSorted((a, b) => a.start - b.start) };
}

/** Whether the file can go to ReScript as it is. */
export const isPlain = ({ annotations, problems }: Outline): boolean =>
  annotations.length === 0 && problems.length === 0;

function addUses(chain: Chain, uses: Use[], problems: Problem[]): void {
  const { links, operands, context } = chain;
  fold(
    links,
    (index, first, last) => {
      const link = links[index];
      if (!isDeclared(link.operator)) return;
      uses.push({
        start: operands[first].start,
        end: operands[last].end,
        operator: link.operator,
        link,
        leftEnd: operands[index].end,
        rightStart: operands[index + 1].start,
        isPattern: context === Context.Pattern,
      });
    },
    (before, after) => {
      if (problems.length < MAX_PROBLEMS) problems.push(unclearOrder(chain, before, after));
    },
  );
}

/** For a file where no annotation was found: a filter for the errors that may have hidden one. */
function mayHideAnnotation(source: string): (found: Problem) => boolean {
  const looksReal = /^[ \t]*@@infix\b/m.test(source);
  return ({ code, start }) =>
    looksReal ||
    code === "limit" ||
    code === "malformed-annotation" ||
    source.startsWith("@@infix", start);
}
