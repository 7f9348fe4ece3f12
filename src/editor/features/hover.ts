import type { Outline, Use } from "../../parser/records.ts";
import { callEdits } from "../../rewrite/calls.ts";
import { outlineOf } from "../../rewrite/outline.ts";
import { fixityInWords, levelInWords } from "../../scope/in-words.ts";
import { exampleOf, stopOf, type Associativity, type Form } from "../../scope/operator.ts";
import { switchAround } from "../../scope/stop.ts";
import { applyEdits } from "../../text/edits.ts";
import { contains, Lines, type Position, type Range } from "../../text/lines.ts";
import { occurrenceAt, type Occurrence } from "./occurrence.ts";

/** Usable as an LSP hover as it is. */
export interface Hover {
  contents: { kind: "markdown"; value: string };
  range: Range;
  symbol: string;
  function: string;
  form: Form;
  associativity: Associativity;
  /** In words, such as "at the level of `*`". */
  level: string;
  /** The call or the `switch` that this use stands for, shortened if it is long. */
  call: string;
}

const LONGEST_CALL = 400;

/** Describes the operator at `position`: a use, or one of its annotation's strings. */
export function hover(source: string, position: Position): Hover | undefined {
  const outline = { ...outlineOf(source), lines: new Lines(source) };
  const occurrence = occurrenceAt(outline, outline.lines.offset(position));
  return occurrence && describe(outline, occurrence);
}

const MARKDOWN = { code: inlineCode, block: codeBlock };
export const PLAIN_TEXT = { code: String, block: String };

/** `ofFunction` is what the compiler says of the operator's function, in Markdown. */
export function describe(
  outline: Outline & { lines: Lines },
  occurrence: Occurrence,
  ofFunction?: string,
  { code, block }: typeof MARKDOWN = MARKDOWN,
): Hover {
  const { operator, use } = occurrence;
  const { symbol, associativity, annotation } = operator;
  const name = annotation.target.value;
  const level = levelInWords(operator, code);
  const { form } = annotation;
  const { lazyRight, stopAt } = annotation.options;
  const operands = form === "infix" ? `a, ${lazyRight ? "() => " : ""}b` : "a";
  const call = use ? callText(outline, use) : form === "constant" ? name : `${name}(${operands})`;
  const laziness = lazyRight
    ? " Its right operand is passed as a function."
    : stopAt
      ? ` It stops at ${code(stopAt)}: a right operand that can do something runs only if the left one does not match.`
      : "";
  const verb = use?.isPattern ? "matches" : use?.stop ? "does the work of" : "calls";
  const stop = stopOf(annotation);
  const here = !stop
    ? "Here it stands for:"
    : `Here the right operand can do ${use?.stop ? "something" : "nothing"}, so it stands for:`;
  const [opening, cases, closing] = stop && !use ? switchAround(stop) : [];
  const ours =
    form === "constant"
      ? `${code(symbol)} is a constant for ${code(name)}.`
      : [
          `${code(symbol)} ${verb} ${code(name)}. It is ${fixityInWords(operator, code)}.${laziness}`,
          use ? here : `${code(exampleOf(operator))} stands for:`,
          block(call),
          ...(cases
            ? [
                `${code(`a ${symbol} f()`)} stands for:`,
                block(`${opening}a ${cases} f()${closing}`),
              ]
            : []),
        ].join("\n\n");
  // Ours comes first, since a function's documentation may fill the window.
  const value = ofFunction ? `${ours}\n\n---\n\n${ofFunction.trim()}` : ours;
  const range = outline.lines.range(occurrence);
  const facts = { symbol, function: name, form, associativity, level, call };
  return { contents: { kind: "markdown", value }, range, ...facts };
}

function callText(outline: Outline & { lines: Lines }, use: Use): string {
  const inner = outline.uses.filter((other) => contains(use, other));
  const code = applyEdits(outline.source, callEdits(outline, inner));
  const { length: indent } = /^[ \t]*/.exec(
    outline.lines.lineText(outline.lines.lineOf(use.start)),
  )![0];
  const call = code
    .slice(use.start, code.length - (outline.source.length - use.end))
    .trim()
    .replace(/(?<=\n)[ \t]+/g, (space) => space.slice(indent));
  return call.length > LONGEST_CALL
    ? `${call.slice(0, LONGEST_CALL).replace(/\p{Cs}$/u, "")} …`
    : call;
}

/** A run of backticks longer than any in `text`, so that the text cannot end its code span. */
function fence(text: string, least: number): string {
  const runs = text.match(/`+/g) ?? [];
  return "`".repeat(runs.reduce((longest, run) => Math.max(longest, run.length + 1), least));
}

function inlineCode(text: string): string {
  const ticks = fence(text, 1);
  return ticks.length > 1 ? `${ticks} ${text} ${ticks}` : `\`${text}\``;
}

function codeBlock(text: string): string {
  return `${fence(text, 3)}rescript\n${text}\n${fence(text, 3)}`;
}
