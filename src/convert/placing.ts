// Where a new annotation goes in a file.
import { Lexer } from "../lexer/lexer.ts";
import type { Outline } from "../rewrite/outline.ts";
import { insertion, type Edit } from "../text/edits.ts";
import { matchAt } from "../text/lines.ts";

/** The start of the line after the leading comments, module comment and directives. */
export function endOfHeader({ source, layout }: Outline): number {
  const directive = /@@directive\(\s*"(?:[^"\\]|\\.)*"\s*\);?/y;
  let token = new Lexer(source, 0);
  let start = 0;
  // A doc comment is a token, and the start of the first item.
  for (
    let found;
    (found = token.kind === "module-doc" ? token.text : matchAt(directive, source, token.start));
  ) {
    start = token.start + found.length;
    token = new Lexer(source, start);
  }
  const code = token.start;
  // A comment that a blank line parts from the header belongs to the first item.
  const ends = [start, ...layout!.commentsIn({ start, end: code }).map(({ end }) => end)].filter(
    Boolean,
  );
  const lineEnds = ends
    .map((end) => source.indexOf("\n", end) + 1)
    .filter((at) => at > 0 && at <= code);
  return lineEnds.findLast((at) => source[at] === "\n") ?? lineEnds.at(-1) ?? start;
}

/** `latest` is the offset that the annotation must come before. */
export function placeAnnotation(outline: Outline, annotation: string, latest: number): Edit {
  const { source, operators } = outline;
  const beside = operators.findLast(
    ({ annotation: { end }, scope }) =>
      scope.end >= source.length && end < latest && source[end] === "\n",
  );
  if (beside) return insertion(beside.annotation.end + 1, `${annotation}\n`);
  const at = endOfHeader(outline);
  return insertion(at, source[at] === "\n" ? `\n${annotation}\n` : `${annotation}\n\n`);
}
