// Shows how a chain is grouped, by writing it with every pair of parentheses: `("card " ++ name) ?? ""`.
import type { Chain, Link } from "../parser/records.ts";
import { fold } from "../rewrite/fold.ts";
import { isPipe } from "../scope/operator.ts";
import type { Span } from "../text/lines.ts";

const LONGEST_OPERAND = 24;
/** Past this length, a group is shown as `(…)`. */
const LONGEST_GROUP = 70;

/** On one line, and cut in the middle if it is long. */
export function shortened(text: string, most = LONGEST_OPERAND): string {
  const flat = text.length > 400 ? `${text.slice(0, 200)} ${text.slice(-200)}` : text;
  const characters = [...flat.replace(/\s*\n\s*(?=->)/g, "").replace(/\s+/g, " ")];
  if (characters.length <= most) return characters.join("");
  return `${characters.slice(0, most - 8).join("")}…${characters.slice(-7).join("")}`;
}

/** `operandText` gives an operand as it is to be shown, with any parentheses that it needs. */
export function readingOf(
  { links, operands }: Chain,
  operandText: (operand: Span) => string,
): string {
  // For each operand, the largest group so far that starts or ends with it.
  const groups: { text: string; link?: Link }[] = operands.map((operand) => ({
    text: operandText(operand),
  }));
  fold(links, (index, first, last) => {
    const link = links[index];
    const [left, right] = [groups[index], groups[index + 1]].map(({ text, link: inner }, side) => {
      if (!inner || (side === 0 && isPipe(inner.operator) && isPipe(link.operator))) return text;
      return text.length > LONGEST_GROUP ? "(…)" : `(${text})`;
    });
    const text = isPipe(link.operator)
      ? shortened(`${left}->${right}`, 2 * LONGEST_OPERAND)
      : `${left} ${link.operator.symbol} ${right}`;
    groups[first] = groups[last] = { text, link };
  });
  return groups[0].text;
}
