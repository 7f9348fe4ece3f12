/** A stretch of text in UTF-16 offsets; `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

/** As in LSP: both numbers start at zero, and `character` counts UTF-16 units. */
export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

/** The first index in `0..length` for which `isPast` holds; it must hold for all later ones. */
export function firstIndex(length: number, isPast: (index: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isPast(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

export const keyOf = ({ start, end }: Span): string => `${start} ${end}`;

export const touches = (span: Span, offset: number): boolean =>
  span.start <= offset && offset <= span.end;

export const contains = (outer: Span, inner: Span): boolean =>
  outer.start <= inner.start && inner.end <= outer.end;

export const isSameSpan = (a: Span, b: Span): boolean => a.start === b.start && a.end === b.end;

/** `path:line:column`, counted from 1. */
export const placeOf = (path: string, { line, character }: Position): string =>
  `${path}:${line + 1}:${character + 1}`;

/** What a sticky pattern matches at `offset`, or the empty string. */
export function matchAt(pattern: RegExp, source: string, offset: number): string {
  pattern.lastIndex = offset;
  return pattern.exec(source)?.[0] ?? "";
}

/** Converts between offsets and positions. For the compiler only `\n` ends a line, for LSP `\r` too. */
export class Lines {
  readonly starts: number[] = [0];

  constructor(
    readonly text: string,
    isLsp = false,
  ) {
    const ends = isLsp ? text.replace(/\r(?!\n)/g, "\n") : text;
    for (let at = ends.indexOf("\n"); at >= 0; at = ends.indexOf("\n", at + 1)) {
      this.starts.push(at + 1);
    }
  }

  lineOf(offset: number): number {
    return Math.max(0, firstIndex(this.starts.length, (line) => this.starts[line] > offset) - 1);
  }

  /** The offset of the line's `\n`, or the end of the text. */
  endOf(line: number): number {
    return line + 1 < this.starts.length ? this.starts[line + 1] - 1 : this.text.length;
  }

  lineText(line: number): string {
    return this.text.slice(this.starts[line], this.endOf(line)).replace(/\r$/, "");
  }

  position(offset: number): Position {
    const line = this.lineOf(offset);
    return { line, character: offset - this.starts[line] };
  }

  range(span: Span): Range {
    return { start: this.position(span.start), end: this.position(span.end) };
  }

  /** A position outside the text or its line counts as the nearest one inside. */
  offset({ line, character }: Position): number {
    if (line < 0) return 0;
    if (line >= this.starts.length) return this.text.length;
    return Math.min(this.starts[line] + Math.max(0, character), this.endOf(line));
  }

  span(range: Range): Span {
    return { start: this.offset(range.start), end: this.offset(range.end) };
  }
}
