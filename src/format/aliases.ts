// Words that the printer sees in place of other text. None occurs in the source, so each can be
// found again in the printed result.
import type { Document } from "../document/document.ts";
import { replacement, type Edit } from "../text/edits.ts";
import { firstIndex, type Span } from "../text/lines.ts";

/** Repeated, it names what is found again by its place. No alias has that name. */
export const FILLER = "m";
/** Begins an original whose alias is printed after a dot. */
export const FIELD = "\0";

/** The shape that `reserve` gives. */
const WORD = /\b[A-Za-z\d]\d*\b/g;
const HEADS = {
  name: "abcdefghijklmnopqrstuvwxyz",
  constructor: "ABCDEFGHIJKLMNOPQRSTUVWXYZ",
  number: "123456789",
};
type Kind = keyof typeof HEADS;
const ALIASED = new RegExp(`/\\* \\w+ \\*/|${WORD.source}`, "g");

export class Aliases {
  /** By a call's name, the texts before, between and after its arguments. One alone replaces the name. */
  readonly calls = new Map<string, string[]>();
  private readonly taken: Set<string>;
  private readonly originals = new Map<string, string>();
  private readonly known = new Map<string, string>();
  private readonly counts = new Map<string, number>();

  constructor(source: string) {
    this.taken = new Set(source.match(WORD)).add(FILLER);
  }

  /** The same for the same arguments. It is longer than `length` where no such word is left. */
  word(original: string, length: number, kind: Kind = "name"): string {
    const key = `${length} ${kind} ${original}`;
    const alias = this.known.get(key) ?? this.reserve(length, kind);
    this.known.set(key, alias);
    this.originals.set(alias, original);
    return alias;
  }

  /** The name of a call that stands for `parts`, after a space. */
  call(parts: string[], isPattern = false): string {
    const name = this.word(JSON.stringify(parts), 1, isPattern ? "constructor" : "name");
    this.calls.set(name, parts);
    return ` ${name}`;
  }

  /** A word that stands for nothing. A letter followed by digits is never a keyword. */
  reserve(length = 8, kind: Kind = "name"): string {
    const [heads, key] = [HEADS[kind], `${length} ${kind}`];
    for (let count = this.counts.get(key) ?? 0; ; count++) {
      const round = Math.floor(count / heads.length);
      const word =
        heads[count % heads.length] + (round > 0 ? String(round) : "").padStart(length - 1, "0");
      this.counts.set(key, count + 1);
      if (word.length > length) return this.reserve(length + 1, kind);
      if (!this.taken.has(word)) return word;
    }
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
      // A postfix stands as a field, whose dot goes with it.
      const dot = text?.startsWith(FIELD) ? 1 : 0;
      if (text !== undefined)
        yield { start: start - dot, end: start + found.length, text: text.slice(dot) };
    }
  }
}

const PADDABLE = /^(?:(?!async$|lazy$)[\w'.]+|"[ -~]*")$/;

/** Where a disguise is not as wide as the real text, a name or literal nearby makes up for it. */
export class Padding {
  private readonly source: string;
  private readonly atoms: Span[];
  private readonly extra = new Map<Span, number>();

  constructor({ source, layout }: Document) {
    this.source = source;
    this.atoms = layout.atoms;
  }

  /** Takes the first atom of an operand that has one with room for the change. */
  add(width: number, ...operands: Span[]): void {
    for (const { start, end } of width === 0 ? [] : operands) {
      let index = firstIndex(this.atoms.length, (at) => this.atoms[at].start >= start);
      while (this.atoms[index]?.end <= end && !this.isPaddable(this.atoms[index])) index++;
      const atom = this.atoms[index];
      if (!atom || atom.end > end) continue;
      const extra = (this.extra.get(atom) ?? 0) + width;
      if (this.textOf(atom).length + extra > 0) return void this.extra.set(atom, extra);
    }
  }

  edits(aliases: Aliases): Edit[] {
    return [...this.extra].map(([atom, extra]) => {
      const text = this.textOf(atom);
      const isString = this.source[atom.start] === '"';
      const isNumber = !isString && /^\d/.test(text);
      const alias = aliases.word(text, text.length + extra, isNumber ? "number" : "name");
      return replacement(atom, isString ? `"${alias}"` : alias);
    });
  }

  private isPaddable({ start, end }: Span): boolean {
    return PADDABLE.test(this.source.slice(start, end)) && !/[:`]/.test(this.source[end] ?? "");
  }

  private textOf({ start, end }: Span): string {
    const quotes = this.source[start] === '"' ? 1 : 0;
    return this.source.slice(start + quotes, end - quotes);
  }
}
