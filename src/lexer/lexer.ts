// A cursor over tokens that the grammar steers. What `/`, `>` or a declared symbol means depends on
// where it stands, so the caller may reread the text at the current token and `seek` past it.
import type { Span } from "../text/lines.ts";
import { endOfBlockComment, endOfLineComment, endOfString, UNCLOSED } from "./raw-text.ts";
import { tokenRules, type TokenRules } from "./tokens.ts";

export const BYTE_ORDER_MARK = "\ufeff";

export class Lexer {
  readonly source: string;
  /**
   * The text of a keyword or punctuation, or one of: lident, uident, number, character, string,
   * doc, module-doc, unclosed, unknown, eof.
   */
  kind = "";
  start = 0;
  end = 0;
  previousEnd = 0;
  /** Whether a line break lies between the previous token and this one. */
  startsLine = false;
  /** The column of the latest token that started a line. */
  indent = 0;
  /** When set, each comment and string that the lexer passes is recorded here, by its offset. */
  passed: Record<"comments" | "strings", Map<number, Span>> | undefined;
  private readonly rules: TokenRules;

  constructor(source: string, offset = source.startsWith(BYTE_ORDER_MARK) ? 1 : 0) {
    this.source = source;
    this.rules = tokenRules.clone().reset(source);
    this.seek(offset);
  }

  get text(): string {
    return this.source.slice(this.start, this.end);
  }

  get span(): Span {
    return { start: this.start, end: this.end };
  }

  at(kind: string): boolean {
    return this.kind === kind;
  }

  /** For words that are keywords only in one place, such as `to` and `with`. */
  atWord(word: string): boolean {
    return this.end - this.start === word.length && this.source.startsWith(word, this.start);
  }

  eat(kind: string): boolean {
    if (this.kind !== kind) return false;
    this.seek(this.end);
    return true;
  }

  next(): void {
    this.seek(this.end);
  }

  /** The kind of the token after this one. */
  peek(): string {
    const { previousEnd, end } = this;
    this.seek(end);
    const { kind } = this;
    this.seek(previousEnd);
    return kind;
  }

  /** Moves to the first token at or after `offset`. */
  seek(offset: number): void {
    const { source } = this;
    this.previousEnd = offset;
    this.startsLine = false;
    let lineStart = 0;
    let at = offset;
    while (at < source.length) {
      const code = source.charCodeAt(at);
      if (code === 32 || code === 9 || code === 13) at++;
      else if (code === 10) {
        this.startsLine = true;
        lineStart = ++at;
      } else if (code !== 47) break;
      else {
        const end = this.endOfComment(at);
        if (end === at) break;
        if (end === UNCLOSED) return this.become("unclosed", at, source.length);
        this.passed?.comments.set(at, { start: at, end });
        if (source[at + 1] === "*" && source[at + 2] === "*" && source[at + 3] !== "/") {
          if (this.startsLine) this.indent = at - lineStart;
          return this.become(source[at + 3] === "*" ? "module-doc" : "doc", at, end);
        }
        const lastBreak = source[at + 1] === "*" ? source.slice(at, end).lastIndexOf("\n") : -1;
        if (lastBreak >= 0) {
          this.startsLine = true;
          lineStart = at + lastBreak + 1;
        }
        at = end;
      }
    }
    if (this.startsLine) this.indent = at - lineStart;
    this.read(at);
  }

  /** The end of the comment that begins at `start`, or `start` itself if none does. */
  private endOfComment(start: number): number {
    const second = this.source[start + 1];
    if (second === "/") return endOfLineComment(this.source, start + 2);
    return second === "*" ? endOfBlockComment(this.source, start + 2) : start;
  }

  private read(start: number): void {
    this.rules.index = start;
    const token = this.rules.next();
    if (token === undefined) return this.become("eof", start, start);
    if (token.type !== '"') return this.become(token.type!, start, this.rules.index);
    const end = endOfString(this.source, start + 1);
    if (end === UNCLOSED) return this.become("unclosed", start, this.source.length);
    this.passed?.strings.set(start, { start, end });
    this.become("string", start, end);
  }

  private become(kind: string, start: number, end: number): void {
    this.kind = kind;
    this.start = start;
    this.end = end;
  }
}
