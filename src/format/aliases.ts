// Words that the printer sees in place of other text. None occurs in the source, so each can be
// found again in the printed result.
import type { Document } from "../document/document.ts";
import { replacement, type Edit } from "../text/edits.ts";
import { firstIndex, type Span } from "../text/lines.ts";

/** The `m` of `a->m(b)`, repeated to the width needed. No alias is ever spelt this way. */
export const FILLER = "m";
/** An operand too wide for any line, which forces the printer to break its chain. */
export const TOO_WIDE = FILLER.repeat(101);
/** Put before an original whose alias is printed as a field, as `x²` is printed as `x.a`. */
export const FIELD = "\0";

/** Matches any word that `reserve` could give. */
const WORD = /\b[A-Za-z\d]\d*\b/g;
const HEADS = {
  name: "abcdefghijklmnopqrstuvwxyz",
  constructor: "ABCDEFGHIJKLMNOPQRSTUVWXYZ",
  number: "123456789",
};
type Kind = keyof typeof HEADS;
const ALIASED = new RegExp(`/\\* \\w+ \\*/|${WORD.source}`, "g");

export class Aliases {
  /** For the name of each alias call, the texts to put before, between and after its arguments. */
  readonly calls = new Map<string, string[]>();
  private readonly taken: Set<string>;
  private readonly originals = new Map<string, string>();
  private readonly known = new Map<string, string>();
  private readonly counts = new Map<string, number>();

  constructor(source: string) {
    // The compiler refuses `j` as the tag of a template.
    this.taken = new Set(source.match(WORD)).add(FILLER).add("j");
  }

  /** An alias for `original`, `length` wide. It is wider once the words of that width run out. */
  word(original: string, length: number, kind: Kind = "name"): string {
    const key = `${length} ${kind} ${original}`;
    const alias = this.known.get(key) ?? this.reserve(length, kind);
    this.known.set(key, alias);
    this.originals.set(alias, original);
    return alias;
  }

  /**
   * Names a call that is restored as `parts` around its arguments: with `["√", ""]`, `a(x)` becomes
   * `√x`. With one part, only the name is replaced.
   */
  call(parts: string[], isPattern = false, width = 1): string {
    const name = this.word(JSON.stringify(parts), width, isPattern ? "constructor" : "name");
    this.calls.set(name, parts);
    return ` ${name}`;
  }

  /** A fresh word with no original. Only digits follow its first character, so it is no keyword. */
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

  /** An alias in the form of a block comment, for text that the printer would drop. */
  comment(original: string): string {
    const alias = `/* ${this.reserve()} */`;
    this.originals.set(alias, original);
    return alias;
  }

  *occurrences(printed: string): Generator<{ start: number; end: number; text: string }> {
    if (this.originals.size === 0) return;
    for (const { 0: found, index: start } of printed.matchAll(ALIASED)) {
      const text = this.originals.get(found);
      // The dot before the alias of a postfix is part of the disguise, and goes too.
      const dot = text?.startsWith(FIELD) ? 1 : 0;
      if (text !== undefined)
        yield { start: start - dot, end: start + found.length, text: text.slice(dot) };
    }
  }
}

const PADDABLE = /^(?:(?!async$|lazy$)[\w'.]+|"[ -~]*")$/;

/** Keeps a disguised line as wide as the real one, by giving a name a wider or narrower alias. */
export class Padding {
  private readonly source: string;
  private readonly atoms: Span[];
  private readonly extra = new Map<Span, number>();

  constructor({ source, layout }: Document) {
    this.source = source;
    this.atoms = layout.atoms;
  }

  /** Widens the first suitable name or literal in `operands` by `width`, which may be negative. */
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
