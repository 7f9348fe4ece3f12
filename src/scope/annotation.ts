// Turns the tokens of one `@@infix(...)` into an Annotation, or says how to mend them.
import type { Lexer } from "../lexer/lexer.ts";
import { applyEdits, inParentheses, insertion, removal, replacement } from "../text/edits.ts";
import { matchAt, type Span } from "../text/lines.ts";
import { choice, problem, quote, writing, type Fix, type Problem } from "../text/problem.ts";
import { splitPath, symbolFault } from "./names.ts";
import { SIGNS, type Annotation, type Form, type Literal } from "./operator.ts";
import { optionInsertion } from "./option-insertion.ts";
import { PayloadReader, type Value } from "./payload.ts";
import { readOptions } from "./read-options.ts";
import { ANY_QUOTE, FIRST_STRING, nearest, straightenings, unquoted } from "./slips.ts";

const SHAPE =
  'Write @@infix(("symbol", "function")) or @@infix(("symbol", "function", {options})).';

export interface ReadAnnotation {
  tokens: Span[];
  /** Present whenever the symbol is usable, so that one mistake does not make each use an error. */
  annotation?: Annotation;
}

const WELL_SPELT = /@@\s*infix(?:\.add|\.remove)?(?![\w'.])/y;
/** A misspelt annotation, such as `@@infixr`, which the compiler would silently ignore. */
const NEAR_MISS = new RegExp(
  String.raw`(?:@@\s*infix|@@Infix)\w*(?:\.\w+)?!?(?=\(\s*\(?\s*${FIRST_STRING}\s*${ANY_QUOTE})`,
  "y",
);

/** Whether the lexer stands at an `@@infix`, as opposed to `@@infixes(1)` or `@@infix.other`. */
export const atAnnotation = ({ kind, source, start }: Lexer): boolean =>
  kind === "@@" && [WELL_SPELT, NEAR_MISS].some((pattern) => matchAt(pattern, source, start));

export function readAnnotation(lexer: Lexer, report: (found: Problem) => void): ReadAnnotation {
  const { start } = lexer;
  const reader = new PayloadReader(lexer);
  const { tokens } = reader;
  const malformed = (at: Span, message: string, hint = SHAPE, fixes: Fix[] = []): void =>
    report(problem("malformed-annotation", at, message, hint, fixes));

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
  const opener = lexer.span;
  const payload = reader.list();
  const whole = { start, end: lexer.previousEnd };
  const [first, ...outside] = payload;
  const parts = first?.kind === "tuple" ? [...first.items, ...outside] : payload;
  const { source } = lexer;
  const { fault } = reader;

  const name = source.slice(start, opener.start);
  if (!isWellSpelt) {
    malformed(head, `${quote(name)} declares no operator.`, ...respelling(source, head, parts));
  } else if (/[\s/]/.test(name)) {
    const closed = writing({ start, end: opener.start }, name.replace(/\s/g, ""));
    const fixes = name.includes("/") ? [] : [{ ...closed, title: "Remove the space" }];
    malformed(head, "`@@infix(` must be written without spaces.", "Remove the space.", fixes);
  }

  // A string with one curly quote, as in `“⊕"`, turns the rest of the annotation inside out.
  const curly = fault ? straightenings(source, start) : [];
  if (curly.length > 0) {
    const message = "A curly quote does not begin or end a string.";
    const fix = choice("Write straight quotes", curly);
    malformed(curly[0], message, `Write ${quote(curly[0].text)}.`, [fix]);
  } else if (fault) {
    const fixes = fault.edit ? [choice(`Add the missing ${fault.wanted}`, [fault.edit])] : [];
    malformed(fault.at, `The annotation needs a ${quote(fault.wanted)} after this.`, SHAPE, fixes);
  } else if (parts.length < 2 || parts.length > 3) {
    malformed(whole, "`@@infix` takes a symbol, a function and, if you like, options.");
  } else if (parts !== payload && outside.length > 0) {
    const edits = [
      removal({ start: first.end - 1, end: first.end }),
      insertion(outside.at(-1)!.end, ")"),
    ];
    const fix = choice("Move the parenthesis to the end", edits);
    malformed(outside[0], "This belongs inside the annotation's tuple.", SHAPE, [fix]);
  } else if (parts === payload) {
    const tuple = `(${source.slice(parts[0].start, parts[parts.length - 1].end)})`;
    const wanted = `@@infix(${applyEdits(tuple, straightenings(tuple, 0))})`.replace(/\s+/g, " ");
    const message = "`@@infix` takes a tuple, so it needs two pairs of parentheses.";
    const edits = inParentheses({ start: opener.end, end: whole.end - 1 });
    const fix = choice("Add the second pair of parentheses", edits);
    malformed(whole, message, `Write ${quote(wanted)}.`, [fix]);
  }

  // If the shape is wrong, errors in the parts would only repeat that one.
  const reportPart = fault || parts.length < 2 || parts.length > 3 ? (): void => {} : report;
  const symbol = parts.length > 0 ? readSymbol(parts[0], reportPart) : undefined;
  const target = readTarget(parts[1] ?? { ...whole, kind: "other", value: "" }, symbol, reportPart);
  const settings = readOptions(parts[2], reportPart);
  const { options } = settings;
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
  const stated = { name: head, isMarked, target, instruction, ...settings, form };
  return { tokens, annotation: symbol && { start, end: whole.end, symbol, ...stated } };
}

/** For a name such as `@@infixr` or `@@infix.ad`. */
function respelling(source: string, head: Span, parts: Value[]): [hint: string, fixes: Fix[]] {
  const [name, suffix = ""] = source
    .slice(head.start + 2, head.end)
    .trim()
    .split(".");
  const side = ({ infixl: "left", infixr: "right" } as const)[name.toLowerCase()];
  const instruction = suffix.length > 1 && nearest(suffix, ["add", "remove"]);
  const fix = writing(head, instruction ? `@@infix.${instruction}` : "@@infix");
  if (!side) return ["Write `@@infix`, `@@infix.add` or `@@infix.remove`.", [fix]];
  const option = `{associativity: "${side}"}`;
  const hint = `Write \`@@infix\`, with the option \`${option}\`.`;
  const [, target, record] = parts;
  if (!target || (record && record.kind !== "record")) return [hint, []];
  const { optionSpans } = readOptions(record, () => {});
  if (optionSpans.associativity) return [hint, [fix]];
  const stating = record?.fields.length
    ? insertion(record.fields[0].name.start, `${option.slice(1, -1)}, `)
    : optionInsertion(
        source,
        { target: { ...target, value: "" }, optionSpans },
        { associativity: side },
      );
  return [hint, [choice(`${fix.title} with ${option}`, [...fix.edits, stating])]];
}

/** A prefix, a postfix and a constant must begin outside ASCII, apart from a unary minus. */
export const fitsForm = (symbol: string, form: Form): boolean =>
  form === "infix" || /^\P{ASCII}/u.test(symbol) || (form === "prefix" && SIGNS.includes(symbol));

function readSymbol(value: Value, report: (found: Problem) => void): Literal | undefined {
  if (value.kind !== "string") {
    const text = value.kind === "other" ? unquoted(value.value) : "";
    const isUsable = !symbolFault(text);
    const advice = quoting(value, isUsable);
    report(problem("invalid-symbol", value, "The symbol must be a string.", ...advice));
    const hasQuotes = value.end - value.start > text.length;
    return isUsable && hasQuotes ? { start: value.start, end: value.end, value: text } : undefined;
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
  const [message, advice] =
    value.kind === "string"
      ? [`${quote(value.value)} is not the name of a function.`, naming(value, symbol)]
      : [
          "The function's name must be a string.",
          quoting(value, value.kind === "other" && splitPath(unquoted(value.value)) !== undefined),
        ];
  report(problem("invalid-function", value, message, ...advice));
  // The editor compiles even a file with errors, so the refused text is replaced by a safe name.
  return { start: value.start, end: value.end, value: "invalidFunction" };
}

function naming(target: Literal, symbol: Literal | undefined): [hint: string, fixes: Fix[]] {
  const name = target.value;
  if (symbol && splitPath(symbol.value) && !/\w/.test(name)) {
    const swap = [
      replacement(symbol, JSON.stringify(name)),
      replacement(target, JSON.stringify(symbol.value)),
    ];
    const fixes = symbolFault(name) ? [] : [choice("Swap the symbol and the function", swap)];
    return ["The symbol comes first, and the function second.", fixes];
  }
  if (/^([^\w\s"]+|[a-z]+)$/.test(name)) {
    const quoted = JSON.stringify(`\\"${name}"`);
    return [
      `A name like this needs ReScript's quotes: ${quote(quoted)}.`,
      [writing(target, quoted)],
    ];
  }
  const bare = name.trim().replace(/\([\w, ]*\)$/, "");
  return [
    'Name a function or constructor, as in "plus", "Option.flatMap" or "Expr.Add".',
    splitPath(bare) ? [writing(target, JSON.stringify(bare))] : [],
  ];
}

/** For a part that is no string. It `isUsable` if it would be right as one. */
function quoting(value: Value, isUsable: boolean): [hint: string, fixes: Fix[]] {
  if (value.kind !== "other" || !isUsable) return [SHAPE, []];
  const text = unquoted(value.value);
  const kind = /^\P{ASCII}/u.test(value.value) && text !== value.value ? "straight " : "";
  const string = JSON.stringify(text);
  return [`Put it in ${kind}double quotes: ${quote(string)}.`, [writing(value, string)]];
}
