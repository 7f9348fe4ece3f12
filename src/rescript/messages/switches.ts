// Rewords what the compiler says of a `switch` that the user never wrote, since it is a use of an
// operator with `stopAt`.
import { withoutColour } from "./reading.ts";

const OF_THE_PATTERN =
  /^ *(This pattern matches values of type|This variant pattern is expected to have type|The constructor \S+ does not belong to type)/;

/** Whether a message that begins with this row, without colour, finds the subject to be of a wrong type. */
export const isAboutSubject = (row = ""): boolean => OF_THE_PATTERN.test(row);

const ADVICE =
  /^ *(All branches in a switch must|To fix this, change your branch|You're expecting the value you're pattern matching on|Change your pattern match to work)/;

/** `symbol` and `pattern` are quoted. Undefined for a row of advice that fits only a written `switch`. */
export function inTermsOfOperator(
  row: string,
  symbol: string,
  pattern: string,
): string | undefined {
  if (ADVICE.test(withoutColour(row))) return undefined;
  const wordings = {
    "This pattern matches values of type": `${symbol} stops at ${pattern}, so its left operand must have type`,
    "but a pattern was expected which matches values of type": "But this has type",
    "This variant pattern is expected to have type": `${symbol} stops at ${pattern}, but its left operand has type`,
    "But this switch is expected to return": `But this ${symbol} is expected to give`,
  };
  return Object.entries(wordings).reduce((text, [old, ours]) => text.replace(old, () => ours), row);
}
