// Warns of code that a reader would take for another program than the one that runs. Each warning
// offers both meanings, the likelier first.
import { asDocument } from "../document/document.ts";
import { readingOf, shortened } from "../document/reading.ts";
import { lastBodyOf, runOnsOf } from "../document/run-ons.ts";
import { isArithmetic, isUnclearPair, lacksLevel } from "../document/trees.ts";
import { MAX_PROBLEMS } from "../parser/limits.ts";
import { Context, operandsOf, type Chain, type Outline } from "../parser/records.ts";
import { fold } from "../rewrite/fold.ts";
import { isDeclared, isPipe, type DeclaredOperator, type Operator } from "../scope/operator.ts";
import { printOptions } from "../scope/options.ts";
import { applyEdits, inParentheses, insertion, replacement, type Edit } from "../text/edits.ts";
import type { Span } from "../text/lines.ts";
import { problem, quote, quoteWhole, type Fix, type Warning } from "../text/problem.ts";

/** A fix that picks one of two meanings, and so may change the program. */
const choice = (title: string, edits: Edit[]): Fix => ({ title, edits, isChoice: true });

const holdsTallFunction = (text: string): boolean =>
  text.includes("=>") && /[\n}]/.test(text.slice(text.indexOf("=>")));

export function misleadingFunctions(outline: Outline): Warning[] {
  const { source, chains } = outline;
  // Finding functions takes a second parse, which a build is spared unless one could mislead.
  const mayMislead = ({ links, operands }: Chain): boolean =>
    isDeclared(links.at(-1)!.operator) &&
    holdsTallFunction(source.slice(operands.at(-1)!.start, operands.at(-1)!.end));
  if (!chains.some(mayMislead)) return [];
  const document = asDocument(outline);
  return runOnsOf(document)
    .slice(0, MAX_PROBLEMS)
    .map(({ literal, link, leftEnd, block }) => {
      const symbol = quote(link.operator.symbol);
      const head = quote(`${shortened(source.slice(literal.start, literal.arrow.end))} …`);
      const message = `This ${symbol} is inside the function ${head}, which ${block ? "does not end at its closing brace" : "runs on past the end of its line"}.`;
      const hint = `To end the function before ${symbol}, put it in parentheses. To keep ${symbol} inside, ${block ? "put braces around the whole body" : "indent it further"}.`;
      const outside = choice(
        `End the function before ${link.operator.symbol}`,
        inParentheses({ start: literal.start, end: leftEnd }),
      );
      const body = lastBodyOf(document, literal);
      const inside = choice(`Keep ${link.operator.symbol} inside the function`, [
        insertion(body.start, "{"),
        insertion(body.end, "}"),
      ]);
      // Below an arrow that ends its line, the author is more likely writing one step after another.
      const isStep = !block && source.slice(literal.arrow.end, body.start).includes("\n");
      return {
        ...problem("misleading-function", link, message, hint),
        fixes: isStep ? [inside, outside] : [outside, inside],
      };
    });
}

export function unclearLevels({ source, chains }: Outline): Warning[] {
  const places = chains.flatMap((chain) => {
    const { links, context } = chain;
    if (context & Context.Pattern || !links.some(({ operator }) => lacksLevel(operator))) return [];
    const unclear = new Set<number>();
    // For each operand, the operator at the top of the largest group so far that starts or ends with it.
    const tops: (number | undefined)[] = [];
    fold(links, (index, first, last) => {
      for (const child of [tops[index], tops[index + 1]])
        if (child !== undefined && isUnclearPair(links[index].operator, links[child].operator))
          unclear.add(lacksLevel(links[index].operator) ? index : child);
      tops[first] = tops[last] = index;
    });
    // One warning is enough for a chain, since its fixes are about all that stands around it.
    return [...unclear]
      .sort((a, b) => a - b)
      .slice(0, 1)
      .map((index) => ({ chain, index }));
  });
  return places
    .slice(0, MAX_PROBLEMS)
    .map(({ chain, index }) => unclearLevel(source, chain, index));
}

function unclearLevel(source: string, chain: Chain, index: number): Warning {
  const { links, operands } = chain;
  const link = links[index];
  const operator = link.operator as DeclaredOperator;
  const textOf = ({ start, end }: Span): string => source.slice(start, end);
  /** The first and the last operand that are joined to `link` by operators that pass `joins`. */
  const reach = (joins: (other: Operator) => boolean): [number, number] => {
    let [first, last] = [index, index + 1];
    while (first > 0 && joins(links[first - 1].operator)) first--;
    while (last < links.length && joins(links[last].operator)) last++;
    return [first, last];
  };
  const spanOf = (first: number, last: number): Span => ({
    start: operands[first].start,
    end: operands[last].end,
  });
  const [first, last] = reach((other) => other.level.rank >= operator.level.rank);
  const part = {
    ...chain,
    links: links.slice(first, last),
    operands: operands.slice(first, last + 1),
  };
  const enclosing = (spans: Span[]): Fix => {
    const edits = spans.flatMap(inParentheses);
    const { start, end } = spanOf(first, last);
    return choice(
      `Write ${shortened(applyEdits(source, edits).slice(start, end + edits.length), 60)}`,
      edits,
    );
  };
  const tightly = enclosing([spanOf(...reach((other) => other === operator || isPipe(other)))]);
  const [left, right] = reach(
    (other) => other.level.rank >= operator.level.rank && !lacksLevel(other),
  );
  const sides = [
    [left, index],
    [index + 1, right],
  ].filter(([from, to]) => links.slice(from, to).some((one) => isArithmetic(one.operator)));
  const loosely = sides.length > 0 ? [enclosing(sides.map(([from, to]) => spanOf(from, to)))] : [];
  const { target, end } = operator.annotation;
  const brace =
    Object.keys(operator.annotation.optionSpans).length > 0 ? source.indexOf("{", target.end) : end;
  const stating =
    brace < end
      ? insertion(brace + 1, 'sameAs: "+", ')
      : insertion(target.end, printOptions({ sameAs: "+" }));

  const symbol = quote(operator.symbol);
  const message = `${symbol} has no stated level, so it binds as \`+\` does, and this is read as ${quoteWhole(readingOf(part, (operand) => shortened(textOf(operand))))}.`;
  const hint = `Add parentheses, or give ${symbol} a level in its annotation, such as {sameAs: "*"}.`;
  const stated = { title: `State that ${operator.symbol} binds as + does`, edits: [stating] };
  return { ...problem("unclear-level", link, message, hint), fixes: [tightly, ...loosely, stated] };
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
