// Turns the tokens of one `@@infix(...)` into an Annotation, or says how to mend them.
import type { Lexer } from "../lexer/lexer.ts";
import { matchAt, type Span } from "../text/lines.ts";
import { problem, quote, type Problem } from "../text/problem.ts";
import { splitPath, symbolFault } from "./names.ts";
import { SIGNS, type Annotation, type Form, type Literal } from "./operator.ts";
import { PayloadReader, type Value } from "./payload.ts";
import { readOptions } from "./read-options.ts";

const SHAPE =
  'Write @@infix(("symbol", "function")) or @@infix(("symbol", "function", {options})).';

export interface ReadAnnotation {
  tokens: Span[];
  /** Present whenever the symbol is usable, so that one mistake does not make each use an error. */
  annotation?: Annotation;
}

const WELL_SPELT = /@@\s*infix(?:\.add|\.remove)?(?![\w'.])/y;
/** A misspelt annotation, such as `@@infixr`, which the compiler would silently ignore. */
const NEAR_MISS = /(?:@@\s*infix|@@Infix)\w*(?:\.\w+)?!?(?=\(\s*\(?\s*"[^"]*"\s*,\s*")/y;

/** Whether the lexer stands at an `@@infix`, as opposed to `@@infixes(1)` or `@@infix.other`. */
export const atAnnotation = ({ kind, source, start }: Lexer): boolean =>
  kind === "@@" && [WELL_SPELT, NEAR_MISS].some((pattern) => matchAt(pattern, source, start));

export function readAnnotation(lexer: Lexer, report: (found: Problem) => void): ReadAnnotation {
  const { start } = lexer;
  const reader = new PayloadReader(lexer);
  const { tokens } = reader;
  const malformed = (at: Span, message: string, hint = SHAPE): void =>
    report(problem("malformed-annotation", at, message, hint));

  reader.take();
  reader.take();
  const suffixStart = lexer.start;
  const hasSuffix = lexer.at(".") && suffixStart === lexer.previousEnd;
  if (hasSuffix) reader.take();
  const isWellSpelt = matchAt(WELL_SPELT, lexer.source, start) !== "";
  const instruction =
    hasSuffix && isWellSpelt
      ? { start: suffixStart, end: lexer.end, value: lexer.text as "add" | "remove" }
      : undefined;
  if (hasSuffix) reader.take();
  const head = { start, end: lexer.previousEnd };
  const isMarked = lexer.at("!") && !lexer.startsLine;
  if (isMarked) reader.take();
  if (!lexer.at("(") || lexer.startsLine) {
    malformed(head, "`@@infix` needs a symbol and a function.");
    return { tokens };
  }
  const name = lexer.source.slice(start, lexer.start);
  if (!isWellSpelt) {
    const side = { infixl: "left", infixr: "right" }[lexer.source.slice(start + 2, head.end)];
    const hint = side
      ? `Write \`@@infix\`, with the option \`{associativity: "${side}"}\`.`
      : "Write `@@infix`, `@@infix.add` or `@@infix.remove`.";
    malformed(head, `${quote(name)} declares no operator.`, hint);
  } else if (/[\s/]/.test(name)) {
    malformed(head, "`@@infix(` must be written without spaces.", "Remove the space.");
  }

  const payload = reader.list();
  const whole = { start, end: lexer.previousEnd };
  const parts = payload.length === 1 && payload[0].kind === "tuple" ? payload[0].items : payload;
  if (reader.fault) {
    malformed(reader.fault.at, `The annotation needs a ${quote(reader.fault.wanted)} after this.`);
  } else if (parts.length < 2 || parts.length > 3) {
    malformed(whole, "`@@infix` takes a symbol, a function and, if you like, options.");
  } else if (parts === payload) {
    const inside = lexer.source.slice(parts[0].start, parts[parts.length - 1].end);
    const message = "`@@infix` takes a tuple, so it needs two pairs of parentheses.";
    malformed(whole, message, `Write ${quote(`@@infix((${inside}))`)}.`);
  }

  // If the shape is wrong, errors in the parts would only repeat that one.
  const reportPart = reader.fault || parts.length < 2 ? (): void => {} : report;
  const symbol = parts.length > 0 ? readSymbol(parts[0], reportPart) : undefined;
  const target = readTarget(parts[1] ?? { ...whole, kind: "other", value: "" }, symbol, reportPart);
  const { options, optionSpans } = readOptions(parts[2], reportPart);
  const { form = "infix" } = options;
  if (symbol && !fitsForm(symbol.value, form)) {
    const message =
      `${quote(symbol.value)} cannot be a ${form}: that needs a symbol that begins ` +
      "outside ASCII, which ReScript's own grammar can never claim.";
    reportPart(
      problem(
        "invalid-symbol",
        symbol,
        message,
        "Choose one such as `√`, `²` or `π`. Only `-` and `-.` are prefixes in ASCII.",
      ),
    );
  }
  const stated = { name: head, isMarked, target, instruction, options, optionSpans, form };
  return { tokens, annotation: symbol && { start, end: whole.end, symbol, ...stated } };
}

/** A prefix, a postfix and a constant must begin outside ASCII, apart from a unary minus. */
export const fitsForm = (symbol: string, form: Form): boolean =>
  form === "infix" || /^\P{ASCII}/u.test(symbol) || (form === "prefix" && SIGNS.includes(symbol));

function readSymbol(value: Value, report: (found: Problem) => void): Literal | undefined {
  if (value.kind !== "string") {
    report(problem("invalid-symbol", value, "The symbol must be a string.", quotesHint(value)));
    return undefined;
  }
  const fault = symbolFault(value.value);
  if (!fault) return value;
  const name = value.value === "" ? "This symbol" : quote(value.value);
  const message = `${name} cannot be an operator: ${fault}.`;
  report(problem("invalid-symbol", value, message, "Choose another symbol."));
  return undefined;
}

function readTarget(
  value: Value,
  symbol: Literal | undefined,
  report: (found: Problem) => void,
): Literal {
  if (value.kind === "string" && splitPath(value.value)) return value;
  const [message, hint] =
    value.kind === "string"
      ? [`${quote(value.value)} is not the name of a function.`, nameHint(value.value, symbol)]
      : ["The function's name must be a string.", quotesHint(value)];
  report(problem("invalid-function", value, message, hint));
  // The editor compiles even a file with errors, so the refused text is replaced by a safe name.
  return { start: value.start, end: value.end, value: "invalidFunction" };
}

function nameHint(name: string, symbol: Literal | undefined): string {
  if (symbol && splitPath(symbol.value) && !/\w/.test(name))
    return "The symbol comes first, and the function second.";
  return /^([^\w\s"]+|[a-z]+)$/.test(name)
    ? `A name like this needs ReScript's quotes: ${quote(JSON.stringify(`\\"${name}"`))}.`
    : 'Name a function or constructor, as in "plus", "Option.flatMap" or "Expr.Add".';
}

function quotesHint(value: Value): string {
  if (value.kind !== "other" || value.value === "") return SHAPE;
  const text = value.value.replace(/^[`'](.*)[`']$/, "$1");
  return `Put it in double quotes: ${quote(JSON.stringify(text))}.`;
}
