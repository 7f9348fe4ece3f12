// Warns of code that a reader would take for another program than the one that runs. Each warning
// offers both meanings, the likelier first.
import { asDocument } from "../document/document.ts";
import { shortened } from "../document/reading.ts";
import { misleadingRunOns } from "../document/run-ons.ts";
import { strayStepsOf } from "../document/stray-steps.ts";
import { MAX_PROBLEMS } from "../parser/limits.ts";
import { operandsOf, type Chain, type Outline } from "../parser/records.ts";
import { isDeclared, isPipe } from "../scope/operator.ts";
import { inBraces, inParentheses, replacement } from "../text/edits.ts";
import type { Span } from "../text/lines.ts";
import { choice, problem, quote, type Fix, type Warning } from "../text/problem.ts";

export function misleadingFunctions(outline: Outline): Warning[] {
  const { source, chains, operators, functionEnds } = outline;
  // Finding bodies takes a second parse, which a build is spared unless a function could mislead.
  const mayMislead = ({ links, operands, end }: Chain): boolean => {
    const [{ operator: taker }, { start }] = [links.at(-1)!, operands.at(-1)!];
    const text = source.slice(start, end);
    return (
      isDeclared(taker) &&
      (functionEnds.has(start) || /^(@|\/\*\*)/.test(text)) &&
      (/[\n}]/.test(text) ||
        operators.some(
          ({ level, symbol }) => level.rank < taker.level.rank && text.includes(symbol),
        ))
    );
  };
  if (!chains.some(mayMislead)) return [];
  return misleadingRunOns(asDocument(outline))
    .slice(0, MAX_PROBLEMS)
    .map(({ literal, body, link, chainStart, leftEnd, block, column }) => {
      const symbol = quote(link.operator.symbol);
      const head = quote(`${shortened(source.slice(literal.start, literal.arrow.end))} …`);
      const reach = block
        ? "does not end at its closing brace"
        : column === undefined
          ? "does not end at a looser operator"
          : "runs on past the end of its line";
      const message = `This ${symbol} is inside the function ${head}, which ${reach}.`;
      const hint = `To end the function before ${symbol}, put it in parentheses. To keep ${symbol} inside, put braces around the whole body.`;
      // After parentheses around the function alone, a step of a pipeline would take that function.
      const start = isPipe(link.operator) && link.startsLine ? chainStart : literal.start;
      const outside = choice(
        `End the function before ${link.operator.symbol}`,
        inParentheses({ start, end: leftEnd }),
      );
      const inside = choice(`Keep ${link.operator.symbol} inside the function`, inBraces(body));
      // Below an arrow that ends its line, the author is more likely writing one step after another.
      const isStep = !block && source.slice(literal.arrow.end, body.start).includes("\n");
      return {
        ...problem("misleading-function", link, message, hint),
        fixes: isStep ? [inside, outside] : [outside, inside],
      };
    });
}

export function misleadingSteps(outline: Outline): Warning[] {
  return strayStepsOf(outline)
    .slice(0, MAX_PROBLEMS)
    .map(({ pipe, taker, operand, above }) => {
      const { symbol } = taker.operator;
      const subject = quote(shortened(outline.source.slice(operand.start, above.end)));
      const message = `This step applies only to ${subject}, and not to the result of ${quote(symbol)}, since \`->\` binds tighter.`;
      const hint = `To go on with the result, put all that is above this step in parentheses. To keep the step on the operand, put those two in parentheses.`;
      return {
        ...problem("misleading-step", pipe, message, hint),
        fixes: [
          choice(`Apply the step to the result of ${symbol}`, inParentheses(above)),
          choice(`Keep the step on the right operand of ${symbol}`, inParentheses(operand)),
        ],
      };
    });
}

export function repeatedPlaceholders({
  source,
  uses,
  placeholders,
  operators,
}: Outline): Warning[] {
  if (placeholders.length < 2) return [];
  const starts = new Set(placeholders.map(({ start }) => start));
  const isPlaceholder = ({ start, end }: Span): boolean =>
    starts.has(start) && source.slice(start, end) === "_";
  const repeated = uses.filter((use) => operandsOf(use).filter(isPlaceholder).length === 2);
  return repeated.slice(0, MAX_PROBLEMS).map((use) => {
    const { symbol, annotation } = use.operator;
    // A parameter must not hide the function, nor be read as a symbol.
    const isFree = (name: string): boolean =>
      name !== annotation.target.value && operators.every((one) => one.symbol !== name);
    const [a, b] = [..."abxyuvpq"].filter(isFree);
    const [left, right] = operandsOf(use);
    const written = (head: string, second: string): Fix =>
      choice(`Write ${head} => ${a} ${symbol} ${second}`, [
        replacement(left, `${head} => ${a}${/\s/.test(source[left.end]) ? "" : " "}`),
        replacement(right, `${/\s/.test(source[right.start - 1]) ? "" : " "}${second}`),
      ]);
    const message = `Both \`_\` are one parameter, so this is ${quote(`${a} => ${a} ${symbol} ${a}`)}.`;
    const hint = `For two parameters, write ${quote(`(${a}, ${b}) => ${a} ${symbol} ${b}`)}, or just ${quote(annotation.target.value)}.`;
    return {
      ...problem("repeated-placeholder", use, message, hint),
      fixes: [written(`(${a}, ${b})`, b), written(a, a)],
    };
  });
}
