// The entry to the grammar: a recursive-descent recogniser for ReScript 11 to 13. It may accept
// more than the compiler, but must find the same operands in whatever the compiler accepts.
import type { Problem } from "../text/problem.ts";
import { explain } from "./explain.ts";
import { blameFragments } from "./fragments.ts";
import { items } from "./items.ts";
import { LimitReached, LIMITS } from "./limits.ts";
import type { Findings, RecogniseOptions } from "./findings.ts";
import { Parser } from "./parser.ts";

/** Reads the whole text, and gives the problem if it is past a limit. */
function read(p: Parser): Problem | undefined {
  try {
    if (p.source.length > LIMITS.characters)
      throw new LimitReached("characters", { start: 0, end: 0 });
    items(p, "eof");
    return undefined;
  } catch (error) {
    // A caller that is itself deep in the stack can run out before the limit is reached.
    const limit =
      error instanceof RangeError ? new LimitReached("levels of nesting", p.span) : error;
    if (!(limit instanceof LimitReached)) throw error;
    return limit.problem;
  }
}

export function recognise(source: string, options: RecogniseOptions = {}): Findings {
  const p = new Parser(source, options);
  const limit = read(p);
  if (limit) return { ...noFindings(source), problems: [limit] };
  p.scope.levels.rank();
  const operators = p.scope.declared;
  const problems = blameFragments(source, p.chains, [
    ...p.problems,
    ...explain(source, p.surprises, operators),
  ]);
  const { annotations, chains, uses, placeholders, fragileStatements, layout, environment } = p;
  return {
    source,
    operators,
    annotations,
    chains,
    uses,
    placeholders,
    fragileStatements,
    problems,
    layout,
    environment,
  };
}

/** Whether plain ReScript, which knows no annotations, may take the text. */
export function isPlainCode(source: string): boolean {
  const p = new Parser(source, { ignoreAnnotations: true, untilError: true });
  return !read(p) && p.problems.length + p.surprises.length === 0;
}

export function noFindings(source: string): Findings {
  return {
    source,
    operators: [],
    annotations: [],
    chains: [],
    uses: [],
    placeholders: [],
    fragileStatements: new Set(),
    problems: [],
    layout: undefined,
    environment: undefined,
  };
}
