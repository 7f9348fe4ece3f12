// Edits that join lines and move blocks sideways, without harm to comments, strings and templates.
import { inOrder, removal, replacement, insertion, type Edit } from "../text/edits.ts";
import { firstIndex, matchAt, type Span } from "../text/lines.ts";
import type { Findings } from "./findings.ts";

export class Reflow {
  /** They must have been made with `layout`. */
  readonly findings: Findings;
  private readonly edits: Edit[] = [];
  /** By the offset of a line, the columns that it moves to the right. */
  private readonly shifts = new Map<number, number>();

  constructor(findings: Findings) {
    this.findings = findings;
  }

  add(...edits: Edit[]): void {
    this.edits.push(...edits);
  }

  /** Puts `text` in place of all but the span's comments. One that ends its line goes on doing so. */
  join(span: Span, text = ""): void {
    const { source, layout } = this.findings;
    const kept = layout!.commentsIn(span).map(({ start, end }) => {
      const comment = source.slice(start, end).trimEnd();
      return ` ${comment}${comment.startsWith("//") ? this.lineBreakAt(start) : " "}`;
    });
    if (span.start < span.end || text) this.add(replacement(span, kept.join("") + text));
  }

  commentsIn(span: Span): string[] {
    const { source, layout } = this.findings;
    return layout!.commentsIn(span).map(({ start, end }) => source.slice(start, end).trimEnd());
  }

  dropCommaBefore(closer: number): void {
    const end = endOfCodeBefore(this.findings, closer);
    if (this.findings.source[end - 1] === ",") this.add(removal({ start: end - 1, end }));
  }

  /** Moves the lines that begin inside `span`. Call it before asking for their line breaks. */
  indent({ start, end }: Span, columns: number): void {
    const { source } = this.findings;
    for (
      let at = source.indexOf("\n", start);
      at >= 0 && at < end;
      at = source.indexOf("\n", at + 1)
    )
      this.shifts.set(at + 1, (this.shifts.get(at + 1) ?? 0) + columns);
  }

  /** A line break with the indent that the line of `offset` will have. */
  lineBreakAt(offset: number, more = 0): string {
    const line = this.findings.source.lastIndexOf("\n", offset - 1) + 1;
    return `\n${" ".repeat(Math.max(0, this.indentOf(line) + (this.shifts.get(line) ?? 0) + more))}`;
  }

  /** The last in `span`, with its indent. */
  lineBreakIn({ start, end }: Span): string | undefined {
    const hasOne = this.findings.source.slice(start, end).includes("\n");
    return hasOne ? this.lineBreakAt(end) : undefined;
  }

  startOfSpaceBefore(offset: number): number {
    let at = offset;
    while (/\s/.test(this.findings.source[at - 1] ?? "")) at--;
    return at;
  }

  endOfSpaceAfter(offset: number): number {
    let at = offset;
    while (/\s/.test(this.findings.source[at] ?? "")) at++;
    return at;
  }

  /** `others` are left out where they lie in text that has been replaced. */
  finish(others: Edit[] = []): Edit[] {
    const { source, layout } = this.findings;
    const replaced = inOrder(this.edits).filter(({ start, end }) => start < end);
    const isFree = (offset: number): boolean =>
      !(replaced[firstIndex(replaced.length, (at) => replaced[at].end > offset)]?.start <= offset);
    const texts = [...layout!.strings.values(), ...layout!.templates.values()].filter(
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
    while (this.findings.source[at] === " ") at++;
    return at - line;
  }
}

/** Skips white space and comments. */
export function startOfCodeAfter({ source, layout }: Findings, offset: number): number {
  for (let at = offset; ;) {
    if (/\s/.test(source[at] ?? "")) at++;
    else if (layout!.comments.has(at)) at = layout!.comments.get(at)!.end;
    else return at;
  }
}

export function endOfCodeBefore({ source, layout }: Findings, offset: number): number {
  for (let at = offset; ;) {
    const comment = layout!.commentEndingAt(at);
    if (comment) at = comment.start;
    else if (/\s/.test(source[at - 1] ?? "")) at--;
    else return at;
  }
}

/** Space after the opener goes too, or the printer would see a blank line before a statement. */
export function blankParentheses(source: string, { start, end }: Span): Edit[] {
  const opener = { start, end: start + matchAt(/\(\s*/y, source, start).length };
  return [replacement(opener, " "), replacement({ start: end - 1, end }, " ")];
}
