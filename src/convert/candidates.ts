// Finds the calls, names and `switch`es that a declared symbol could stand for, and writes them with it.
import type { Document } from "../document/document.ts";
import { stoppingSwitches } from "../document/switches.ts";
import { leadsLine } from "../document/trees.ts";
import { callOf, type CallExpression } from "../parser/layout.ts";
import { fold } from "../rewrite/fold.ts";
import { hasLeft, hasRight, isPipe, isPipeLast, operatorsAt } from "../scope/operator.ts";
import type { DeclaredOperator } from "../scope/operator.ts";
import type { Edit } from "../text/edits.ts";
import { keyOf, type Span } from "../text/lines.ts";

/** A place that names a function: `f`, `f(a, b)` or `a->f(b)`. The span covers all of that. */
interface Mention extends Span {
  call: CallExpression;
  operands: Span[];
  /** The `->`, for `a->f(b)` and `a->f`. */
  pipe?: Span;
}

export interface Candidate extends Mention {
  operator: DeclaredOperator;
  /** Set for a `switch`, whose keyword then stands in for the name in `call`. */
  cases?: { isBlock: boolean };
}

/** Whether the function named `target` is the intended one at that offset, and not a namesake. */
export type IsMeant = (target: string, offset: number) => boolean;

export interface Parentheses {
  whole: boolean;
  operands: boolean[];
}

/** Every place that has one of `functions`, whether it is called there or not. */
export function mentionsOf(
  document: Document,
  functions = document.operators.map(({ annotation }) => annotation.target.value),
): Mention[] {
  const { layout } = document;
  const targets = new Set(functions);
  const isTarget = (name: Span): boolean => targets.has(document.textOf(name));
  const calls = [...layout.calls.values()].filter(({ name }) => isTarget(name));
  const names = layout.names
    .filter((name) => isTarget(name) && !isFirstKey(document, name))
    .map((name) => callOf(name, name.isPattern));
  const piped = pipedInto(document);
  // In `x |> f(a, b)`, the function gets a third argument.
  const pipedLast = new Set(
    document.chains.flatMap(({ links, operands }) =>
      links.flatMap((link, index) =>
        isPipeLast(link.operator) ? keyOf(layout.unwrap(operands[index + 1])) : [],
      ),
    ),
  );
  return [...calls, ...names]
    .map((call) => {
      const key = keyOf(call);
      const whole = piped.get(key);
      return {
        start: (whole ?? call).start,
        end: (whole ?? call).end,
        pipe: whole?.pipe,
        call: pipedLast.has(key) ? { ...call, isPlain: false } : call,
        operands: whole ? [whole.left].concat(call.arguments) : call.arguments,
      };
    })
    .toSorted((a, b) => a.call.start - b.call.start);
}

/** Pairs each call with every operator in scope that could replace it, the latest first. */
export function findCandidates(document: Document, mentions = mentionsOf(document)): Candidate[] {
  const { source, operators, layout } = document;
  return mentions.flatMap(({ start, end, call, pipe, operands }) => {
    const isAttributed = (offset: number): boolean =>
      layout.attributed.has(offset) || /^(@|\/\*\*)/.test(source.slice(offset, offset + 3));
    const isUnit = call.arguments.length === 0 && call.end > call.name.end;
    if (!call.isPlain || isUnit || (pipe && isAttributed(start))) return [];
    return operatorsAt(operators, call.start).flatMap((operator) => {
      const { target, options, form } = operator.annotation;
      const count = Number(hasLeft(form)) + Number(hasRight(form));
      if (target.value !== document.textOf(call.name) || operands.length !== count) return [];
      if (options.stopAt && call.isPattern) return [];
      if (!options.lazyRight) return [{ start, end, call, pipe, operands, operator }];
      const body = thunkBody(document, operands[1]);
      return body ? [{ start, end, call, pipe, operands: [operands[0], body], operator }] : [];
    });
  });
}

