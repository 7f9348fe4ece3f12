// An editor's question, moved to the twin. This folder joins ReScript's answers to ours, and does not
// know how a question reaches ReScript: the stand-ins run its analysis, and the proxy asks its server.
import type { Document } from "../../document/document.ts";
import type { Use } from "../../parser/records.ts";
import { hasRight } from "../../scope/operator.ts";
import { applyEdits, replacement } from "../../text/edits.ts";
import { contains, Lines, type Range, type Span } from "../../text/lines.ts";

/** One request of the editor's, and the ways to put it to ReScript. */
export interface Asker {
  /** The cursor or the selection, in the user's text. */
  range: Range;
  /** With a `use`, the cursor goes on its function's name. */
  onTwin: (document: Document, use?: Use) => TwinQuestion;
  /** As if the file held `text`, or else just as the editor asked. */
  ask: <Answer>(other?: { text: string; range: Range }) => Promise<Answer | null>;
}

export abstract class TwinQuestion {
  /** What ReScript is to read, and where in that it is asked. */
  protected readonly text: string;
  protected readonly range: Range;
  /** Undefined for a question inside an annotation. The twin has none, so that goes to the mask. */
  protected readonly twinLines: Lines | undefined;

  /** `range` may be a selection. With a `use`, the cursor goes on its function's name instead. */
  constructor(
    protected readonly document: Document,
    range: Range,
    use?: Use,
  ) {
    const { start, end } = document.lines.span(range);
    if (!use && document.annotations.some((item) => item.start < start && start < item.end)) {
      [this.text, this.range] = [document.mask, range];
      return;
    }
    const { twin } = document;
    const cursor = use ? insideName(twin.twinSpan(use.link)) : twinCursor(document, start);
    const span =
      start < end ? twinSelection(document, { start, end }) : { start: cursor, end: cursor };
    this.text = twinFor(document, start);
    this.twinLines = new Lines(twin.code);
    this.range = this.twinLines.range(span);
  }

  /** The ranges in the answer are still the twin's. */
  abstract ask<Answer>(): Promise<Answer | null>;

  sourceSpan(range: Range): Span {
    const { twinLines, document } = this;
    return twinLines ? document.twin.sourceSpan(twinLines.span(range)) : document.lines.span(range);
  }

  sourceRange(range: Range): Range {
    return this.document.lines.range(this.sourceSpan(range));
  }
}

/**
 * The twin of `(a ⊕ b).` is `(f(a, b)).`, after which the analysis completes no field. So one pair
 * of parentheses is blanked, giving ` f(a, b ).`, which keeps every position.
 */
function twinFor({ source, uses, layout, twin }: Document, cursor: number): string {
  if (!source.startsWith(").", cursor - 2)) return twin.code;
  const group = uses
    .filter(({ operator, stop }) => operator.annotation.form !== "constant" && !stop)
    .map((use) => layout.groupAround(use))
    .find((pair) => pair?.end === cursor - 1);
  if (!group) return twin.code;
  const blanks = [twin.twinStart(group.start), twin.twinStart(group.inner.end) - 1];
  return applyEdits(
    twin.code,
    blanks.map((start) => replacement({ start, end: start + 1 }, " ")),
  );
}

/** An offset inside a name. At either end, the analysis could choose a neighbour. */
const insideName = ({ start, end }: Span): number => Math.max(start + 1, end - 1);

/** The use whose right operand is still to be typed at `offset`. */
export const unfinishedAt = ({ source, uses }: Document, offset: number): Use | undefined =>
  uses.find(
    ({ link, end, operator }) =>
      link.end === end &&
      end <= offset &&
      hasRight(operator.annotation.form) &&
      /^[ \t]*$/.test(source.slice(end, offset)),
  );

/** The cursor in the twin, kept inside the operand that it touches or that is being typed. */
function twinCursor(document: Document, offset: number): number {
  const { uses, twin } = document;
  const unfinished = unfinishedAt(document, offset);
  if (unfinished) return twin.twinOffset(unfinished.end);
  const startsOperand = uses.some((use) => use.start === offset || use.rightStart === offset);
  return startsOperand ? twin.twinStart(offset) : twin.twinOffset(offset);
}

/** The selection in the twin, widened to the `f(` and `)` of each use that it holds. */
function twinSelection({ uses, twin }: Document, span: Span): Span {
  const held = uses.filter((use) => contains(span, use));
  const inner = twin.twinSpan(span);
  const names = held.map(({ link }) => twin.twinSpan(link).start);
  const closers = held.filter(
    (use) => use.end === span.end && use.operator.annotation.form !== "constant",
  ).length;
  return { start: Math.min(inner.start, ...names), end: inner.end + closers };
}
