// Writes what `suggest` has found as a list of operators, with its reasons in comments.
import type { Document } from "../document/document.ts";
import { annotationsAbove, topLevelLets } from "../document/top-level.ts";
import { printable } from "../report/for-terminal.ts";
import { printOptions } from "../scope/options.ts";
import { printStatement, type Statement } from "../scope/statement.ts";
import { remembered } from "../text/collections.ts";
import { applyEdits } from "../text/edits.ts";
import type { Span } from "../text/lines.ts";
import { andSwitches, counted } from "../text/problem.ts";
import { asOperator } from "./actions.ts";
import { operatorEdits } from "./candidates.ts";
import { DRAWBACKS } from "./drawbacks.ts";
import { initialParentheses } from "./parentheses.ts";
import { FEWEST_PLACES, totalOf, type Convertible, type Suggestion } from "./suggestions.ts";

const BEST_WIDTH = 55;
const MOST_WIDTH = 88;

/** Only the items around `span`, at their own offsets. `asOperator` parses its text several times. */
function excerptAround(document: Document, span: Span): Document {
  const starts = topLevelLets(document).map((line) => document.lines.starts[line]);
  const start = starts.find((one) => one <= span.start) ?? 0;
  const end = starts.findLast((one) => one >= span.end) ?? document.source.length;
  const head = annotationsAbove(document, start);
  if (head.length > start) return document;
  const excerpt = document.withSource(head.padEnd(start) + document.textOf({ start, end }));
  return excerpt.problems.length === 0 ? excerpt : document;
}

/** One call's lines before and after, each as one line. A short one with no other call is best. */
function exampleFrom({ better: calls }: Suggestion): {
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
    const others = Math.max(
      0,
      text.split(call.candidate.operator.annotation.target.value).length - 2,
    );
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
    asOperator(excerptAround(annotated, candidate), candidate) ??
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
  const { statement, better, others } = suggestion;
  const { path, line, before, after } = exampleFrom(suggestion);
  const files = new Set(better.map(({ document }) => document)).size;
  const switches = better.filter(({ candidate }) => candidate.cases).length;
  const rest = uncounted(suggestion);
  const comments = [
    `${andSwitches(better.length - switches, "call", switches)} in ${counted(files, "file")}, such as ${nameOf(path)}:${line}`,
    `  before: ${before}`,
    `  after:  ${after}`,
    ...(rest ? [`Not counted: ${rest}.`] : []),
    ...others.map(
      ({ target, count }) =>
        `It would also fit ${target}, which is called ${count === 1 ? "once" : `${count} times`}.`,
    ),
  ];
  return `${asComments(comments)}${asFormatted(statement)}\n`;
}

const PRINTERS_WIDTH = 100;

/** Breaks a long annotation as the formatter would, so that a new list passes `format --check`. */
function asFormatted(statement: Statement): string {
  const line = printStatement(statement);
  if (line.length <= PRINTERS_WIDTH) return line;
  const { symbol, target, options } = statement;
  const record = printOptions(options).slice(", ".length);
  const parts = [JSON.stringify(symbol), JSON.stringify(target), ...(record ? [record] : [])];
  return `${line.slice(0, line.indexOf("("))}((\n${parts.map((part) => `  ${part},\n`).join("")}))`;
}

/** Such as "3 with a function literal on the right; 1 that must stay". */
function uncounted({ worse, staying }: Suggestion): string {
  const counts = Object.entries(DRAWBACKS).map(
    ([drawback, words]) => [worse.filter((one) => one === drawback).length, words] as const,
  );
  return [...counts, [staying, "that must stay"] as const]
    .filter(([count]) => count > 0)
    .map((row) => row.join(" "))
    .join("; ");
}

/** A comment that says why an operator is not suggested. */
export function asDeclined(suggestion: Suggestion): string {
  const { statement, better } = suggestion;
  const total = totalOf(suggestion);
  const verdict = better.length > total / 2 ? `fewer than ${FEWEST_PLACES}` : "not most";
  const others = uncounted(suggestion);
  return asComments([
    `Not suggested: ${statement.symbol} for ${statement.target}. ${better.length} of ${counted(total, "place")} would read better, which is ${verdict}.`,
    ...(others ? [`Not counted: ${others}.`] : []),
  ]);
}

const asComments = (lines: string[]): string =>
  lines.map((text) => `// ${printable(text)}\n`).join("");

/** The comments that `suggest` writes, which are the only ones that a command may delete. */
export const SUGGESTION_COMMENTS = new RegExp(
  [
    /\d+ (?:calls?|(?:calls? and \d+ )?switch(?:es)?) in \d+ files?, such as .*:\d+\r?\n\/\/ {3}before: .*\r?\n\/\/ {3}after: {2}.*/,
    /It would also fit \S+, which is called (?:once|\d+ times)\./,
    /Not counted: \d+ .*\./,
    /Not suggested: \S+ for \S+ \d+ of \d+ places? would read better, which is [\w ]+\./,
  ]
    .map(({ source }) => `^// ${source}\\r?\\n`)
    .join("|"),
  "gm",
);
