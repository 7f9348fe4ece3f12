// Errors for uses that parse but cannot become plain code, such as a function call in a pattern.
import { operandsOf, type Placeholder, type Use } from "../parser/records.ts";
import { isConstructor } from "../scope/operator.ts";
import { isSameSpan } from "../text/lines.ts";
import { problem, quote, type Problem } from "../text/problem.ts";

export function misuses(uses: Use[], placeholders: Placeholder[]): Problem[] {
  const inPatterns = uses.flatMap((use) => (use.isPattern && patternFault(use)) || []);
  if (placeholders.length === 0) return inPatterns;
  const takers = new Map<number, Use>();
  for (const use of uses) {
    for (const { start, end } of operandsOf(use)) if (end - start === 1) takers.set(start, use);
  }
  return [
    ...inPatterns,
    ...placeholders.flatMap((at) => placeholderFault(at, takers.get(at.start)) ?? []),
  ];
}

function patternFault({ operator, link }: Use): Problem | undefined {
  const { target, options, form } = operator.annotation;
  if (isConstructor(operator) && !options.lazyRight && !options.stopAt) return undefined;
  const reason = isConstructor(operator)
    ? options.stopAt
      ? "`stopAt` makes it choose between its operands"
      : "`lazyRight` makes its right operand a function"
    : `it stands for the ${form === "constant" ? "value" : "function"} ${quote(target.value)}, ` +
      "and only constructors match";
  const message = `${quote(operator.symbol)} cannot stand in a pattern: ${reason}.`;
  const definition =
    form === "constant" ? ` To define it, bind ${quote(target.value)} itself.` : "";
  const hint = `Bind a name, and test it with \`if\`.${definition}`;
  return problem("misplaced-operator", link, message, hint);
}

function placeholderFault(at: Placeholder, use: Use | undefined): Problem | undefined {
  const refuse = (message: string, hint = "Write a function, with a name for `_`."): Problem =>
    problem("misplaced-placeholder", at, message, hint);
  if (!use) {
    const message = "`_` belongs to something else here, and only a declared operator takes it.";
    return refuse(
      message,
      "Put its declared operator in parentheses with it, or write a function.",
    );
  }
  const symbol = quote(use.operator.symbol);
  if (isConstructor(use.operator))
    return refuse(`${symbol} stands for a constructor, and ReScript allows no \`_\` in one.`);
  if (use.operator.annotation.options.lazyRight && at.start === use.rightStart)
    return refuse(
      `${symbol} has \`lazyRight\`, so \`_\` would be the body of a function, not an argument.`,
    );
  if (use.stop)
    return refuse(
      `This ${symbol} is a \`switch\`, since its right operand can do something, and ReScript allows no \`_\` in one.`,
    );
  if (at.expression && isSameSpan(use, at.expression)) return undefined;
  return refuse(
    `\`_\` makes a function of this ${symbol} alone, which would then be an operand itself.`,
    "To cover the whole expression, write a function. If this is what you mean, add parentheses.",
  );
}
