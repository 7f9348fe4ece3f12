// From text to the uses of declared operators: what the rewrite, the formatter and the editor share.
import { MARKER } from "../scope/annotation.ts";
import { isDeclared, type DeclaredOperator } from "../scope/operator.ts";
import type { Link } from "../syntax/chains.ts";
import { MAX_PROBLEMS } from "../syntax/limits.ts";
import type { Outline, OutlineOptions } from "../syntax/outline.ts";
import { emptyOutline, recognise } from "../syntax/recognise.ts";
import type { Span } from "../text/lines.ts";
import type { Problem } from "../text/problem.ts";
import { Rows } from "../text/rows.ts";
import { fold, needsParentheses } from "./fold.ts";

/** One use of a declared operator. Its own span covers both operands. */
export interface Use extends Span {
  operator: DeclaredOperator;
  /** The symbol itself. */
  link: Link;
}

/** The columns of `applications`: rows of `chains`, with the operator and its outermost operands. */
export const Application = { Link: 0, First: 1, Last: 2 } as const;

export interface Folded extends Outline {
  /** The uses of declared operators. Operands come before the use that takes them. */
  applications: Rows;
}

export interface Analysis extends Folded {
  /** The same as objects. */
  uses: Use[];
}

export function analyse(source: string, options?: OutlineOptions): Analysis {
  const folded = foldSource(source, options);
  const { chains, applications } = folded;
  const uses = Array.from({ length: applications.count }, (_, index) => {
    const link = chains.link(applications.get(index, Application.Link));
    const start = chains.start(applications.get(index, Application.First));
    const end = chains.end(applications.get(index, Application.Last));
    return { start, end, operator: link.operator as DeclaredOperator, link };
  });
  return { ...folded, uses };
}

/** All that a rewrite needs. */
export function foldSource(source: string, options: OutlineOptions = {}): Folded {
  const outline = source.includes(MARKER) ? recognise(source, options) : emptyOutline(source);
  const { chains, annotations } = outline;
  // Where the marker was only in a comment or string, syntax errors are the compiler's business.
  const problems =
    annotations.length > 0 ? outline.problems : outline.problems.filter(mayHideAnnotation(source));

  const applications = new Rows(3, chains.rows.count);
  fold(
    chains.rows.count,
    (row) => chains.operator(row),
    (row, first, last) => {
      if (!isDeclared(chains.operator(row)!)) return;
      const added = applications.add();
      applications.set(added, Application.Link, row);
      applications.set(added, Application.First, first);
      applications.set(added, Application.Last, last);
    },
    (before, after) => {
      if (problems.length < MAX_PROBLEMS)
        problems.push(needsParentheses(chains.link(before), chains.link(after)));
    },
  );
  return { ...outline, applications, problems: problems.toSorted((a, b) => a.start - b.start) };
}

/** An unclosed string or a limit can keep the grammar from ever reaching a real annotation. */
function mayHideAnnotation(source: string): (found: Problem) => boolean {
  const looksReal = /^[ \t]*@@infix\b/m.test(source);
  return (found) => looksReal || found.code === "limit" || source.startsWith(MARKER, found.start);
}
