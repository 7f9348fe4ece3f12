// What an editor should offer, or keep quiet about, where an operator could stand.
import { Lexer } from "../lexer/lexer.ts";
import { KEYWORDS } from "../lexer/tokens.ts";
import type { Outline } from "../rewrite/outline.ts";
import { namesOf, operatorsAt } from "../scope/operator.ts";
import type { Range, Span } from "../text/lines.ts";

/** An LSP completion item. */
export interface Completion {
  label: string;
  labelDetails: { description: string };
  kind: 24;
  detail: string;
  filterText: string;
  textEdit: { range: Range; newText: string };
}

/** Undefined where operators have no say. The outline must have been made with `layout`. */
export function completionsAt(
  { source, operators, layout }: Outline,
  offset: number,
  rangeOf: (span: Span) => Range,
): Completion[] | undefined {
  const inScope = operatorsAt(operators, offset);
  if (inScope.length === 0) return undefined;
  const { afterOperands } = layout!;
  const line = source.slice(
    Math.max(source.lastIndexOf("\n", offset - 1) + 1, offset - 200),
    offset,
  );

  // Editors ask after each `>`, `=` and `.`, and with a list open, Enter would insert a word.
  const isInSymbol = inScope.some(({ symbol }) =>
    Array.from({ length: symbol.length }, (_, index) => symbol.slice(0, index + 1)).some(
      (typed) =>
        line.endsWith(typed) &&
        afterOperands.has(offset - typed.length) &&
        (typed === symbol || !/^(\.|->|\w+)$/.test(typed)),
    ),
  );
  if (isInSymbol) return [];

  const word = /\S[ \t]+([a-zA-Z_][\w']*)?$/.exec(line);
  const start = offset - (word?.[1]?.length ?? 0);
  if (!word || KEYWORDS.has(word[1]) || !afterOperands.has(new Lexer(source, start).start))
    return undefined;
  const lastComment = layout!.commentsIn({ start: 0, end: offset }).at(-1);
  if (lastComment && offset <= lastComment.end) return undefined;
  return inScope.map((operator) => {
    const { symbol, annotation } = operator;
    const name = namesOf(operator).at(-1)!;
    return {
      label: symbol,
      labelDetails: { description: annotation.target.value },
      kind: 24,
      detail: annotation.target.value,
      filterText: /^\w/.test(symbol) ? `${symbol} ${name}` : name,
      textEdit: { range: rangeOf({ start, end: offset }), newText: symbol },
    };
  });
}
