// Writes the version 3 source map straight from the edits. A general encoder would first build an
// array per token, which takes longer than all the rest of the rewrite.
import { isWordCharacter } from "../lexer/tokens.ts";
import type { DeclaredOperator } from "../scope/operator.ts";
import { Lines } from "../text/lines.ts";
import type { Twin } from "./twin.ts";

export interface SourceMap {
  version: 3;
  file?: string;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

export function sourceMap({ analysis, edits }: Twin, filename: string): SourceMap {
  const { source, chains } = analysis;
  const mappings = new Mappings(source);
  let copied = 0;
  for (let index = 0; index < edits.count; index++) {
    const start = edits.start(index);
    const text = edits.text(index);
    mappings.copy(copied, start);
    if (edits.call(index) >= 0) {
      const link = chains.link(edits.call(index));
      const { opener } = link.operator as DeclaredOperator;
      mappings.add(text.slice(0, -opener.length), start);
      mappings.add(opener, link.start);
    } else mappings.add(text, start);
    copied = edits.end(index);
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

const Kind = { Space: 0, LineEnd: 1, Word: 2, Other: 3 } as const;

/** By ASCII code. A quote may open a type variable, so the word after it is a token too. */
const KINDS = Uint8Array.from({ length: 128 }, (_, code) => {
  if (code <= 32) return code === 10 ? Kind.LineEnd : Kind.Space;
  return code !== 39 && isWordCharacter(code) ? Kind.Word : Kind.Other;
});

/** Most files' maps fit here, which spares each a buffer of its own. */
const sharedBytes = new Uint8Array(1 << 18);
const decoder = new TextDecoder();

class Mappings {
  private readonly source: string;
  private readonly lines: Lines;
  private bytes = sharedBytes;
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
  }

  /** Maps each word, and each other character that is not white space, to itself. */
  copy(from: number, to: number): void {
    const { source } = this;
    let previous: number = Kind.Space;
    let columnOrigin = from - this.column;
    // Within a line, a segment after the first moves as far in the source as in the output.
    let lastMapped = -1;
    for (let at = from; at < to; at++) {
      const code = source.charCodeAt(at);
      const isSecondHalf = code >= 0xdc00 && code <= 0xdfff;
      const kind = code < 128 ? KINDS[code] : isSecondHalf ? Kind.Space : Kind.Other;
      if (kind === Kind.LineEnd) {
        this.endLine();
        columnOrigin = at + 1;
        lastMapped = -1;
      } else if (kind === Kind.Other || (kind === Kind.Word && previous !== Kind.Word)) {
        if (lastMapped >= 0 && at - lastMapped < 16) this.shortStep(at - lastMapped);
        else this.segment(at - columnOrigin, this.line, at - this.lines.starts[this.line]);
        lastMapped = at;
      }
      previous = kind;
    }
    this.column = to - columnOrigin;
  }

  /** Maps added text to `origin`. Any line breaks come at its end. */
  add(text: string, origin: number): void {
    if (text === "") return;
    const isOnThisLine =
      this.lines.starts[this.line] <= origin && origin <= this.lines.endOf(this.line);
    const line = isOnThisLine ? this.line : this.lines.lineOf(origin);
    if (text.charCodeAt(0) > 32) this.segment(this.column, line, origin - this.lines.starts[line]);
    this.column += text.length;
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) {
      this.endLine();
      this.column = text.length - at - 1;
    }
  }

  toString(): string {
    return decoder.decode(this.bytes.subarray(0, this.length));
  }

  private endLine(): void {
    this.reserve();
    this.bytes[this.length++] = SEMICOLON;
    this.line++;
    this.lastColumn = -1;
  }

  /** By far the commonest segment, whose numbers are one digit each. */
  private shortStep(distance: number): void {
    this.reserve();
    const { bytes, length } = this;
    bytes[length] = COMMA;
    bytes[length + 1] = bytes[length + 4] = BASE64[distance << 1];
    bytes[length + 2] = bytes[length + 3] = ZERO;
    this.length += 5;
    this.lastColumn += distance;
    this.lastSourceColumn += distance;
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
