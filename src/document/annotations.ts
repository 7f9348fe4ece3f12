// Where a new annotation goes in a file, and how an old one is deleted.
import { BYTE_ORDER_MARK, Lexer } from "../lexer/lexer.ts";
import type { AnnotationItem, Outline } from "../parser/records.ts";
import { annotationRemoval } from "../rewrite/calls.ts";
import type { DeclaredOperator } from "../scope/operator.ts";
import { insertion, removal, type Edit } from "../text/edits.ts";
import { matchAt } from "../text/lines.ts";
import type { Document } from "./document.ts";
import { lineEndingOf } from "./line-endings.ts";
import { unusedOperators } from "./targets.ts";

const DIRECTIVE = /@@directive\(\s*"(?:[^"\\]|\\.)*"\s*\);?/y;
/** Nothing but a `;` and a comment before the end of the line. A doc comment is the next item's. */
const REST_OF_LINE = /;?[ \t]*(?:\/\/[^\r\n]*|\/\*(?!\*)(?:(?!\/\*|\*\/).)*\*\/)?(?=\r?\n)/y;
const LICENCE =
  /\b(copyright|licen[cs]ed?|SPDX|all rights reserved)\b|©|\(c\) \d|@(generated|flow|format)\b/i;
const BLANK_LINE = /[ \t]*\r?\n/y;

/**
 * Inserts annotations so that they hold at the offset `firstUse`. They go below the last top-level
 * annotation before that, since it may be their anchor, and otherwise below the header.
 */
export function placeAnnotations(document: Document, texts: string[], firstUse: number): Edit {
  const { source, operators } = document;
  const lineBreak = lineEndingOf(source);
  const text = texts.join(lineBreak);
  const topLevel = operators.filter(({ scope }) => scope.end >= source.length);
  const latest = topLevel.findLast(({ scope }) => scope.start <= firstUse)?.annotation.end;
  if (latest !== undefined)
    return insertion(latest + matchAt(REST_OF_LINE, source, latest).length, lineBreak + text);
  if (topLevel[0]?.annotation.start === firstUse) {
    const { attributes } = itemOf(document, topLevel[0]);
    return insertion(attributes[0]?.start ?? firstUse, text + lineBreak);
  }
  const { end } = headerOf(document);
  const isBlank = matchAt(BLANK_LINE, source, end) !== "";
  return insertion(end, isBlank ? lineBreak + text + lineBreak : text + lineBreak + lineBreak);
}

/**
 * The header is the module comment, the directives, a licence, and any comments with a blank line
 * below them. Any other comment that touches the first item belongs to that item.
 */
function headerOf({ source, layout }: Document): { end: number; firstItem: number } {
  const token = new Lexer(source);
  const top = token.previousEnd;
  for (;;) {
    const text = token.at("module-doc") ? token.text : matchAt(DIRECTIVE, source, token.start);
    if (text === "") break;
    token.seek(token.start + text.length);
  }
  const { previousEnd: start, start: firstItem } = token;
  const comments = layout.commentsIn({ start, end: firstItem });
  const isBetweenItems = (at: number): boolean =>
    at > 0 && at <= firstItem && !comments.some((one) => one.start < at && at < one.end);
  const nextLine = (offset: number): number => source.indexOf("\n", offset) + 1;
  const aboveBlank = comments
    .map(({ end }) => nextLine(end))
    .findLast((at) => isBetweenItems(at) && matchAt(BLANK_LINE, source, at));
  // A licence of `//` lines goes on to the last of them, whichever holds the telling word.
  let index = comments.findLastIndex((one) => LICENCE.test(source.slice(one.start, one.end)));
  const isLine = (at: number): boolean => source.startsWith("//", comments[at]?.start ?? Infinity);
  while (
    isLine(index) &&
    isLine(index + 1) &&
    nextLine(comments[index].end) === comments[index + 1].start
  )
    index++;
  const belowLicence = index < 0 ? 0 : nextLine(comments[index].end);
  const belowCode = start > top && isBetweenItems(nextLine(start)) ? nextLine(start) : start;
  const end = Math.max(aboveBlank ?? belowCode, isBetweenItems(belowLicence) ? belowLicence : 0);
  return { end, firstItem };
}

export const itemOf = ({ annotations }: Outline, operator: DeclaredOperator): AnnotationItem =>
  annotations.find(({ start }) => start === operator.annotation.start)!;

/** Like `annotationRemoval`, but it also deletes the lines, and any blank line left over. */
export function annotationDeletion(source: string, annotation: AnnotationItem): Edit[] {
  const edits = annotationRemoval(source, annotation);
  const { start, end } = annotation;
  const lineStart = Math.max(
    source.lastIndexOf("\n", start) + 1,
    Number(source.startsWith(BYTE_ORDER_MARK)),
  );
  const after = /^([ \t]*(?:\r?\n|$))([ \t]*\r?\n)?/.exec(source.slice(end));
  const holdsComment = edits.at(-1)!.start !== start;
  const isAlone = after && source.slice(lineStart, start).trim() === "";
  if (holdsComment || annotation.separatesItems) return edits;
  // What follows on the line, such as a comment, moves into the annotation's place.
  if (!isAlone)
    return after
      ? edits
      : [...edits, removal({ start: end, end: end + matchAt(/[ \t]*/y, source, end).length })];
  const followsGap = /(?:^|[\n{])[ \t\r]*$/.test(source.slice(0, Math.max(0, lineStart - 1)));
  return edits.with(-1, removal({ start: lineStart, end: end + after[followsGap ? 0 : 1].length }));
}

/** Undoes `placeAnnotations`. At the top of the file, it also deletes the blank line below them. */
export function deleteAnnotations(document: Document, operators: DeclaredOperator[]): Edit[] {
  const { source } = document;
  const edits = operators.flatMap((one) => annotationDeletion(source, itemOf(document, one)));
  let end = headerOf(document).firstItem;
  for (const edit of edits)
    if (edit.text === "" && edit.end > end && source.slice(end, edit.start).trim() === "")
      end = edit.end;
  const blank = matchAt(/\r?\n/y, source, end);
  const leavesBlank =
    edits.some((edit) => edit.end === end) && source[end - blank.length - 1] !== "\n";
  return leavesBlank && blank
    ? [...edits, removal({ start: end, end: end + blank.length })]
    : edits;
}

/** Deletes those of `candidates` that are unused, or that only such others measure their level from. */
export function withoutUnused(document: Document, candidates = document.operators): Document {
  const going: DeclaredOperator[] = [];
  for (;;) {
    const operators = document.operators.filter((one) => !going.includes(one));
    const more = unusedOperators({ operators, uses: document.uses }).filter((one) =>
      candidates.includes(one),
    );
    if (more.length === 0) break;
    going.push(...more);
  }
  return document.edited(
    deleteAnnotations(
      document,
      document.operators.filter((one) => going.includes(one)),
    ),
  );
}
