// Turns the braces in `a ⊕ {b + c}` into parentheses. The printer would drop them, and would then
// decide about parentheses by the levels of the disguise, not by the real ones.
import type { Document } from "../document/document.ts";
import { codeInside } from "../document/operands.ts";
import { leadsLine } from "../document/trees.ts";
import { hasDeclared } from "../parser/records.ts";
import { isDeclared } from "../scope/operator.ts";
import { bracketsOf, replacement, type Edit } from "../text/edits.ts";
import { keyOf } from "../text/lines.ts";
import { misleadingBlocks } from "./run-ons.ts";

export function groupingBraces(document: Document): Edit[] {
  const { source, chains, layout } = document;
  const bySpan = new Map(chains.map((chain) => [keyOf(chain), chain]));
  const misleading = misleadingBlocks(document);
  return chains.flatMap((chain) =>
    chain.operands.flatMap((operand, index) => {
      const { start, end } = layout.unwrap(operand);
      if (!document.layout.isBraced({ start, end }) || misleading.has(start)) return [];
      const inner = bySpan.get(keyOf(codeInside(document, { start, end })));
      if (!inner || !(hasDeclared(chain) || hasDeclared(inner))) return [];
      // An operand of a pipeline keeps braces that the author put on lines of their own.
      const isTall = source.slice(start, inner.start).includes("\n");
      const [before, after] = [chain.links[index - 1]?.operator, chain.links.at(index)?.operator];
      const isStep = before && isDeclared(before) && (after ?? before) === before;
      if (isTall && isStep && chain.links.every(({ operator }) => leadsLine(operator))) return [];
      const [opener, closer] = bracketsOf({ start, end });
      return [replacement(opener, "("), replacement(closer, ")")];
    }),
  );
}
