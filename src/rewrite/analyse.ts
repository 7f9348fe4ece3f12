// From text to the uses of declared operators: what the rewrite, the formatter and the editor share.
import { MARKER } from "../scope/annotation.ts";
import { isDeclared, type DeclaredOperator } from "../scope/operator.ts";
import { MAX_PROBLEMS } from "../syntax/limits.ts";
import type { Chain, Link, Outline, OutlineOptions } from "../syntax/outline.ts";
import { emptyOutline, recognise } from "../syntax/recognise.ts";
import type { Span } from "../text/lines.ts";
import type { Problem } from "../text/problem.ts";
import { fold, type Application } from "./fold.ts";

/** One use of a declared operator. Its own span covers both operands. */
export interface Use extends Span, Application {
  operator: DeclaredOperator;
  /** The symbol itself. */
  link: Link;
  chain: Chain;
}

export interface Analysis extends Outline {
  /** Operands come before the use that takes them. */
  uses: Use[];
}

export function analyse(source: string, options: OutlineOptions = {}): Analysis {
  const outline = source.includes(MARKER) ? recognise(source, options) : emptyOutline(source);
  // Where the marker was only in a comment or string, syntax errors are the compiler's business.
  const problems =
    outline.annotations.length > 0
      ? outline.problems
      : outline.problems.filter(mayHideAnnotation(source));
  const report = (found: Problem): void => {
    if (problems.length < MAX_PROBLEMS) problems.push(found);
  };

  const uses: Use[] = [];
  for (const chain of outline.chains) {
    const { links, operands } = chain;
    fold(
      chain,
      ({ index, first, last }) => {
        const link = links[index];
        const { operator } = link;
        if (!isDeclared(operator)) return;
        const { start } = operands[first];
        const { end } = operands[last];
        uses.push({ start, end, operator, link, chain, index, first, last });
      },
      report,
    );
  }
  return { ...outline, uses, problems: problems.sort((a, b) => a.start - b.start) };
}

/** An unclosed string or a limit can keep the grammar from ever reaching a real annotation. */
function mayHideAnnotation(source: string): (found: Problem) => boolean {
  const looksReal = /^[ \t]*@@infix\b/m.test(source);
  return (found) => looksReal || found.code === "limit" || source.startsWith(MARKER, found.start);
}
