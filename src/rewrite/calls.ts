// The edits that turn uses into calls and take annotations out. None adds or removes a line break.
import { BYTE_ORDER_MARK } from "../lexer/lexer.ts";
import { isWordCharacter } from "../lexer/tokens.ts";
import type { AnnotationItem } from "../syntax/outline.ts";
import type { Edit } from "../text/edits.ts";
import type { Span } from "../text/lines.ts";
import type { Analysis, Use } from "./analyse.ts";

export interface CallEdit extends Edit {
  /** Decides the order of edits that start at one offset. */
  order: number;
  /** Set where the text ends in this use's function name and `(`. */
  use: Use | undefined;
}

const Order = { Close: 0, Comma: 1, Thunk: 2, Open: 3, Group: 4, Remove: 5 } as const;

function edit(start: number, end: number, text: string, order: number, use?: Use): CallEdit {
  return { start, end, text, order, use };
}

/** In the order of the output. */
export function callEdits(analysis: Analysis): CallEdit[] {
  const { source, annotations, uses, chains } = analysis;
  const edits: CallEdit[] = [];
  if (annotations.length > 0 && source.startsWith(BYTE_ORDER_MARK)) {
    edits.push(edit(0, 1, "", Order.Remove));
  }
  for (const annotation of annotations) removeAnnotation(source, annotation, edits);

  // Backwards, so that of the calls that open at one offset the outermost comes first.
  const opened = new Set<number>();
  for (let index = uses.length - 1; index >= 0; index--) {
    const use = uses[index];
    const isOutermost = !opened.has(use.start);
    opened.add(use.start);
    openAndClose(analysis, use, isOutermost, edits);
    separateOperands(source, use, edits);
  }

  // An argument cannot begin with a doc comment, though an operand can.
  for (const { operands } of chains) {
    for (const { start, end } of operands) {
      if (source.charCodeAt(start) !== 47 || !source.startsWith("/**", start) || start === end)
        continue;
      edits.push(edit(start, start, "(", Order.Group), edit(end, end, ")", Order.Close));
    }
  }
  return edits.sort((a, b) => a.start - b.start || a.order - b.order);
}

function openAndClose(analysis: Analysis, use: Use, isOutermost: boolean, edits: CallEdit[]): void {
  const { start, end } = use;
  const name = use.operator.annotation.target.value;
  // `async(a, b)` before `=>` or `:` would be read as a function.
  const isGuarded = name === "async" || (isOutermost && analysis.fragileStatements.has(start));
  const touchesKeyword =
    isOutermost && start > 0 && isWordCharacter(analysis.source.charCodeAt(start - 1));
  const opener = `${touchesKeyword ? " " : ""}${isGuarded ? "(" : ""}${name}(`;
  edits.push(edit(start, start, opener, Order.Open, use));
  edits.push(edit(end, end, isGuarded ? "))" : ")", Order.Close));
}

const isBlank = (code: number): boolean => code === 32 || code === 9;

/** The comma goes right after the left operand, so that the output reads as if written by hand. */
function separateOperands(source: string, use: Use, edits: CallEdit[]): void {
  const { leftEnd, rightStart, link } = use;
  let { start, end } = link;
  let space = "";
  if (link.startsLine) {
    while (end < rightStart && isBlank(source.charCodeAt(end))) end++;
  } else {
    while (start > leftEnd && isBlank(source.charCodeAt(start - 1))) start--;
    if (source.charCodeAt(end) > 32) space = " ";
  }
  // An operand that is missing, in half-typed code, may start where the symbol ends.
  const thunk = use.operator.annotation.lazyRight ? "() => " : "";
  if (start === leftEnd) edits.push(edit(start, end, `,${space}`, Order.Remove));
  else edits.push(edit(leftEnd, leftEnd, ",", Order.Comma), edit(start, end, space, Order.Remove));
  if (thunk) edits.push(edit(rightStart, rightStart, thunk, Order.Thunk));
}

function removeAnnotation(source: string, annotation: AnnotationItem, edits: CallEdit[]): void {
  const remove = ({ start, end }: Span, text = ""): void => {
    const lineBreaks = source.slice(start, end).replace(/[^\r\n]+/g, "");
    edits.push(edit(start, end, text + lineBreaks, Order.Remove));
  };
  for (const { start, end } of annotation.attributes) {
    // A doc comment would attach itself to the next item, so it becomes an ordinary comment.
    remove(source[start] === "/" ? { start: start + 2, end: start + 3 } : { start, end });
  }
  let text = annotation.separatesItems ? ";" : "";
  let run = annotation.tokens[0];
  for (const token of annotation.tokens.slice(1)) {
    if (source.slice(run.end, token.start).trim() === "") {
      run = { start: run.start, end: token.end };
    } else {
      remove(run, text);
      [run, text] = [token, ""];
    }
  }
  remove(run, text);
}
