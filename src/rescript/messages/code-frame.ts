// The compiler's way to show a place in a file: its path and numbers, then the lines around it.
import { Lines, type Range } from "../../text/lines.ts";

export const Colour = { Error: "1;31", Warning: "1;33", Dim: "2", Path: "36" } as const;

/** Wraps text in a terminal colour, or leaves it as it is. */
export type Paint = (colour: string, text: string) => string;

export const painter =
  (isEnabled: boolean): Paint =>
  (colour, text) =>
    isEnabled && text !== "" ? `\x1b[${colour}m${text}\x1b[0m` : text;

const CONTEXT_LINES = 2;
const FRAME_WIDTH = 73;

/**
 * Prints `path:line:first-last`, with columns from 1 and the last included. For one character the
 * compiler omits `-last`, and the language server then marks the wrong place. `isExact` keeps it.
 */
export function locationLine(
  path: string,
  { start, end }: Range,
  paint: Paint,
  isExact = false,
): string {
  let numbers = `${start.line + 1}:${start.character + 1}`;
  if (end.line !== start.line) numbers += `-${end.line + 1}:${end.character}`;
  else if (end.character > start.character + (isExact ? 0 : 1)) numbers += `-${end.character}`;
  return `${paint(Colour.Path, path)}:${paint(Colour.Dim, numbers)}`;
}

/** Unlike the compiler's, this frame never cuts or colours half a character. */
export function codeFrame(lines: Lines, range: Range, colour: string, paint: Paint): string[] {
  const { start, end } = range;
  const last = Math.min(end.line + CONTEXT_LINES, lines.starts.length - 1);
  const isLong = end.line - start.line >= 5;
  const shown: number[] = [];
  for (let line = Math.max(0, start.line - CONTEXT_LINES); line <= last; line++) {
    if (!isLong || line <= start.line + 2 || line >= end.line - 1) shown.push(line);
  }
  const indents = shown.map((line) => lines.lineText(line).search(/[^ ]/));
  const cut = Math.min(...indents.filter((indent) => indent >= 0), Infinity);
  const bar = paint(Colour.Dim, cut === 0 ? "│" : "┆");
  const digits = String(last + 1).length;
  const row = (label: string, labelColour: string | undefined, text: string): string =>
    `${" ".repeat(2 + digits - label.length)}${labelColour ? paint(labelColour, label) : label} ${bar} ${text}`;

  return shown.flatMap((line) => {
    if (isLong && line === start.line + 2) return [row(".", Colour.Dim, paint(Colour.Dim, "..."))];
    const isMarked = line >= start.line && line <= end.line;
    const from = line === start.line ? start.character : 0;
    const to = !isMarked ? 0 : line === end.line ? end.character : Infinity;
    let column = cut;
    return wrap(lines.lineText(line).slice(cut), FRAME_WIDTH - digits).map((piece, index) => {
      const [a, b] = [from, to].map((at) => Math.max(0, at - column));
      column += piece.length;
      const text =
        piece.slice(0, a) + paint(colour, piece.slice(a, b)) + piece.slice(Math.max(a, b));
      return index > 0
        ? row("", undefined, text)
        : row(String(line + 1), isMarked ? colour : undefined, text);
    });
  });
}

function wrap(text: string, width: number): string[] {
  if (text.length <= width) return [text];
  // One character as a reader sees it, with its accents, skin tone and joined emoji.
  const character = "(?:\\p{RI}\\p{RI}|[^])(?:\\u200d[^]|\\p{M}|\\p{Emoji_Modifier})*";
  return text.match(new RegExp(`(?:${character}){1,${width}}`, "gu"))!;
}
