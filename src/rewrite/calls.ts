// The edits that turn uses into calls or `switch`es, and take annotations out. None adds or removes a
// line break.
import { BYTE_ORDER_MARK, Lexer } from "../lexer/lexer.ts";
import { isWordCharacter } from "../lexer/tokens.ts";
import type { AnnotationItem, Outline, Use } from "../parser/records.ts";
import { hasLeft, isConstructor } from "../scope/operator.ts";
import { switchAround } from "../scope/stop.ts";
import { insertion, removal, replacement, type Edit } from "../text/edits.ts";
import type { Span } from "../text/lines.ts";

export function twinEdits(outline: Outline): Edit[] {
  const { source, annotations, uses } = outline;
  const startsWithBom = annotations.length > 0 && source.startsWith(BYTE_ORDER_MARK);
  return [
    ...(startsWithBom ? [removal({ start: 0, end: 1 })] : []),
    ...annotations.flatMap((annotation) => annotationRemoval(source, annotation)),
    ...callEdits(outline, uses),
  ];
}

/** The edits that turn `uses` into plain code. They may be any of the outline's, in its order. */
export function callEdits({ source, fragileStatements }: Outline, uses: Use[]): Edit[] {
  // Where calls start or end at one offset, the outer must open first and close last.
  const openers: Edit[] = [];
  const others: Edit[] = [];
  const outermost = new Map<number, Use>();
  const linkEnds = new Set<number>();
  const constantEnds = new Set<number>();
  for (const use of uses) {
    outermost.set(use.start, use);
    (use.operator.annotation.form === "constant" ? constantEnds : linkEnds).add(use.link.end);
  }
  const opened = new Set<number>();

  for (const use of uses) {
    const { start, end, link, leftEnd, rightStart } = use;
    const { target, options, form } = use.operator.annotation;
    // An argument cannot begin with a doc comment, though an operand can. At the start of a case, an
    // attribute would belong to the whole expression, and not to its first operand.
    const wrapsDoc = (from: number, to: number): void => {
      const isMisplaced = source.startsWith("/**", from) || (use.stop && source[from] === "@");
      if (opened.has(from) || from === to || !isMisplaced) return;
      openers.push(insertion(from, "("));
      others.push(insertion(to, ")"));
    };
    const [opening, cases, closing] = use.stop ? switchAround(use.stop) : [];
    wrapsDoc(start, leftEnd);
    if (cases) others.push(casesFor(source, link, cases));
    else takeOutSymbol(source, use, others);
    wrapsDoc(rightStart, end);
    if (options.lazyRight) openers.push(insertion(rightStart, "() => "));

    const [open, close] = form === "constant" ? ["", ""] : ["(", closing ?? ")"];
    const isFirst = outermost.get(start) === use;
    const isGuarded = !use.stop && isMisread(source, use, isFirst && fragileStatements.has(start));
    const head = hasLeft(form) ? { start, end: start } : link;
    openers.push(
      opening
        ? { ...insertion(start, opening), cause: link }
        : { ...replacement(head, target.value + open), origin: link },
    );
    opened.add(start);
    if (isGuarded) openers.push(insertion(start, "("));
    const followsWord = isWordCharacter(source.charCodeAt(start - 1)) || constantEnds.has(start);
    if (isFirst && followsWord && !linkEnds.has(start)) openers.push(insertion(start, " "));
    const runsOn = form === "constant" && /[\w'{]/.test(source[end] ?? "");
    const closer = close + (isGuarded ? ")" : runsOn ? " " : "");
    if (closer) others.push(insertion(end, closer));
  }
  return openers.reverse().concat(others);
}

/** Whether the call or name would be misread without parentheses around it. */
function isMisread(source: string, { operator, end, isPattern }: Use, isFragile: boolean): boolean {
  const { target, form } = operator.annotation;
  // `∅.x` must become `(Nil).x`, since `Nil.x` is a value in a module. Elsewhere the constructor
  // must stay bare, since `(Some)(1)` is not `Some(1)`.
  if (form === "constant" && isConstructor(operator))
    return !isPattern && /[\s./]/.test(source[end] ?? "") && new Lexer(source, end).at(".");
  // `async(a, b)` before `=>` or `:` would be read as a function.
  return isFragile || target.value === "async";
}

/** Writes `cases` over the symbol, with a space on each side: `list{` would be another token. */
function casesFor(source: string, link: Span, cases: string): Edit {
  const gap = (offset: number): string => (/\s/.test(source[offset]) ? "" : " ");
  return { ...replacement(link, gap(link.start - 1) + cases + gap(link.end)), cause: link };
}

const isBlank = (code: number): boolean => code === 32 || code === 9;

/** Turns `a ⊕ b` into `a, b`, and `a²` into `a`. The caller replaces a prefix or a constant. */
function takeOutSymbol(source: string, use: Use, edits: Edit[]): void {
  const { link, leftEnd, rightStart } = use;
  const { form } = use.operator.annotation;
  let { start, end } = link;
  if (link.startsLine || !hasLeft(form))
    while (end < rightStart && isBlank(source.charCodeAt(end))) end++;
  else while (start > leftEnd && isBlank(source.charCodeAt(start - 1))) start--;
  const space = form === "infix" && !link.startsLine && source.charCodeAt(end) > 32 ? " " : "";
  // The comma goes right after the left operand, so that the output reads as if written by hand.
  if (form === "infix") edits.push(insertion(leftEnd, start === leftEnd ? `,${space}` : ","));
  if (start < link.start) edits.push(removal({ start, end: link.start }));
  if (space && start > leftEnd) edits.push(insertion(link.start, space));
  if (hasLeft(form)) edits.push(removal(link));
  if (end > link.end) edits.push(removal({ start: link.end, end }));
}

export function annotationRemoval(source: string, annotation: AnnotationItem): Edit[] {
  const edits: Edit[] = [];
  const remove = (span: Span, text = ""): void => {
    const lineBreaks = source.slice(span.start, span.end).replace(/[^\r\n]+/g, "");
    edits.push(replacement(span, text + lineBreaks));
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
  return edits;
}
