// Where annotations meet the grammar: among the items of a module, or the statements of a block.
import { kinds } from "../../lexer/tokens.ts";
import { atAnnotation, readAnnotation } from "../../scope/annotation.ts";
import type { Span } from "../../text/lines.ts";
import { problem } from "../../text/problem.ts";
import { checkLimit } from "../limits.ts";
import type { Parser } from "../parser.ts";
import type { AnnotationItem } from "../records.ts";
import { attribute } from "./attributes.ts";

export const atOwnAnnotation = (p: Parser): boolean =>
  p.kind === "@@" && !p.options.ignoreAnnotations && atAnnotation(p);

/** Tokens that an earlier item could take in, once the annotation between them is gone. */
const CONTINUATIONS = kinds("( [ ` < - -. + +. % / /.");

/** Says whether the item before the annotation is still open-ended after it. */
export function annotationItem(
  p: Parser,
  attributes: Span[],
  isOpenEnded: boolean,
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
    isOpenEnded && (couldContinue || (!startsLine && !p.startsLine && !p.at("eof")));
  return isOpenEnded && !item.separatesItems;
}

/** The attributes go with the annotation, and so does any code in their payloads. */
function forgetSince(p: Parser, offset: number): void {
  for (const records of [p.chains, p.uses, p.placeholders, p.annotations]) {
    while ((records.at(-1)?.start ?? -1) >= offset) records.pop();
  }
  p.layout?.forget({ start: offset, end: p.start });
}

/** An attribute with an annotation's payload, which the compiler would ignore without a word. */
const WITH_ONE_SIGN = /@\s*infix(?:[lr]|\.add|\.remove)?!?(?=\s*\(\s*(?:\(|"[^"]*"\s*,))/y;

/** Reads the attributes before an item or a statement, where an annotation could stand too. */
export function leadingAttributes(p: Parser): Span[] {
  const found: Span[] = [];
  while (p.kind === "@" || p.kind === "doc") {
    const { start } = p;
    WITH_ONE_SIGN.lastIndex = start;
    if (!p.options.ignoreAnnotations && WITH_ONE_SIGN.test(p.source)) {
      const at = { start, end: WITH_ONE_SIGN.lastIndex };
      const message = "This declares no operator, as it has one `@`.";
      p.report(problem("malformed-annotation", at, message, "Write `@@infix`."));
      // Declared all the same, so that its uses are not errors too.
      const { annotation } = readAnnotation(p, () => {});
      if (annotation) p.scope.declare(annotation, () => {});
    } else attribute(p);
    found.push({ start, end: p.previousEnd });
    p.layout?.attributed.add(p.start);
  }
  return found;
}

/** Where an expression must stand. Declared all the same, so that its uses are not errors too. */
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
  p.layout?.visibleAt.set(start, p.environment);
  const { tokens, annotation } = readAnnotation(p, p.report);
  if (annotation) p.scope.declare(annotation, p.report);
  const item = { start, end: p.previousEnd, attributes, tokens, separatesItems: false, isInBlock };
  p.annotations.push(item);
  return item;
}
