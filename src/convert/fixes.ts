// Decides whether a quick fix may be offered: it must leave the meaning of all valid code as it is.
import { diagnose, type Neighbours } from "../diagnostics/diagnose.ts";
import { needlessOperators } from "../diagnostics/warnings.ts";
import { withoutUnused } from "../document/annotations.ts";
import { Document } from "../document/document.ts";
import { markEdits } from "../document/mark.ts";
import { hasSameTwin } from "../document/sameness.ts";
import { applyEdits } from "../text/edits.ts";
import type { Fix } from "../text/problem.ts";

/** A fix that adds annotations has been checked already, by `declare`. */
export function isSafeFix(before: Document, { edits, isChoice }: Fix): boolean {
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
