// Where the cursor is in an annotation that may be half typed. The file's own tokens cannot tell: to the
// lexer, a string that is not closed yet runs on to the next quote, perhaps many lines below. So only the
// text before the cursor is read.
import { Document } from "../../document/document.ts";
import { Lexer } from "../../lexer/lexer.ts";
import { BRACKETS, CLOSERS, isWordKind } from "../../lexer/tokens.ts";
import { isOptionName } from "../../scope/options.ts";
import { matchAt, type Span } from "../../text/lines.ts";

export interface Typing {
  /** Where the annotation begins. */
  start: number;
  /** The text of each of its tokens before `word`. */
  before: string[];
  /** Whether the innermost open bracket is the `{` of the options. */
  isInRecord: boolean;
  /** What a completion replaces: a word, or a string with its quotes. Absent where none may be written. */
  word?: Span;
  /** Whether the cursor is in a string, and if so, whether that has its closing quote. */
  string?: "open" | "closed";
}

/** The start of a string that holds a symbol, a name or a pattern such as `Some(v)`. */
const STRING_START = /"[^\s"(){}[\],;]*(?:\([\w']*\)?)?/y;
/** Any other quote opens the next string, as the second does in `{sameAs: "form:"infix"}`. */
const CLOSING_QUOTE = /"(?=[\s,})]|\/[/*]|$)/y;

/** Undefined outside the parentheses of an annotation. */
export function typingAt(document: Document, offset: number): Typing | undefined {
  const { source, annotations } = document;
  const item = annotations.findLast(({ start }) => start < offset);
  if (!item || offset > document.startOfCodeAfter(item.end)) return undefined;
  const lexer = new Lexer(source.slice(0, offset), item.start);
  const before: string[] = [];
  const open: string[] = [];
  const atCursor = (): boolean =>
    lexer.at("unclosed") || (lexer.end === offset && isWordKind(lexer.kind));
  for (; !lexer.at("eof") && !atCursor(); lexer.next()) {
    before.push(lexer.text);
    if (BRACKETS.has(lexer.kind)) open.push(lexer.kind);
    else if (CLOSERS.has(lexer.kind)) open.pop();
  }
  // Below a string that was left open, the cursor is in other code.
  const isBelow = [...before, lexer.text].some((text) => /^"[^]*[\r\n]/.test(text));
  if (open.length === 0 || isBelow) return undefined;

  const typing = { start: item.start, before, isInRecord: open.at(-1) === "{" };
  const { start, previousEnd } = lexer;
  if (lexer.text.startsWith('"')) {
    const end = start + matchAt(STRING_START, source, start).length;
    if (end < offset) return { ...typing, string: "open" };
    return matchAt(CLOSING_QUOTE, source, end)
      ? { ...typing, string: "closed", word: { start, end: end + 1 } }
      : { ...typing, string: "open", word: { start, end: offset } };
  }
  const isInComment = lexer.at("unclosed") || /\/\/.*$/.test(source.slice(previousEnd, start));
  if (isInComment || (start === offset && matchAt(/[\w"]/y, source, offset))) return typing;
  // A new option that is typed right before another must leave that one alone.
  const rest = matchAt(/\w*/y, source, offset);
  return { ...typing, word: { start, end: isOptionName(rest) ? offset : offset + rest.length } };
}

/** The file with the string at the cursor closed, so that the lines below it are code again. */
export const withStringClosed = (document: Document, { string, word }: Typing): Document =>
  string === "open" && word
    ? new Document(`${document.source.slice(0, word.end)}"${document.source.slice(word.end)}`)
    : document;
