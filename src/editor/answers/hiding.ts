// Hides operators from the code actions that reprint code. Each annotation and each expression with
// operators becomes a string of the same size, and gets its own text back in the answer.
import type { TextEdit } from "vscode-languageserver";
import type { Document } from "../../document/document.ts";
import { hasDeclared } from "../../parser/records.ts";
import { applyEdits, offsetsAfter, offsetsBefore, replacement } from "../../text/edits.ts";
import type { Edit } from "../../text/edits.ts";
import { contains, Lines, type Position, type Span } from "../../text/lines.ts";

/** Each such string starts with its own private-use character, which identifies it afterwards. */
const FIRST_NUMBER = 0xe000;
const MOST_HIDDEN = 0x1900;

export class Hiding {
  private readonly document: Document;
  private readonly hidden: Edit[] = [];
  private readonly lines: Lines;

  /** Turns the operators inside `within` into strings. The rest of the file gets the mask. */
  constructor(document: Document, within: Span) {
    this.document = document;
    const { source, chains, uses, annotations, layout } = document;
    // Hide a chain with its parentheses, which the printer would drop around a string.
    const withParentheses = (span: Span): Span => {
      const group = layout.groupAround(span);
      return group ? withParentheses(group) : span;
    };
    const spans = [...[...chains.filter(hasDeclared), ...uses].map(withParentheses), ...annotations]
      .filter((span) => contains(within, span))
      .toSorted((a, b) => a.start - b.start || b.end - a.end);
    for (const span of spans) {
      if (span.start < (this.hidden.at(-1)?.end ?? 0) || this.hidden.length === MOST_HIDDEN)
        continue;
      const blank = source.slice(span.start + 1, span.end - 1).replace(/[^\n]/g, " ");
      const number = String.fromCharCode(FIRST_NUMBER + this.hidden.length);
      this.hidden.push(replacement(span, `"${number}${blank.replace(" ", "")}"`));
    }
    this.lines = new Lines(applyEdits(document.mask, this.hidden));
  }

  get text(): string {
    return this.lines.text;
  }

  /** Maps a position to the text with strings. It can shift: `π` becomes a 3-character string. */
  position(inSource: Position): Position {
    const offset = this.document.lines.offset(inSource);
    return this.lines.position(offsetsAfter(this.hidden)(offset));
  }

  inSource({ range, newText }: TextEdit): TextEdit {
    const { start, end } = this.lines.span(range);
    const back = offsetsBefore(this.hidden);
    const span = { start: back(start), end: back(end) };
    return { range: this.document.lines.range(span), newText: this.reveal(newText) };
  }

  reveal(printed: string): string {
    return printed.replace(/"([\ue000-\uf8ff])\s*"/g, (whole, number: string) => {
      const span = this.hidden[number.charCodeAt(0) - FIRST_NUMBER];
      return span ? this.document.textOf(span) : whole;
    });
  }
}
