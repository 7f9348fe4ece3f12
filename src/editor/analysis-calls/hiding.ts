// Keeps what is ours from the compiler's printer: each annotation and each expression with operators
// is hidden in a string of the same shape, which gives way to the user's own text afterwards.
import type { TextEdit } from "../../rescript/analysis-program.ts";
import type { Program } from "../../rescript/program.ts";
import { hasDeclared } from "../../syntax/chains.ts";
import { applyEdits, replacement, type Edit } from "../../text/edits.ts";
import { Lines, type Position, type Span } from "../../text/lines.ts";
import type { Document } from "../document.ts";

/** A string starts with a private-use character that numbers it. */
const FIRST_MARK = 0xe000;
const MARK_COUNT = 0x1900;

const growthOf = ({ start, end, text }: Edit): number => text.length - (end - start);

export class Hiding {
  private readonly document: Document;
  private readonly hidden: Edit[] = [];
  private readonly lines: Lines;

  /** Hides what lies inside `within`. The rest is masked. */
  constructor(document: Document, within: Span) {
    this.document = document;
    const { source, chains, uses, annotations, layout } = document.outline;
    // A whole chain, and its parentheses: the printer would drop those that a built-in does not need.
    const declared = chains.filter(hasDeclared);
    const groups = new Map([...(layout?.groups.values() ?? [])].map((at) => [at.inner.start, at]));
    const withParentheses = (span: Span): Span => {
      const group = groups.get(span.start);
      return group?.inner.end === span.end ? withParentheses(group) : span;
    };
    const spans = [...[...declared, ...uses].map(withParentheses), ...annotations]
      .filter(({ start, end }) => within.start <= start && end <= within.end)
      .toSorted((a, b) => a.start - b.start || b.end - a.end);
    for (const span of spans) {
      if (span.start < (this.hidden.at(-1)?.end ?? 0) || this.hidden.length === MARK_COUNT)
        continue;
      const blank = source.slice(span.start + 1, span.end - 1).replace(/[^\n]/g, " ");
      const mark = String.fromCharCode(FIRST_MARK + this.hidden.length);
      this.hidden.push(replacement(span, `"${mark}${blank.replace(" ", "")}"`));
    }
    this.lines = new Lines(applyEdits(document.mask, this.hidden));
  }

  file({ scratch }: Program): string {
    return scratch.copy(this.document.path, this.lines.text);
  }

  /** A string is longer than the `π` that it hides. */
  position(inSource: Position): Position {
    const offset = this.document.lines.offset(inSource);
    const before = this.hidden.filter(({ end }) => end <= offset);
    return this.lines.position(before.reduce((at, edit) => at + growthOf(edit), offset));
  }

  inSource({ range, newText }: TextEdit): TextEdit {
    const moved = (offset: number): number =>
      this.hidden.reduce((at, edit) => (edit.start < at ? at - growthOf(edit) : at), offset);
    const { start, end } = this.lines.span(range);
    const span = { start: moved(start), end: moved(end) };
    return { range: this.document.lines.range(span), newText: this.reveal(newText) };
  }

  reveal(printed: string): string {
    return printed.replace(/"([\ue000-\uf8ff])\s*"/g, (whole, mark: string) => {
      const span = this.hidden[mark.charCodeAt(0) - FIRST_MARK];
      return span ? this.document.lines.text.slice(span.start, span.end) : whole;
    });
  }
}
