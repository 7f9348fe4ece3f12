// Where annotations meet the grammar: among the items of a module, or the statements of a block.
import { kinds } from "../../lexer/tokens.ts";
import { atAnnotation, readAnnotation } from "../../scope/annotation.ts";
import { FIRST_STRING } from "../../scope/slips.ts";
import type { Span } from "../../text/lines.ts";
import { problem, writing } from "../../text/problem.ts";
import { checkLimit } from "../limits.ts";
import type { Parser } from "../parser.ts";
import type { AnnotationItem } from "../records.ts";
import { attribute } from "./attributes.ts";

export const atOwnAnnotation = (p: Parser): boolean =>
  p.kind === "@@" && !p.options.ignoreAnnotations && atAnnotation(p);

/** Tokens that would continue the item above, once the annotation between them is removed. */
const CONTINUATIONS = kinds("( [ ` < - -. + +. % / /.");

/** Reads an annotation, and says whether the item above it still lacks a `;` afterwards. */
export function annotationItem(
  p: Parser,
  attributes: Span[],
  lacksSemicolon: boolean,
  isInBlock = false,
): boolean {
  const { startsLine } = p;
  const isFragile = p.fragileStatements.has(attributes[0]?.start ?? p.start);
  if (attributes.length > 0) forgetSince(p, attributes[0].start);
  const item = declare(p, attributes, isInBlock);
  if (p.at(";")) {
    item.tokens.push(p.span);
    item.end = p.end;
    p.next();
  }
  const couldContinue = CONTINUATIONS.has(p.kind) || p.atWord("with") || isFragile;
  item.separatesItems =
    lacksSemicolon && (couldContinue || (!startsLine && !p.startsLine && !p.at("eof")));
  return lacksSemicolon && !item.separatesItems;
}

/** Drops what was recorded in an annotation's attributes, since those are removed with it. */
function forgetSince(p: Parser, offset: number): void {
  for (const records of [p.chains, p.uses, p.placeholders, p.annotations]) {
    while ((records.at(-1)?.start ?? -1) >= offset) records.pop();
  }
  p.layout?.forget({ start: offset, end: p.start });
}

/** `@infix((…))` with one `@`, which the compiler would silently ignore. */
const WITH_ONE_SIGN = new RegExp(
  String.raw`@\s*infix(?:[lr]|\.add|\.remove)?!?(?=\s*\(\s*(?:\(|${FIRST_STRING}))`,
  "y",
);

/** Reads the attributes before an item or a statement, where an annotation could stand too. */
export function leadingAttributes(p: Parser): Span[] {
  const found: Span[] = [];
  while (p.kind === "@" || p.kind === "doc") {
    const { start } = p;
    WITH_ONE_SIGN.lastIndex = start;
    if (!p.options.ignoreAnnotations && WITH_ONE_SIGN.test(p.source)) {
      const at = { start, end: WITH_ONE_SIGN.lastIndex };
      const message = "This declares no operator, as it has one `@`.";
      const fix = writing(at, p.source.slice(start, at.end).replace(/@\s*/, "@@"));
      p.report(problem("malformed-annotation", at, message, "Write `@@infix`.", [fix]));
      // The symbol is declared anyway, so that its uses do not give more errors.
      const { annotation } = readAnnotation(p, () => {});
      if (annotation) p.scope.declare(annotation, () => {});
    } else attribute(p);
    found.push({ start, end: p.previousEnd });
    p.layout?.attributed.add(p.start);
  }
  return found;
}

/** Reports an annotation inside an expression. Its symbol is declared, to spare more errors. */
export function misplacedAnnotation(p: Parser): void {
  const at = { start: p.start, end: p.start + "@@infix".length };
  const message = "`@@infix` stands among items or statements, not inside an expression.";
  const hint = "Move it up, or put braces around it and what follows.";
  p.fail(problem("misplaced-annotation", at, message, hint));
  declare(p, [], true);
}

function declare(p: Parser, attributes: Span[], isInBlock: boolean): AnnotationItem {
  checkLimit("annotations", p.annotations.length + 1, p);
  const { start } = p;
  const { tokens, annotation } = readAnnotation(p, p.report);
  if (annotation) p.scope.declare(annotation, p.report);
  const item = { start, end: p.previousEnd, attributes, tokens, separatesItems: false, isInBlock };
  p.annotations.push(item);
  return item;
}
