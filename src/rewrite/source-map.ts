// Writes the version 3 source map straight from the edits. A general encoder would first build an
// array per token, which takes longer than all the rest of the rewrite.
import { isWordCharacter } from "../lexer/tokens.ts";
import { Lines } from "../text/lines.ts";
import type { CallEdit } from "./calls.ts";

export interface SourceMap {
  version: 3;
  file?: string;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

export function sourceMap(source: string, edits: CallEdit[], filename: string): SourceMap {
  const mappings = new Mappings(source);
  let copied = 0;
  for (const { start, end, text, use } of edits) {
    mappings.copy(copied, start);
    if (use) {
      const nameOffset = text.length - use.operator.annotation.target.value.length - 1;
      mappings.add(text.slice(0, nameOffset), start);
      mappings.add(text.slice(nameOffset), use.link.start);
    } else mappings.add(text, start);
    copied = end;
  }
  mappings.copy(copied, source.length);
  return {
    version: 3,
    sources: [filename],
    sourcesContent: [source],
    names: [],
    mappings: mappings.toString(),
  };
}

const BASE64 = Uint8Array.from(
  "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
  (char) => char.charCodeAt(0),
);
const [COMMA, SEMICOLON, ZERO] = [44, 59, BASE64[0]];
/** Four numbers of up to seven digits, and a separator. */
const LONGEST_SEGMENT = 29;

class Mappings {
  private readonly source: string;
  private readonly lines: Lines;
  private bytes: Uint8Array;
  private length = 0;
  /** Where the output has got to. Lines keep their numbers, so this is the source's line too. */
  private line = 0;
  private column = 0;
  /** The previous segment, which the next is relative to. A column of -1 starts a line. */
  private lastColumn = -1;
  private lastSourceLine = 0;
  private lastSourceColumn = 0;

  constructor(source: string) {
    this.source = source;
    this.lines = new Lines(source);
    this.bytes = new Uint8Array(source.length * 2 + LONGEST_SEGMENT);
  }

  /** Maps each word, and each other character that is not white space, to itself. */
  copy(from: number, to: number): void {
    const { source } = this;
    let inWord = false;
    let columnOrigin = from - this.column;
    let lineStart = this.lines.starts[this.line];
    for (let at = from; at < to; at++) {
      const code = source.charCodeAt(at);
      if (code <= 32) {
        inWord = false;
        if (code !== 10) continue;
        this.endLine();
        columnOrigin = lineStart = at + 1;
      } else if (code < 0xdc00 || code > 0xdfff) {
        // A quote may open a type variable, so the word after it is a token too.
        const isWord = code !== 39 && isWordCharacter(code);
        if (!(isWord && inWord)) this.segment(at - columnOrigin, this.line, at - lineStart);
        inWord = isWord;
      }
    }
    this.column = to - columnOrigin;
  }

  /** Maps added text to `origin`. Any line breaks come at its end. */
  add(text: string, origin: number): void {
    if (text === "") return;
    const line = this.lines.lineOf(origin);
    if (text.charCodeAt(0) > 32) this.segment(this.column, line, origin - this.lines.starts[line]);
    this.column += text.length;
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) {
      this.endLine();
      this.column = text.length - at - 1;
    }
  }

  toString(): string {
    return new TextDecoder().decode(this.bytes.subarray(0, this.length));
  }

  private endLine(): void {
    this.reserve();
    this.bytes[this.length++] = SEMICOLON;
    this.line++;
    this.lastColumn = -1;
  }

  private segment(column: number, sourceLine: number, sourceColumn: number): void {
    this.reserve();
    if (this.lastColumn >= 0) this.bytes[this.length++] = COMMA;
    this.number(column - Math.max(0, this.lastColumn));
    this.bytes[this.length++] = ZERO;
    this.number(sourceLine - this.lastSourceLine);
    this.number(sourceColumn - this.lastSourceColumn);
    this.lastColumn = column;
    this.lastSourceLine = sourceLine;
    this.lastSourceColumn = sourceColumn;
  }

  private number(value: number): void {
    let rest = value < 0 ? (-value << 1) | 1 : value << 1;
    for (; rest > 31; rest >>>= 5) this.bytes[this.length++] = BASE64[(rest & 31) | 32];
    this.bytes[this.length++] = BASE64[rest];
  }

  private reserve(): void {
    if (this.length + LONGEST_SEGMENT <= this.bytes.length) return;
    const larger = new Uint8Array(this.bytes.length * 2);
    larger.set(this.bytes);
    this.bytes = larger;
  }
}
