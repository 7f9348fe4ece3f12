// Reads an annotation's payload as plain data: strings, tuples and one record.
import type { Lexer } from "../lexer/lexer.ts";
import { stringValue } from "../lexer/raw-text.ts";
import { BRACKETS, CLOSERS, ITEM_STARTS } from "../lexer/tokens.ts";
import { insertion, replacement, type Edit } from "../text/edits.ts";
import type { Span } from "../text/lines.ts";

export type Value = Span &
  (
    | { kind: "string"; value: string }
    | { kind: "tuple"; items: Value[] }
    | { kind: "record"; fields: { name: Value; value: Value }[] }
    /** Anything else, as it was written. */
    | { kind: "other"; value: string }
  );

/** Deeper brackets are never right, and are skipped without recursion. */
const MAX_DEPTH = 8;

export class PayloadReader {
  /** Every token taken, so that the annotation can be removed and its comments kept. */
  readonly tokens: Span[] = [];
  /** Where a comma, colon or bracket is first missing. `edit` writes it, if that is all that is wrong there. */
  fault: { at: Span; wanted: string; edit?: Edit } | undefined;
  /** Whether a value has taken in a new line, which may be the code below the annotation. */
  private hasRunOn = false;

  constructor(private readonly lexer: Lexer) {}

  take(): void {
    this.tokens.push(this.lexer.span);
    this.lexer.next();
  }

  /** Reads `(a, b, …)`, starting at the `(`. */
  list(depth = 0): Value[] {
    const items: Value[] = [];
    this.elements(")", () => items.push(this.value(depth + 1)));
    return items;
  }

  private elements(closer: string, element: () => void): void {
    const { lexer } = this;
    this.take();
    while (!CLOSERS.has(lexer.kind) && !this.atEnd()) {
      element();
      if (lexer.at(",")) this.take();
      else if (CLOSERS.has(lexer.kind) || this.atEnd()) break;
      else {
        const atElement = lexer.at("string") || lexer.at("{") || lexer.peek() === ":";
        // Any other line is the code below an annotation that is not closed yet.
        if (lexer.startsLine && !atElement) break;
        this.miss(",", atElement);
      }
    }
    if (lexer.at(closer)) this.take();
    else this.miss(closer, lexer.at(")") || lexer.startsLine || lexer.at("eof"));
  }

  private value(depth: number): Value {
    const { lexer } = this;
    const { start } = lexer;
    if (lexer.at("string")) {
      const value = stringValue(lexer.text);
      this.take();
      return { kind: "string", start, end: lexer.previousEnd, value };
    }
    if (lexer.at("(") && depth < MAX_DEPTH) {
      const items = this.list(depth);
      const isGrouping = items.length === 1 && items[0].kind !== "other";
      return isGrouping ? items[0] : { kind: "tuple", start, end: lexer.previousEnd, items };
    }
    if (lexer.at("{") && depth < MAX_DEPTH) {
      const fields: { name: Value; value: Value }[] = [];
      this.elements("}", () => {
        const name = lexer.at("string") ? this.value(depth + 1) : this.other(":", "=", "string");
        if (lexer.at(":")) this.take();
        else {
          this.miss(":", lexer.at("=") || lexer.at("string"));
          if (lexer.at("=")) this.take();
        }
        fields.push({ name, value: this.value(depth + 1) });
      });
      return { kind: "record", start, end: lexer.previousEnd, fields };
    }
    return this.other();
  }

  private other(...stops: string[]): Value {
    const { lexer } = this;
    const { start } = lexer;
    for (let depth = 0; !this.atEnd(); this.take()) {
      if (depth === 0 && (CLOSERS.has(lexer.kind) || [",", ...stops].includes(lexer.kind))) break;
      this.hasRunOn ||= lexer.startsLine && lexer.peek() !== ":";
      if (BRACKETS.has(lexer.kind)) depth++;
      else if (CLOSERS.has(lexer.kind)) depth--;
    }
    const end = Math.max(start, lexer.previousEnd);
    return { kind: "other", start, end, value: lexer.source.slice(start, end) };
  }

  /** A payload that is never closed ends where the next item begins. */
  private atEnd(): boolean {
    const { lexer } = this;
    return lexer.at("eof") || (lexer.startsLine && ITEM_STARTS.has(lexer.kind));
  }

  private miss(wanted: string, isSure = true): void {
    if (this.fault) return;
    const { lexer, tokens } = this;
    const at = tokens[tokens.length - 1];
    const edit =
      wanted === ":" && lexer.at("=")
        ? replacement({ start: at.end, end: lexer.end }, wanted)
        : insertion(at.end, wanted);
    const hasOpenString = [...tokens, lexer.span].some(({ start, end }) =>
      /^(?:"(?!.*"$)|\/\*)/.test(lexer.source.slice(start, end)),
    );
    this.fault = {
      at,
      wanted,
      edit: isSure && !hasOpenString && !this.hasRunOn ? edit : undefined,
    };
  }
}
