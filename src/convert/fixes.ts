// Decides whether a quick fix may be offered: it must leave the meaning of all valid code as it is.
import { diagnose } from "../diagnostics/diagnose.ts";
import type { Neighbours } from "../diagnostics/survey.ts";
import { needlessOperators } from "../diagnostics/warnings.ts";
import { withoutUnused } from "../document/annotations.ts";
import { Document } from "../document/document.ts";
import { markEdits } from "../document/mark.ts";
import { hasSameTwin, levelDependingOn } from "../document/meaning.ts";
import { isPlainCode } from "../parser/parse.ts";
import type { Use } from "../parser/records.ts";
import { applyEdits, offsetsAfter } from "../text/edits.ts";
import type { Fix } from "../text/problem.ts";

export function isSafeFix(before: Document, { edits, isChoice }: Fix): boolean {
  const after = new Document(applyEdits(before.source, edits));
  if (isChoice) return after.problems.length <= before.problems.length;
  if (after.operators.length <= before.operators.length) return hasSameTwin(before, after);

  const moved = offsetsAfter(edits);
  const old = new Set(before.operators.map(({ annotation }) => moved(annotation.start)));
  const added = after.operators.filter(({ annotation }) => !old.has(annotation.start));
  return (
    !levelDependingOn(after, added) &&
    !after.uses.some((use) => added.includes(use.operator) && wasOtherCode(after, use))
  );
}

/**
 * Whether a use of a newly declared symbol was valid code before, such as `x<-1` for `<-`. With a
 * space on either side, as in `a </> b </> c`, it was meant as the operator, however else it reads.
 */
function wasOtherCode({ source, mask }: Document, { start, end, link }: Use): boolean {
  const isSpaced = /^\s\s$/.test(source[link.start - 1] + source[link.end]) && !link.startsLine;
  const alone =
    mask.slice(start, link.start) + source.slice(link.start, link.end) + mask.slice(link.end, end);
  return !isSpaced && isPlainCode(alone);
}

/** What `check --fix` does: adds forgotten annotations, deletes unused ones, and writes marks. */
export function withSureFixes(original: Document, neighbours: Neighbours): Document {
  const { addAll } = diagnose(original, { neighbours });
  const declared = addAll && isSafeFix(original, addAll) ? original.edited(addAll.edits) : original;
  if (declared.problems.length > 0) return declared;
  const pruned = needlessOperators(declared).length > 0 ? withoutUnused(declared) : declared;
  const marked = pruned.edited(markEdits(pruned));
  return hasSameTwin(declared, marked) ? marked : declared;
}
