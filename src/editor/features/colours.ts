// Colours every token of a file with annotations. An editor's own grammar can fail at an operator,
// and then loses the colours of the rest of the file.
import type { Document } from "../../document/document.ts";
import { Lexer } from "../../lexer/lexer.ts";
import { isWordKind, KEYWORDS, kinds, NAMED_OPENERS } from "../../lexer/tokens.ts";
import type { Layout, Role } from "../../parser/layout.ts";
import type { Span } from "../../text/lines.ts";

/** LSP's token types. As in the official server, JSX uses `interface` and `modifier`. */
export const COLOURS = [
  "operator",
  "keyword",
  "string",
  "regexp",
  "comment",
  "number",
  "enumMember",
  "namespace",
  "decorator",
  "type",
  "function",
  "variable",
  "property",
  "interface",
  "modifier",
] as const;

type Colour = (typeof COLOURS)[number];

export interface Coloured extends Span {
  colour: Colour;
}

/** The file's coloured spans in source order, split so that none crosses a line break. */
export const coloursOf = (document: Document): Coloured[] =>
  document.annotations.length > 0 ? allColoursOf(document) : [];

/** For any text. A file without annotations is otherwise left to the editor's own grammar. */
export function allColoursOf(document: Document): Coloured[] {
  const { source } = document;
  return new Painter(document).run().flatMap(({ start, end, colour }) =>
    [...source.slice(start, end).matchAll(/[^\r\n]+/g)].map(({ 0: text, index }) => ({
      start: start + index,
      end: start + index + text.length,
      colour,
    })),
  );
}

const BY_KIND: Record<string, Colour | undefined> = {
  number: "number",
  string: "string",
  character: "string",
  ...Object.fromEntries(NAMED_OPENERS.map((opener) => [opener, "keyword" as const])),
};

const OTHER_OPERATORS = kinds("= => ! ~~~ - -. + +. | ? ... :> += :=");
const ANGLES = kinds("< > / >> >>> >=");
const AFTER_OPERAND_KEYWORDS = kinds("to downto catch");
const BEFORE_MODULE_NAME = kinds("module rec and");

const ATTRIBUTE_NAME = /(?:@@infix[\w.]*!?|[@%]{1,2}[A-Za-z_][\w.]*)/y;
const VARIANT_TAG = /#(?:[\w']+|"(?:[^"\\\n]|\\.)*")/y;
const TYPE_VARIABLE = /'[A-Za-z_]\w*/y;

/** Lexes the file again, and asks the Document wherever a token's meaning needs the grammar. */
class Painter extends Lexer {
  private readonly layout: Layout;
  /** Operators, templates and regular expressions by their start, each coloured as one token. */
  private readonly whole = new Map<number, Coloured>();
  private readonly roles = new Map<number, Span & { role: Role }>();
  private readonly painted: Coloured[] = [];
  private typeEnd = 0;
  private moduleEnd = 0;
  private previousKind = "";

  constructor({ source, chains, uses, layout }: Document) {
    super(source);
    this.layout = layout;
    for (const { start, end, role } of layout.roles) {
      if (role === "string" || role === "regexp")
        this.whole.set(start, { start, end, colour: role });
      else this.roles.set(start, { start, end, role });
    }
    const links = [...chains.flatMap((chain) => chain.links), ...uses.map(({ link }) => link)];
    for (const { start, end } of links) this.whole.set(start, { start, end, colour: "operator" });
  }

  run(): Coloured[] {
    for (;;) {
      this.paintComments();
      if (this.at("eof")) return this.painted;
      const { start, kind } = this;
      // In `0..10`, the number's dot belongs to the operator.
      if (kind === "number" && this.source[this.end - 1] === "." && this.whole.has(this.end - 1))
        this.end--;
      const { end, colour } = this.whole.get(start) ?? this.token();
      if (colour) this.painted.push({ start, end, colour });
      this.previousKind = kind;
      this.seek(end);
    }
  }

  /** Only comments and white space lie between two tokens. */
  private paintComments(): void {
    const gap = this.source.slice(this.previousEnd, this.start);
    const start = this.previousEnd + gap.indexOf("/");
    const end = this.previousEnd + gap.trimEnd().length;
    if (gap.includes("/")) this.painted.push({ start, end, colour: "comment" });
  }

  private token(): { end: number; colour: Colour | undefined } {
    const { start, kind } = this;
    const { role, end = start } = this.roles.get(start) ?? {};
    if (role === "type") this.typeEnd = Math.max(this.typeEnd, end);
    if (role === "module") this.moduleEnd = end;
    if (role === "jsx-name") return { end, colour: this.jsxName(end) };
    const matching = (pattern: RegExp, colour: Colour): Coloured | false => {
      pattern.lastIndex = start;
      return pattern.test(this.source) && { start, end: pattern.lastIndex, colour };
    };
    return (
      matching(ATTRIBUTE_NAME, "decorator") ||
      matching(VARIANT_TAG, "enumMember") ||
      (kind === "'" && matching(TYPE_VARIABLE, "type")) || {
        end: NAMED_OPENERS.includes(kind) ? this.end - 1 : this.end,
        colour: isWordKind(kind) ? this.word() : this.other(),
      }
    );
  }

  private jsxName(end: number): Colour {
    const before = this.source.slice(this.previousEnd - 2, this.previousEnd);
    if (!/<\/?$/.test(before)) return "property";
    return /^[A-Z]/.test(this.source.slice(this.start, end)) ? "namespace" : "interface";
  }

  private word(): Colour {
    const { start, kind, text, previousKind } = this;
    if (KEYWORDS.has(kind)) return "keyword";
    const next = new Lexer(this.source, this.end);
    const nextKind = this.whole.has(next.start) ? "" : next.kind;
    if (kind === "uident") {
      const isDefined = BEFORE_MODULE_NAME.has(previousKind) || previousKind === "type";
      return start < this.moduleEnd || isDefined || nextKind === "." ? "namespace" : "enumMember";
    }
    if (start < this.typeEnd) {
      if (previousKind === "~") return "variable";
      return nextKind === ":" || nextKind === "?" ? "property" : "type";
    }
    if (this.isKeywordHere(text, next)) return "keyword";
    if (nextKind === "(" && !next.startsLine) return "function";
    const isField = previousKind === "." && this.painted.at(-1)?.colour !== "namespace";
    const isKey = nextKind === ":" && (previousKind === "{" || previousKind === ",");
    return isField || isKey ? "property" : "variable";
  }

  /** Recognises contextual keywords: `async`, `with`, `to`, `downto` and `catch`. */
  private isKeywordHere(text: string, next: Lexer): boolean {
    const { afterOperands, functions } = this.layout;
    if (text === "async") return functions.has(this.start) || functions.has(next.start);
    if (text === "with") return next.at("type") || next.at("module");
    return AFTER_OPERAND_KEYWORDS.has(text) && afterOperands.has(this.start);
  }

  private other(): Colour | undefined {
    const { start, kind } = this;
    if (kind === "doc" || kind === "module-doc") return "comment";
    if (kind === "unclosed") return this.source[start] === '"' ? "string" : "comment";
    if (ANGLES.has(kind)) return start < this.typeEnd ? undefined : "modifier";
    return OTHER_OPERATORS.has(kind) ? "operator" : BY_KIND[kind];
  }
}
