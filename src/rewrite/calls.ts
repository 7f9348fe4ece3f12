// The edits that turn uses into calls and take annotations out. None adds or removes a line break.
import { BYTE_ORDER_MARK } from "../lexer/lexer.ts";
import { isWordCharacter } from "../lexer/tokens.ts";
import type { AnnotationItem } from "../syntax/outline.ts";
import type { Edit } from "../text/edits.ts";
import type { Span } from "../text/lines.ts";
import type { Analysis, Use } from "./analyse.ts";

export interface CallEdit extends Edit {
  /** Set where the text ends in this use's function name and `(`. */
  use: Use | undefined;
}

function edit(start: number, end: number, text: string, use?: Use): CallEdit {
  return { start, end, text, use };
}

/** In the order of the output. */
export function callEdits(analysis: Analysis): CallEdit[] {
  const { source, annotations, uses } = analysis;
  const edits: CallEdit[] = [];
  if (annotations.length > 0 && source.startsWith(BYTE_ORDER_MARK)) edits.push(edit(0, 1, ""));
  for (const annotation of annotations) removeAnnotation(source, annotation, edits);
  for (let from = 0, to = 0; from < uses.length; from = to) {
    while (to < uses.length && uses[to].chain === uses[from].chain) to++;
    rewriteChain(analysis, uses.slice(from, to), edits);
  }
  // Each chain's edits are in order already. Where two chains end together, the inner came first.
  return edits.sort((a, b) => a.start - b.start);
}

/** `uses` are those of one chain, inner ones first. */
function rewriteChain(analysis: Analysis, uses: Use[], edits: CallEdit[]): void {
  const { source } = analysis;
  const { operands } = uses[0].chain;
  // By operand: the calls that it begins, the `)` that follow it, and the use that comes after it.
  const opening: (Use[] | undefined)[] = Array(operands.length);
  const closing: number[] = Array(operands.length).fill(0);
  const following: (Use | undefined)[] = Array(operands.length);
  for (const use of uses) {
    if (opening[use.first]) opening[use.first]!.push(use);
    else opening[use.first] = [use];
    closing[use.last]++;
    following[use.index] = use;
  }

  for (let index = 0; index < operands.length; index++) {
    const { start, end } = operands[index];
    const isLazy = index > 0 && following[index - 1]?.operator.annotation.lazyRight;
    if (isLazy) edits.push(edit(start, start, "() => "));
    opening[index]?.reverse().forEach((use, depth) => {
      const name = use.operator.annotation.target.value;
      // `async(a, b)` before `=>` or `:` would be read as a function.
      const isGuarded = name === "async" || (depth === 0 && analysis.fragileStatements.has(start));
      const space =
        depth === 0 && index === 0 && isWordCharacter(source.charCodeAt(start - 1)) ? " " : "";
      edits.push(edit(start, start, space + (isGuarded ? "(" : "") + use.operator.opener, use));
      if (isGuarded) closing[use.last]++;
    });
    // An argument cannot begin with a doc comment, though an operand can.
    if (start < end && source.charCodeAt(start) === 47 && source.startsWith("/**", start)) {
      edits.push(edit(start, start, "("));
      closing[index]++;
    }
    const closers = ")".repeat(closing[index]);
    const use = following[index];
    if (use) separate(source, use, closers, edits);
    else if (closers) edits.push(edit(end, end, closers));
  }
}

const isBlank = (code: number): boolean => code === 32 || code === 9;

/** The comma goes right after the left operand, so that the output reads as if written by hand. */
function separate(
  source: string,
  { link, chain, index }: Use,
  closers: string,
  edits: CallEdit[],
): void {
  const leftEnd = chain.operands[index].end;
  let { start, end } = link;
  let space = "";
  if (link.startsLine) {
    while (end < chain.operands[index + 1].start && isBlank(source.charCodeAt(end))) end++;
  } else {
    while (start > leftEnd && isBlank(source.charCodeAt(start - 1))) start--;
    if (source.charCodeAt(end) > 32) space = " ";
  }
  if (start === leftEnd) edits.push(edit(start, end, (closers === ")" ? ")," : `${closers},`) + space));
  else edits.push(edit(leftEnd, leftEnd, `${closers},`), edit(start, end, space));
}

function removeAnnotation(source: string, annotation: AnnotationItem, edits: CallEdit[]): void {
  const remove = ({ start, end }: Span, text = ""): void => {
    const lineBreaks = source.slice(start, end).replace(/[^\r\n]+/g, "");
    edits.push(edit(start, end, text + lineBreaks));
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
