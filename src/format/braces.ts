// Braces that only group an operand become parentheses. The printer would drop them in the middle
// of a chain, and then judge by the disguise's levels whether parentheses must take their place.
import type { Outline } from "../rewrite/outline.ts";
import { parenthesesOf } from "../rewrite/trees.ts";
import { isDeclared } from "../scope/operator.ts";
import { hasDeclared } from "../syntax/chains.ts";
import { codeInside, isBraced } from "../syntax/operands.ts";
import { keyOf } from "../text/lines.ts";
import { replacement, type Edit } from "../text/edits.ts";
import { leadsLine } from "../syntax/operators.ts";

export function groupingBraces(outline: Outline): Edit[] {
  const { source, chains, layout } = outline;
  const bySpan = new Map(chains.map((chain) => [keyOf(chain), chain]));
  return chains.flatMap((chain) =>
    chain.operands.flatMap((operand, index) => {
      const { start, end } = layout!.unwrap(operand);
      if (!isBraced(outline, { start, end })) return [];
      const inner = bySpan.get(keyOf(codeInside(outline, { start, end })));
      if (!inner || !(hasDeclared(chain) || hasDeclared(inner))) return [];
      // Braces on lines of their own are the author's layout, which a pipeline's operand can keep.
      const isTall = source.slice(start, inner.start).includes("\n");
      const [before, after] = [chain.links[index - 1]?.operator, chain.links.at(index)?.operator];
      const isStep = before && isDeclared(before) && (after ?? before) === before;
      if (isTall && isStep && chain.links.every(({ operator }) => leadsLine(operator))) return [];
      const [opener, closer] = parenthesesOf({ start, end });
      return [replacement(opener, "("), replacement(closer, ")")];
    }),
  );
}
