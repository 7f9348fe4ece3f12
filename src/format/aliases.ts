// Words that the printer sees in place of other text. None occurs in the source, so each can be
// found again in the printed result.

/** The shape that `unused` gives. */
const WORD = /\b[a-z\d]\d*\b/g;
const ALIASED = new RegExp(`/\\* \\w+ \\*/|${WORD.source}`, "g");

export class Aliases {
  private readonly taken: Set<string>;
  private readonly originals = new Map<string, string>();
  private readonly known = new Map<string, string>();
  private readonly counts = new Map<string, number>();

  constructor(source: string) {
    this.taken = new Set(source.match(WORD));
  }

  /** A name, or a number, of exactly `length` characters; undefined where none is left. */
  word(original: string, length: number, isNumber = false): string | undefined {
    const key = `${length} ${isNumber} ${original}`;
    const alias = this.known.get(key) ?? this.unused(length, isNumber);
    if (alias === undefined) return undefined;
    this.known.set(key, alias);
    this.originals.set(alias, original);
    return alias;
  }

  /** A name that stands for nothing. */
  reserve(): string {
    return this.unused(8, false)!;
  }

  /** An ordinary comment, for text that the printer would drop. */
  comment(original: string): string {
    const alias = `/* ${this.reserve()} */`;
    this.originals.set(alias, original);
    return alias;
  }

  *occurrences(printed: string): Generator<{ start: number; end: number; text: string }> {
    if (this.originals.size === 0) return;
    for (const { 0: found, index: start } of printed.matchAll(ALIASED)) {
      const text = this.originals.get(found);
      if (text !== undefined) yield { start, end: start + found.length, text };
    }
  }

  /** A letter followed by digits is never a keyword. */
  private unused(length: number, isNumber: boolean): string | undefined {
    const heads = isNumber ? "123456789" : "abcdefghijklmnopqrstuvwxyz";
    const key = `${length} ${isNumber}`;
    for (let count = this.counts.get(key) ?? 0; ; count++) {
      const round = Math.floor(count / heads.length);
      const word =
        heads[count % heads.length] + (round > 0 ? String(round) : "").padStart(length - 1, "0");
      this.counts.set(key, count + 1);
      if (word.length > length) return undefined;
      if (!this.taken.has(word)) return word;
    }
  }
}