/** Pairs each `switch` with every operator in scope that could replace it, the latest first. */
export const switchCandidates = (document: Document): Candidate[] =>
  document.operators
    .toReversed()
    .flatMap((operator) =>
      stoppingSwitches(document, operator.annotation.options)
        .filter(({ start }) => operatorsAt(document.operators, start).includes(operator))
        .map(({ start, end, subject, fallback, isBlock }) => ({
          start,
          end,
          call: callOf({ start, end: start + "switch".length }),
          operands: [subject, fallback],
          operator,
          cases: { isBlock },
        })),
    )
    .sort((a, b) => a.start - b.start);

/** Whether a name is the `a` of `{a: 1}` or `{a, b}`, which the parser records as a value. */
const isFirstKey = (document: Document, { start, end }: Span): boolean =>
  document.layout.braces.get(document.endOfCodeBefore(start) - 1)?.isBlock === false &&
  /[:,]/.test(document.source[document.startOfCodeAfter(end)]);

/** Finds each `a->f(b)`, by the span of `f(b)`. `left` is the `a`. */
function pipedInto({ chains, layout }: Document): Map<string, Span & { left: Span; pipe: Span }> {
  const piped = new Map<string, Span & { left: Span; pipe: Span }>();
  for (const { links, operands } of chains) {
    fold(links, (index, first) => {
      if (!isPipe(links[index].operator)) return;
      const right = layout.unwrap(operands[index + 1]);
      const { start } = operands[first];
      const left = { start, end: operands[index].end };
      piped.set(keyOf(right), { start, end: operands[index + 1].end, left, pipe: links[index] });
    });
  }
  return piped;
}

/** The `e` of `() => e`. */
function thunkBody({ source, layout }: Document, argument: Span): Span | undefined {
  const literal = layout.functionAt(argument);
  const isThunk = literal && /^\(\s*\)\s*$/.test(source.slice(literal.start, literal.arrow.start));
  return isThunk ? literal.body : undefined;
}

/** Rewrites the text around the operands, keeping comments and a pipe's line break. */
export function operatorEdits(
  document: Document,
  candidate: Candidate,
  parentheses: Parentheses,
): Edit[] {
  const { source, layout } = document;
  const { start, end, operands, operator, call, pipe } = candidate;
  const { form } = operator.annotation;
  const around = (span: Span, before: string, after = ""): Edit => {
    let text = before;
    for (const comment of layout.commentsIn(span)) {
      const lineBreak = /\r?\n[ \t]*$/.exec(source.slice(span.start, comment.start))?.[0];
      const nextLine = /^[ \t]*(\r?\n[ \t]*)/.exec(source.slice(comment.end, span.end))?.[1];
      const lead = /\n[ \t]*$/.test(text) ? "" : (lineBreak ?? (/\S$/.test(text) ? " " : ""));
      text += lead + source.slice(comment.start, comment.end) + (nextLine ?? " ");
    }
    return { start: span.start, end: span.end, text: text + after };
  };
  const needsBraces = call.isProp && form !== "constant";
  const [opener, closer] = needsBraces ? "{}" : parentheses.whole ? "()" : ["", ""];
  const pairs: (string | string[])[] = parentheses.operands.map((isWanted) =>
    isWanted ? "()" : ["", ""],
  );
  if (candidate.cases?.isBlock) pairs[1] = "{}";
  if (form === "constant") return [around({ start, end }, opener + operator.symbol + closer)];
  const edits = [
    around(
      { start, end: operands[0].start },
      opener,
      (form === "prefix" ? operator.symbol : "") + pairs[0][0],
    ),
    around(
      { start: operands.at(-1)!.end, end },
      pairs.at(-1)![1] + (form === "postfix" ? operator.symbol : ""),
      closer,
    ),
  ];
  if (form !== "infix") return edits;
  const between = { start: operands[0].end, end: operands[1].start };
  const lead = pipe && leadsLine(operator) ? source.slice(between.start, pipe.start) : "";
  const rest = { ...between, start: between.start + lead.length };
  // A symbol may start a line only if no comment comes between it and its operand.
  const hasComments = layout.commentsIn(rest).length > 0;
  const middle =
    lead.includes("\n") && !hasComments
      ? `${pairs[0][1]}${lead}${operator.symbol} ${pairs[1][0]}`
      : around(between, `${pairs[0][1]} ${operator.symbol} `, pairs[1][0]).text;
  return edits.toSpliced(1, 0, { ...between, text: middle });
}
