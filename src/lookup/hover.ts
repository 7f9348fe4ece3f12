import { outlineOf, type Outline, type Use } from "../rewrite/outline.ts";
import { callEdits } from "../rewrite/calls.ts";
import type { Associativity, DeclaredOperator, Form } from "../scope/operator.ts";
import { applyEdits } from "../text/edits.ts";
import { Lines, type Position, type Range } from "../text/lines.ts";
import { targetAt, type Target } from "./target.ts";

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
  /** The call that this use stands for, shortened if it is long. */
  call: string;
}

const LONGEST_CALL = 400;

/** Describes the operator at `position`: a use, or one of its annotation's strings. */
export function hover(source: string, position: Position): Hover | undefined {
  const outline = outlineOf(source);
  const target = targetAt(outline, new Lines(source).offset(position));
  return target && describe(outline, target);
}

interface Markup {
  code: (text: string) => string;
  block: (text: string) => string;
}

export const describe = (outline: Outline, target: Target): Hover =>
  describeWith({ code: inlineCode, block: codeBlock }, outline, target);

export const describeInPlainText = (outline: Outline, target: Target): string =>
  describeWith({ code: String, block: String }, outline, target).contents.value;

function describeWith({ code, block }: Markup, outline: Outline, target: Target): Hover {
  const { operator, use } = target;
  const { symbol, associativity, annotation } = operator;
  const name = annotation.target.value;
  const level = levelInWords(operator, code);
  const { form, lazyRight } = annotation;
  const [written, plain] = {
    infix: [`a ${symbol} b`, `${name}(a, ${lazyRight ? "() => " : ""}b)`],
    prefix: [`${symbol}a`, `${name}(a)`],
    postfix: [`a${symbol}`, `${name}(a)`],
    constant: [symbol, name],
  }[form];
  const call = use ? callOf(outline, use) : plain;
  const leaning = associativity === "none" ? "non-associative" : `${associativity}-associative`;
  const laziness = lazyRight ? " Its right operand is passed as a function." : "";
  const kind = form === "infix" ? leaning : `a ${form}`;
  const verb = use?.isPattern ? "matches" : "calls";
  const value =
    form === "constant"
      ? `${code(symbol)} is a constant for ${code(name)}.`
      : [
          `${code(symbol)} ${verb} ${code(name)}. It is ${kind}, ${level}.${laziness}`,
          use ? "Here it stands for:" : `${code(written)} stands for:`,
          block(call),
        ].join("\n\n");
  const range = new Lines(outline.source).range(target);
  return {
    contents: { kind: "markdown", value },
    range,
    symbol,
    function: name,
    form,
    associativity,
    level,
    call,
  };
}

function levelInWords(
  { annotation, anchor, model }: DeclaredOperator,
  code: Markup["code"],
): string {
  if (annotation.form === "constant") return "binding as a name does";
  if (annotation.form !== "infix")
    return `binding as ${code(annotation.form === "prefix" ? "!" : ".field")} does`;
  const relation = anchor && annotation.placement?.relation;
  const other = code(anchor?.symbol ?? model);
  if (relation === "tighterThan") return `binding just tighter than ${other}`;
  return relation === "looserThan"
    ? `binding just looser than ${other}`
    : `at the level of ${other}`;
}

function callOf(outline: Outline, use: Use): string {
  const inner = outline.uses.filter(({ start, end }) => use.start <= start && end <= use.end);
  const code = applyEdits(outline.source, callEdits(outline, inner));
  const call = code.slice(use.start, code.length - (outline.source.length - use.end)).trim();
  return call.length > LONGEST_CALL
    ? `${call.slice(0, LONGEST_CALL).replace(/\p{Cs}$/u, "")} …`
    : call;
}

/** Longer than any run of backticks in the text, which therefore cannot end the code. */
function fence(text: string, least: number): string {
  const runs = text.match(/`+/g) ?? [];
  return "`".repeat(runs.reduce((longest, run) => Math.max(longest, run.length + 1), least));
}

function inlineCode(text: string): string {
  const ticks = fence(text, 1);
  return ticks.length > 1 ? `${ticks} ${text} ${ticks}` : `\`${text}\``;
}

const codeBlock = (text: string): string => `${fence(text, 3)}rescript\n${text}\n${fence(text, 3)}`;
