// Encodes colours as LSP's semantic tokens: five numbers each, placed relative to the previous one.
import type { Document } from "../../document/document.ts";
import type { Twin } from "../../rewrite/twin.ts";
import { Lines, type Span } from "../../text/lines.ts";
import { COLOURS, coloursOf } from "./colours.ts";

interface Token extends Span {
  type: number;
  modifiers?: number;
}

/** The token types are indexes into `COLOURS`. */
export function allTokens(document: Document): number[] {
  const tokens = coloursOf(document).map((span) => ({
    ...span,
    type: COLOURS.indexOf(span.colour),
  }));
  return encode(document.lines, tokens);
}

/**
 * Adds to `others` one token of `type` for each operator symbol, replacing any tokens inside it. A
 * highlighter that does not know a symbol colours its pieces, some as errors and some as JSX.
 */
export function withOperatorTokens(
  { lines, uses }: Document,
  others: number[],
  type: number,
  /** Where `others` are the tokens of the twin. */
  twin?: Twin,
): number[] {
  const placed = twin
    ? decode(new Lines(twin.code), others)
        .map((token) => ({ ...token, ...twin.sourceSpan(token) }))
        .filter(({ isAdded }) => !isAdded)
    : decode(lines, others);
  const tokens = new Map(placed.map((token) => [token.start, token]));
  for (const { start, end } of uses.map(({ link }) => link)) {
    for (let offset = start; offset < end; offset++) tokens.delete(offset);
    tokens.set(start, { start, end, type });
  }
  const sorted = [...tokens.values()].toSorted((a, b) => a.start - b.start);
  return encode(lines, sorted);
}

function decode(lines: Lines, data: number[]): Token[] {
  const tokens: Token[] = [];
  for (let at = 0, line = 0, character = 0; at < data.length; at += 5) {
    character = data[at + 1] + (data[at] === 0 ? character : 0);
    line += data[at];
    const start = lines.offset({ line, character });
    tokens.push({ start, end: start + data[at + 2], type: data[at + 3], modifiers: data[at + 4] });
  }
  return tokens;
}

/** Takes tokens in order, none of which may span lines. Each is cut off where the next begins. */
function encode(lines: Lines, tokens: Token[]): number[] {
  let previous = { line: 0, character: 0 };
  return tokens.flatMap(({ start, end, type, modifiers = 0 }, index) => {
    const length = Math.min(end, tokens[index + 1]?.start ?? end) - start;
    if (length <= 0) return [];
    const { line, character } = lines.position(start);
    const step = character - (line === previous.line ? previous.character : 0);
    const numbers = [line - previous.line, step, length, type, modifiers];
    previous = { line, character };
    return numbers;
  });
}
