// Decides which quick fixes are offered. Unless it is the user's choice, a fix must leave the meaning of
// all valid code as it is.
import { diagnose, type Neighbours } from "../diagnostics/diagnose.ts";
import { needlessOperators } from "../diagnostics/warnings.ts";
import { withoutUnused } from "../document/annotations.ts";
import { Document } from "../document/document.ts";
import { markEdits } from "../document/mark.ts";
import { hasSameTwin } from "../document/sameness.ts";
import type { Outline } from "../parser/records.ts";
import { outlineOf } from "../rewrite/outline.ts";
import type { Resolver } from "../scope/resolve.ts";
import { applyEdits, offsetsAfter } from "../text/edits.ts";
import { contains, isSameSpan, touches } from "../text/lines.ts";
import { choice, type Fix, type Problem } from "../text/problem.ts";
import { anchorMoved, undeclaredFixes } from "./undeclared.ts";

/** The likeliest comes first. `resolver` knows the project's libraries. */
export function fixesFor(document: Document, found: Problem, resolver?: () => Resolver): Fix[] {
  if (isInAnnotation(found)) {
    // A mended annotation may bring other errors to light, so only this error is counted.
    const countIn = ({ problems }: Outline): number =>
      problems.filter(({ message }) => message === found.message).length;
    const helps = ({ edits }: Fix): boolean =>
      countIn(outlineOf(applyEdits(document.source, edits))) < countIn(document);
    return [
      ...wholeMending(document, found),
      ...found.fixes.filter(helps),
      ...anchorMoved(document, found),
    ];
  }
  const fixes = found.fixes.filter((fix) => isSafeFix(document, fix));
  // Where other files declare the symbol, the error is the workspace's, and has all its fixes already.
  const isOwn = (other: Problem): boolean =>
    isSameSpan(other, found) && other.message === found.message;
  return found.code === "undeclared-operator" && document.parseErrors.some(isOwn)
    ? [...fixes, ...undeclaredFixes(document, found, resolver)]
    : fixes;
}

const isInAnnotation = ({ code }: Problem): boolean =>
  code === "malformed-annotation" || code.startsWith("invalid-");

const MOST_SLIPS = 10;

/** One fix for all the slips on an annotation's line, if there are several and each has one answer. */
function wholeMending({ source, lines }: Document, found: Problem): Fix[] {
  const row = lines.lineOf(found.start);
  const line = { start: lines.starts[row], end: lines.starts[row] + lines.lineText(row).length };
  let [text, end] = [source, line.end];
  for (let count = 0; count <= MOST_SLIPS; count++) {
    const now = { start: line.start, end };
    const slip = outlineOf(text).problems.find(
      (one) => isInAnnotation(one) && touches(now, one.start),
    );
    if (!slip) {
      const edit = { ...line, text: text.slice(line.start, end) };
      return count > 1 ? [choice(`Write ${edit.text.trim()}`, [edit])] : [];
    }
    const edits = slip.fixes.length === 1 ? slip.fixes[0].edits : [];
    if (edits.length === 0 || !edits.every((edit) => contains(now, edit))) break;
    [text, end] = [applyEdits(text, edits), offsetsAfter(edits)(end)];
  }
  return [];
}

/** A fix that adds annotations has been checked already, by `declare`. */
function isSafeFix(before: Document, { edits, isChoice }: Fix): boolean {
  const after = new Document(applyEdits(before.source, edits));
  if (isChoice) return after.problems.length <= before.problems.length;
  return after.operators.length > before.operators.length || hasSameTwin(before, after);
}

/**
 * What `check --fix` does: adds forgotten annotations, deletes unused ones, and writes marks. Those of
 * the `awaited` symbols stay, since another file has yet to copy them.
 */
export function withSureFixes(
  original: Document,
  neighbours: Neighbours,
  awaited: string[],
): Document {
  const { addAll } = diagnose(original, { neighbours });
  const declared = original.edited(addAll?.edits ?? []);
  if (declared.problems.length > 0) return declared;
  const candidates = declared.operators.filter(({ symbol }) => !awaited.includes(symbol));
  const pruned =
    needlessOperators(declared).length > 0 ? withoutUnused(declared, candidates) : declared;
  const marked = pruned.edited(markEdits(pruned));
  return hasSameTwin(declared, marked) ? marked : declared;
}
