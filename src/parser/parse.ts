// The entry to the parser, which follows the grammar of ReScript 11 to 13 by recursive descent. It
// may accept more than the compiler, but must find the same operands in whatever that accepts.
import { Bindings } from "../scope/bindings.ts";
import { Refusal, type Problem } from "../text/problem.ts";
import { explain } from "./errors/explain.ts";
import { blameFragments } from "./errors/fragments.ts";
import { items } from "./grammar/items.ts";
import { checkLimit, limitProblem } from "./limits.ts";
import { Parser, type ParseOptions } from "./parser.ts";
import type { Parse } from "./records.ts";

export function parse(source: string, options: ParseOptions = {}): Parse {
  const p = new Parser(source, options);
  const limit = readAll(p);
  if (limit) return { ...emptyParse(source), problems: [limit] };
  p.scope.levels.rank();
  const { annotations, chains, uses, placeholders, fragileStatements, functionEnds, bindings } = p;
  const operators = p.scope.declared;
  const errors = [...p.problems, ...explain(source, p.unexpectedTokens, operators)];
  const problems = blameFragments(source, chains, errors);
  return {
    source,
    operators,
    annotations,
    chains,
    uses,
    placeholders,
    fragileStatements,
    functionEnds,
    bindings,
    problems,
  };
}

/** Whether plain ReScript, which knows no annotations, may accept the text. */
export function isPlainCode(source: string): boolean {
  const p = new Parser(source, { ignoreAnnotations: true, untilError: true });
  return !readAll(p) && p.problems.length + p.unexpectedTokens.length === 0;
}

export const emptyParse = (source: string): Parse => ({
  source,
  operators: [],
  annotations: [],
  chains: [],
  uses: [],
  placeholders: [],
  fragileStatements: new Set(),
  functionEnds: new Map(),
  bindings: new Bindings(),
  problems: [],
});

/** Reads the whole text. Returns a problem only if the text is past a limit. */
function readAll(p: Parser): Problem | undefined {
  try {
    checkLimit("characters", p.source.length, { start: 0, end: 0 });
    items(p, "eof");
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error.problem;
    // A caller that is itself deep in the stack can run out of it before the limit is reached.
    if (error instanceof RangeError) return limitProblem("levels of nesting", p);
    throw error;
  }
}
