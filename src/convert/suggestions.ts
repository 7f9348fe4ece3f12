// Works out which annotations would pay in a set of files, by the very steps that `add` takes.
import type { Document } from "../document/document.ts";
import type { Statement } from "../scope/statement.ts";
import { groupBy, remembered } from "../text/collections.ts";
import { applyEdits } from "../text/edits.ts";
import type { Span } from "../text/lines.ts";
import { asOperator } from "./actions.ts";
import { mentionsOf, operatorEdits, type Candidate } from "./candidates.ts";
import { declarationOf, type Declaration } from "./declaration.ts";
import { planFor } from "./declare.ts";
import { initialParentheses } from "./parentheses.ts";
import { chooseCalls } from "./to-operators.ts";

export interface Suggestion {
  statement: Statement;
  /** The calls that `add --from` converts, given all the suggestions at once. */
  calls: Convertible[];
  /** The other functions or spellings that the symbol would fit, with roughly their calls. */
  others: { target: string; count: number }[];
}

interface Convertible {
  document: Document;
  /** `document` with the annotations, to which `candidate` refers. */
  annotated: Document;
  candidate: Candidate;
  /** Where it starts in `document`. */
  original: number;
}

/** A single call saves less than its annotation costs. */
const FEWEST_CALLS = 2;

/** The best come first. A symbol gets one function, so that the result can be the project's list. */
export function suggestionsFor(documents: Document[], known: Statement[]): Suggestion[] {
  const tallies = known.flatMap((statement) => {
    const naming = documents.filter(({ source }) => source.includes(statement.target));
    if (naming.length === 0) return [];
    const declaration = declarationOf([statement]);
    const calls = naming.flatMap((document) => mentionsOf(document, [declaration.operator]));
    const count = calls.filter(({ operands }) => operands.length === 2).length;
    return count > 0 ? [{ statement, declaration, count }] : [];
  });
  const bySymbol = groupBy(
    tallies.toSorted((a, b) => b.count - a.count),
    ({ statement }) => statement.symbol,
  );

  // The steps of a chain free or block each other, so dropping one operator changes the others' counts.
  for (let left = [...bySymbol.values()].filter(([best]) => best.count >= FEWEST_CALLS); ;) {
    const declarations = left.map(([best]) => best.declaration);
    const calls = groupBy(
      documents.flatMap((document) => callsIn(document, declarations)),
      ({ candidate }) => candidate.operator.symbol,
    );
    const suggestions = left.map(([{ statement }, ...others]) => ({
      statement,
      calls: calls.get(statement.symbol) ?? [],
      others: others.map((other) => ({ target: other.statement.target, count: other.count })),
    }));
    const paying = left.filter((_, index) => suggestions[index].calls.length >= FEWEST_CALLS);
    if (paying.length === left.length)
      return suggestions.sort((a, b) => b.calls.length - a.calls.length);
    left = paying;
  }
}

function callsIn(document: Document, declarations: Declaration[]): Convertible[] {
  const { annotated, operators, inOriginal } = planFor(document, declarations);
  const chosen = operators.length > 0 ? chooseCalls(annotated, operators).chosen : [];
  return chosen.map((candidate) => ({
    document,
    annotated,
    candidate,
    original: inOriginal(candidate.start),
  }));
}

const BEST_WIDTH = 55;
const MOST_WIDTH = 88;

/** One call's lines before and after, each as one line. A short one with no other call is best. */
export function exampleFrom({ calls }: Suggestion): {
  path: string;
  line: number;
  before: string;
  after: string;
} {
  const linesOf = ({ annotated: { lines }, candidate }: Convertible): Span => ({
    start: lines.starts[lines.lineOf(candidate.start)],
    end: lines.endOf(lines.lineOf(candidate.end)),
  });
  const cost = remembered((call: Convertible): number => {
    const text = call.annotated.textOf(linesOf(call)).trim();
    const others = text.split(call.candidate.operator.annotation.target.value).length - 2;
    return (
      Math.abs(text.length - BEST_WIDTH) +
      100 * (others + Number(text.includes("\n"))) +
      10 * Number(!text.startsWith("let "))
    );
  });
  const call = calls.reduce((best, other) => (cost(other) < cost(best) ? other : best));
  const { document, annotated, candidate } = call;
  const span = linesOf(call);
  const edits =
    asOperator(annotated, candidate) ??
    operatorEdits(annotated, candidate, initialParentheses(annotated, candidate));
  const converted = applyEdits(annotated.source, edits);
  const shown = (text: string): string => {
    const characters = [...text.trim().replace(/\s+/g, " ")];
    return characters.length > MOST_WIDTH
      ? `${characters.slice(0, MOST_WIDTH - 1).join("")}…`
      : characters.join("");
  };
  return {
    path: document.path,
    line: document.lines.lineOf(call.original) + 1,
    before: shown(annotated.textOf(span)),
    after: shown(
      converted.slice(span.start, span.end + converted.length - annotated.source.length),
    ),
  };
}
