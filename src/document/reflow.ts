// Edits that join lines and move blocks sideways, without harm to comments, strings and templates.
import { inOrder, insertion, removal, replacement, type Edit } from "../text/edits.ts";
import { firstIndex, matchAt, type Span } from "../text/lines.ts";
import type { Document } from "./document.ts";

export class Reflow {
  private readonly edits: Edit[] = [];
  /** How many columns each line moves to the right, by the offset of its start. */
  private readonly shifts = new Map<number, number>();

  constructor(readonly document: Document) {}

  add(...edits: Edit[]): void {
    this.edits.push(...edits);
  }

  /** Replaces the span with its comments and then `text`. A line comment keeps its line break. */
  join(span: Span, text = ""): void {
    const kept = this.document.layout.commentsIn(span).map((at) => {
      const comment = this.document.textOf(at).trimEnd();
      return ` ${comment}${comment.startsWith("//") ? this.lineBreakAt(at.start) : " "}`;
    });
    if (span.start < span.end || text) this.add(replacement(span, kept.join("") + text));
  }

  commentsIn(span: Span): string[] {
    return this.document.layout.commentsIn(span).map((at) => this.document.textOf(at).trimEnd());
  }

  dropCommaBefore(closer: number): void {
    const end = this.document.endOfCodeBefore(closer);
    if (this.document.source[end - 1] === ",") this.add(removal({ start: end - 1, end }));
  }

  /** Shifts the lines that begin inside `span`. Call it before `lineBreakAt` for those lines. */
  indent({ start, end }: Span, columns: number): void {
    const { source } = this.document;
    for (let at = start; (at = source.indexOf("\n", at) + 1) > 0 && at <= end;)
      this.shifts.set(at, (this.shifts.get(at) ?? 0) + columns);
  }

  /** A line break with the indent that the line of `offset` will have. */
  lineBreakAt(offset: number, more = 0): string {
    const line = this.document.source.lastIndexOf("\n", offset - 1) + 1;
    return `\n${" ".repeat(Math.max(0, this.indentOf(line) + (this.shifts.get(line) ?? 0) + more))}`;
  }

  /** The last line break in `span` with the indent after it, if there is one. */
  lineBreakIn({ start, end }: Span): string | undefined {
    const hasOne = this.document.source.slice(start, end).includes("\n");
    return hasOne ? this.lineBreakAt(end) : undefined;
  }

  startOfSpaceBefore(offset: number): number {
    let at = offset;
    while (/\s/.test(this.document.source[at - 1] ?? "")) at--;
    return at;
  }

  endOfSpaceAfter(offset: number): number {
    let at = offset;
    while (/\s/.test(this.document.source[at] ?? "")) at++;
    return at;
  }

  /** All the edits, with the indent changes and those of `others` that lie in no replaced text. */
  finish(others: Edit[] = []): Edit[] {
    const { source, layout } = this.document;
    const replaced = inOrder(this.edits).filter(({ start, end }) => start < end);
    const isFree = (offset: number): boolean =>
      !(replaced[firstIndex(replaced.length, (at) => replaced[at].end > offset)]?.start <= offset);
    const texts = [...layout.strings.values(), ...layout.templates.values()].filter(
      ({ start, end }) => this.shifts.size > 0 && source.slice(start, end).includes("\n"),
    );
    const moves = [...this.shifts].flatMap(([line, columns]) => {
      const isText = texts.some(({ start, end }) => start < line && line < end);
      if (isText || !isFree(line - 1) || !isFree(line) || source[line] === "\n") return [];
      const end = line + Math.min(-columns, this.indentOf(line));
      return [columns > 0 ? insertion(line, " ".repeat(columns)) : removal({ start: line, end })];
    });
    return [...moves, ...this.edits, ...others.filter(({ start }) => isFree(start))];
  }

  private indentOf(line: number): number {
    let at = line;
    while (this.document.source[at] === " ") at++;
    return at - line;
  }
}

/** Blanks a pair, and the space after its `(`, which the printer could take for a blank line. */
export function blankParentheses(source: string, { start, end }: Span): Edit[] {
  const opener = { start, end: start + matchAt(/\(\s*/y, source, start).length };
  return [replacement(opener, " "), replacement({ start: end - 1, end }, " ")];
}
