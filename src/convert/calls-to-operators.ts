// Finds the calls that an operator could stand for, and writes them with it.
import type { Outline } from "../rewrite/outline.ts";
import { fold } from "../rewrite/fold.ts";
import { operatorsAt, type DeclaredOperator } from "../scope/operator.ts";
import type { Call } from "../syntax/layout.ts";
import type { Edit } from "../text/edits.ts";
import type { Span } from "../text/lines.ts";

/** `f(left, right)` or `left->f(right)`. Its span is that of the whole. */
export interface Candidate extends Span {
  operator: DeclaredOperator;
  call: Call;
  left: Span;
  right: Span;
}

export interface Parentheses {
  whole: boolean;
  left: boolean;
  right: boolean;
}

/** A call has one for each operator in scope that calls its function, the latest declared first. */
export function findCandidates(outline: Outline): Candidate[] {
  const { source, operators } = outline;
  const layout = outline.layout!;
  const targets = new Set(operators.map(({ annotation }) => annotation.target.value));
  const piped = pipedInto(outline);

  return [...layout.calls.values()].flatMap((call) => {
    const name = source.slice(call.name.start, call.name.end);
    if (!call.isPlain || !targets.has(name)) return [];
    const pipe = piped.get(call);
    const [left, second, extra] = pipe ? [pipe.left, ...call.arguments] : call.arguments;
    const hasAttribute =
      pipe &&
      (layout.attributed.has(left.start) ||
        /^(@|\/\*\*)/.test(source.slice(left.start, left.start + 3)));
    // The compiler does not read `a->C(b)` as `C(a, b)`.
    const isPipedConstructor = pipe && /(^|\.)[A-Z][\w']*$/.test(name);
    if (!second || extra || hasAttribute || isPipedConstructor) return [];
    const { start, end } = pipe ?? call;
    return operatorsAt(operators, call.start).flatMap((operator) => {
      const { target, lazyRight } = operator.annotation;
      const right = lazyRight ? thunkBody(outline, second) : second;
      return target.value === name && right ? [{ start, end, operator, call, left, right }] : [];
    });
  });
}

/** The calls that stand after `->`, and so have one more argument than they show. */
function pipedInto({ chains, layout }: Outline): Map<Call, Span & { left: Span }> {
  const piped = new Map<Call, Span & { left: Span }>();
  for (const { links, operands } of chains) {
    fold(links, (index, first) => {
      const right = layout!.unwrap(operands[index + 1]);
      const call = layout!.calls.get(right.start);
      if (links[index].operator.symbol !== "->" || call?.end !== right.end) return;
      const { start } = operands[first];
      piped.set(call, {
        start,
        end: operands[index + 1].end,
        left: { start, end: operands[index].end },
      });
    });
  }
  return piped;
}

/** The `e` of `() => e`. */
function thunkBody({ source, layout }: Outline, argument: Span): Span | undefined {
  const literal = layout!.functionAt(argument);
  const isThunk = literal && /^\(\s*\)\s*$/.test(source.slice(literal.start, literal.arrow.start));
  return isThunk ? literal.body : undefined;
}

/** The edits before, between and after the operands. Comments there are kept. */
export function operatorEdits(
  { source, layout }: Outline,
  { start, end, left, right, operator, call }: Candidate,
  parentheses: Parentheses,
): [Edit, Edit, Edit] {
  const around = (span: Span, before: string, after: string): Edit => {
    let text = before;
    for (const comment of layout!.commentsIn(span)) {
      const lineBreak = /\r?\n[ \t]*$/.exec(source.slice(span.start, comment.start))?.[0];
      const nextLine = /^[ \t]*(\r?\n[ \t]*)/.exec(source.slice(comment.end, span.end))?.[1];
      const lead = /\n[ \t]*$/.test(text) ? "" : (lineBreak ?? (/\S$/.test(text) ? " " : ""));
      text += lead + source.slice(comment.start, comment.end) + (nextLine ?? " ");
    }
    return { ...span, text: text + after };
  };
  const [opener, closer] = call.isProp ? "{}" : parentheses.whole ? "()" : ["", ""];
  const [leftOpener, leftCloser] = parentheses.left ? "()" : ["", ""];
  const [rightOpener, rightCloser] = parentheses.right ? "()" : ["", ""];
  return [
    around({ start, end: left.start }, opener, leftOpener),
    around({ start: left.end, end: right.start }, `${leftCloser} ${operator.symbol} `, rightOpener),
    around({ start: right.end, end }, rightCloser, closer),
  ];
}
