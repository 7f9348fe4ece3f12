// A highlighter that does not know a symbol colours its pieces: some as errors, some as JSX.
import type { Outline } from "../rewrite/outline.ts";
import { Lines } from "../text/lines.ts";

/** Adds a token of `type` for each use to `others`. Both are in LSP's relative encoding. */
export function withOperatorTokens(
  { source, uses }: Outline,
  others: number[],
  type: number,
): number[] {
  const lines = new Lines(source);
  const tokens = new Map<number, number[]>();
  for (let at = 0, line = 0, character = 0; at < others.length; at += 5) {
    character = others[at + 1] + (others[at] === 0 ? character : 0);
    line += others[at];
    tokens.set(lines.offset({ line, character }), others.slice(at + 2, at + 5));
  }
  for (const { link } of uses) {
    for (let offset = link.start; offset < link.end; offset++) tokens.delete(offset);
    tokens.set(link.start, [link.end - link.start, type, 0]);
  }
  let previous = { line: 0, character: 0 };
  return [...tokens]
    .toSorted(([a], [b]) => a - b)
    .flatMap(([offset, rest]) => {
      const { line, character } = lines.position(offset);
      const step = [
        line - previous.line,
        character - (line === previous.line ? previous.character : 0),
      ];
      previous = { line, character };
      return [...step, ...rest];
    });
}
