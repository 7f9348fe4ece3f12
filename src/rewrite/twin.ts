// The plain-call text of a file, its "twin", with positions mapped both ways.
import { SourceMap as EncodedMap, type MagicString } from "magic-string";
import type { Outline } from "../parser/records.ts";
import { edited, inOrder, type Edit } from "../text/edits.ts";
import { firstIndex, Lines, type Range, type Span } from "../text/lines.ts";
import { twinEdits } from "./calls.ts";

export interface SourceMap {
  version: 3;
  file?: string;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

export class Twin {
  readonly source: string;
  readonly code: string;
  private readonly edits: Edit[];
  /** Where each edit's text starts in `code`. */
  private readonly starts: number[];
  /** For the offset of each symbol, the index of the edit that writes its function's name. */
  private names: Map<number, number> | undefined;
  private lines: Lines | undefined;

  constructor(readonly outline: Outline) {
    this.source = outline.source;
    this.edits = inOrder(twinEdits(outline));
    // The editor makes a twin at each keystroke, and this loop is faster than magic-string.
    let [code, copied] = ["", 0];
    this.starts = this.edits.map(({ start, end, text }) => {
      code += outline.source.slice(copied, start) + text;
      copied = end;
      return code.length - text.length;
    });
    this.code = code + outline.source.slice(copied);
  }

  /** `filename` is a path with forward slashes, or a URL. */
  sourceMap(filename: string): SourceMap {
    // magic-string ends a line where JavaScript does, but ReScript does so only at `\n`.
    const asBlanks = (text: string): string => text.replace(/[\r\u2028\u2029]/g, " ");
    // A copy of every edit would not fit into memory for the longest chains.
    const edits = this.edits.map((edit) =>
      asBlanks(edit.text) === edit.text ? edit : { ...edit, text: asBlanks(edit.text) },
    );
    const mappings = this.mappingsOf(edited(asBlanks(this.source), edits));
    const isUrl = /^[a-z][\w+.-]+:\/\//i.test(filename);
    const url = isUrl ? filename : filename.replace(/[%#?\s]/g, encodeURIComponent);
    return { version: 3, sources: [url], sourcesContent: [this.source], names: [], mappings };
  }

  /** magic-string maps no inserted text, so each inserted `switch` is mapped to its symbol here. */
  private mappingsOf(text: MagicString): string {
    const isKeyword = ({ cause, start, end }: Edit): boolean =>
      cause !== undefined && start === end;
    if (!this.edits.some(isKeyword)) return text.generateMap({ hires: "boundary" }).mappings;
    const map = text.generateDecodedMap({ hires: "boundary" });
    const [twinLines, sourceLines] = [new Lines(this.code), new Lines(this.source)];
    this.edits.forEach((edit, index) => {
      if (!isKeyword(edit)) return;
      const from = twinLines.position(this.starts[index]);
      const to = sourceLines.position(edit.cause!.start);
      map.mappings[from.line].push([from.character, 0, to.line, to.character]);
    });
    for (const segments of map.mappings) segments.sort((a, b) => a[0] - b[0]);
    return new EncodedMap(map).mappings;
  }

  /** Where a node that starts at `offset` in the twin starts in the source. */
  sourceStart(offset: number): number {
    return this.inSource(offset, this.lastEditBefore(offset + 1));
  }

  /**
   * Maps a span to the source. A function's name gives its symbol, and so does a part of a `switch`.
   * All new text but such a name `isAdded`.
   */
  sourceSpan({ start, end }: Span): Span & { isAdded: boolean } {
    const index = this.lastEditBefore(start + 1);
    const isAdded = index >= 0 && end <= this.endOf(index) && start < end;
    const origin = isAdded && this.edits[index].origin;
    if (origin) return { start: origin.start, end: origin.end, isAdded: false };
    const cause = isAdded && this.edits[index].cause;
    if (cause) return { start: cause.start, end: cause.end, isAdded };
    const sourceStart = this.inSource(start, index);
    // The compiler makes a few spans that run backwards; an empty one stays empty.
    const sourceEnd = start === end ? sourceStart : this.inSource(end, this.lastEditBefore(end));
    return { start: sourceStart, end: sourceEnd, isAdded };
  }

  /** Maps a range of the twin, as the compiler gives it, to the source. */
  sourceRange(range: Range): Span {
    return this.sourceSpan((this.lines ??= new Lines(this.code)).span(range));
  }

  /** Where a cursor at `offset` in the source stands in the twin: before any `)` added there. */
  twinOffset(offset: number): number {
    const index = firstIndex(this.edits.length, (at) => this.edits[at].start >= offset) - 1;
    if (index < 0) return offset;
    return this.endOf(index) + Math.max(0, offset - this.edits[index].end);
  }

  /** The reverse of `sourceSpan`. Where calls were added around `span`, it stays inside them. */
  twinSpan({ start, end }: Span): Span {
    this.names ??= new Map(
      this.edits.flatMap(({ origin }, index) => (origin ? [[origin.start, index]] : [])),
    );
    const name = this.names.get(start);
    if (name !== undefined && this.edits[name].origin!.end === end) {
      const length = this.edits[name].text.replace(/\($/, "").length;
      return { start: this.starts[name], end: this.starts[name] + length };
    }
    const twinStart = this.twinStart(start);
    return { start: twinStart, end: start === end ? twinStart : this.twinOffset(end) };
  }

  /** Where text at `offset` in the source starts in the twin: after any `f(` added there. */
  twinStart(offset: number): number {
    const index = firstIndex(this.edits.length, (at) => this.edits[at].end > offset) - 1;
    return index < 0 ? offset : this.endOf(index) + offset - this.edits[index].end;
  }

  private inSource(offset: number, lastEdit: number): number {
    if (lastEdit < 0) return offset;
    const past = offset - this.endOf(lastEdit);
    return past < 0 ? this.edits[lastEdit].start : this.edits[lastEdit].end + past;
  }

  private lastEditBefore(offset: number): number {
    return firstIndex(this.starts.length, (index) => this.starts[index] >= offset) - 1;
  }

  private endOf(index: number): number {
    return this.starts[index] + this.edits[index].text.length;
  }
}
