// Works out which annotations would pay in a set of files, by the very steps that `add` takes.
import type { Document } from "../document/document.ts";
import { printable } from "../report/for-terminal.ts";
import { printStatement, type Statement } from "../scope/statement.ts";
import { groupBy, remembered } from "../text/collections.ts";
import { applyEdits } from "../text/edits.ts";
import type { Span } from "../text/lines.ts";
import { counted } from "../text/problem.ts";
import { asOperator } from "./actions.ts";
import { operatorEdits, type Candidate } from "./candidates.ts";
import { initialParentheses } from "./parentheses.ts";
import { planFor } from "./plan.ts";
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

/** An annotation that the list could have, and the annotations that it would give to each file. */
export interface Prospect {
  statement: Statement;
  /** Roughly how often its function is called. */
  count: number;
  forCallsIn: (document: Document) => Statement[];
}

/** The best come first. A symbol gets one function, so that the result can be the project's list. */
export function suggestionsFor(documents: Document[], tallies: Prospect[]): Suggestion[] {
  const bySymbol = groupBy(
    tallies.toSorted((a, b) => b.count - a.count),
    ({ statement }) => statement.symbol,
  );

  // The steps of a chain free or block each other, so dropping one operator changes the others' counts.
  for (let left = [...bySymbol.values()].filter(([best]) => best.count >= FEWEST_CALLS); ;) {
    const calls = groupBy(
      documents.flatMap((document) =>
        callsIn(
          document,
          left.flatMap(([best]) => best.forCallsIn(document)),
        ),
      ),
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

function callsIn(document: Document, statements: Statement[]): Convertible[] {
  const { annotated, operators, isMeant, inOriginal } = planFor(document, statements);
  const chosen = operators.length > 0 ? chooseCalls(annotated, operators, isMeant).chosen : [];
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
function exampleFrom({ calls }: Suggestion): {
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

/** The annotation, below comments that say what it would do. `nameOf` shortens a file's path. */
export function asListEntry(suggestion: Suggestion, nameOf: (file: string) => string): string {
  const { statement, calls, others } = suggestion;
  const { path, line, before, after } = exampleFrom(suggestion);
  const files = new Set(calls.map(({ document }) => document)).size;
  const comments = [
    `${counted(calls.length, "call")} in ${counted(files, "file")}, such as ${nameOf(path)}:${line}`,
    `  before: ${before}`,
    `  after:  ${after}`,
    ...others.map(
      ({ target, count }) =>
        `It would also fit ${target}, which is called ${count === 1 ? "once" : `${count} times`}.`,
    ),
  ];
  return [...comments.map((text) => `// ${printable(text)}`), printStatement(statement), ""].join(
    "\n",
  );
}

/** The comments that `asListEntry` writes, which are the only ones that a command may delete. */
export const SUGGESTION_COMMENTS =
  /^\/\/ \d+ calls? in \d+ files?, such as .*:\d+\r?\n\/\/ {3}before: .*\r?\n\/\/ {3}after: {2}.*\r?\n(\/\/ It would also fit \S+, which is called (once|\d+ times)\.\r?\n)*/gm;
