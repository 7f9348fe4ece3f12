// Reads the record of options in an annotation, and checks it against the table in options.ts.
import { removal } from "../text/edits.ts";
import type { Span } from "../text/lines.ts";
import { choice, problem, quote, writing, type Fix, type Problem } from "../text/problem.ts";
import type { Annotation } from "./operator.ts";
import { isOptionName, levelOption, OPTION_NAMES, OPTIONS, USUAL_PATTERNS } from "./options.ts";
import type { OptionName, Options } from "./options.ts";
import type { Value } from "./payload.ts";
import { symbolFault } from "./names.ts";
import { nearest, unquoted } from "./slips.ts";
import { readStop } from "./stop.ts";

export function readOptions(
  record: Value | undefined,
  report: (found: Problem) => void,
): Pick<Annotation, "options" | "optionSpans" | "optionNameSpans"> {
  const options: Options = {};
  const optionSpans: Annotation["optionSpans"] = {};
  const optionNameSpans: Annotation["optionNameSpans"] = {};
  const refuse = (at: Span, message: string, hint: string, fixes: Fix[]): void =>
    report(problem("invalid-option", at, message, hint, fixes));
  if (record && record.kind !== "record")
    refuse(record, "The options must be a record.", ...asRecord(record));
  const fields = record?.kind === "record" ? record.fields : [];
  /** Each deletes the option whose name is at one of `keys`, with its comma. */
  const removing = (...keys: Span[]): Fix[] =>
    keys.map((key) => {
      const index = fields.findIndex(({ name }) => name === key);
      const { name, value } = fields[index];
      const next = fields.at(index + 1);
      const span = next
        ? { start: name.start, end: next.name.start }
        : { start: fields[index - 1].value.end, end: value.end };
      const shown = value.kind === "string" ? JSON.stringify(value.value) : textOf(value);
      return choice(`Remove ${textOf(name)}: ${shown}`, [removal(span)]);
    });

  for (const { name: key, value } of fields) {
    const name = textOf(key);
    if (!isOptionName(name)) {
      refuse(key, `There is no option ${quote(name)}.`, ...unknownOption(key));
      continue;
    }
    const rival = OPTIONS[name].takes === "operator" && levelOption(options);
    const given = validValue(name, value);
    if (optionSpans[name]) {
      const message = `The option ${quote(name)} is given twice.`;
      refuse(key, message, "Remove one.", removing(key, optionNameSpans[name]!));
    } else if (rival) {
      const message = `${quote(name)} and ${quote(rival)} both set the level.`;
      refuse(key, message, "Keep one of them.", removing(key, optionNameSpans[rival]!));
    } else if (given === undefined) refuse(value, ...wrongValue(name, value));
    else if (given !== OPTIONS[name].default) Object.assign(options, { [name]: given });
    optionSpans[name] ??= value;
    optionNameSpans[name] ??= key;
  }

  const isInfixOnly = (name: string): boolean => isOptionName(name) && !OPTIONS[name].isForAnyForm;
  for (const { name } of options.form ? fields : []) {
    if (!isInfixOnly(textOf(name))) continue;
    const message = `A ${options.form} takes no ${quote(textOf(name))}: only an infix operator does.`;
    refuse(name, message, "Remove the option.", removing(name));
    return { options: { form: options.form }, optionSpans, optionNameSpans };
  }
  if (options.stopAt && options.lazyRight) {
    const message = "`stopAt` and `lazyRight` both say when the right operand runs.";
    const fixes = removing(optionNameSpans.lazyRight!, optionNameSpans.stopAt!);
    refuse(optionSpans.stopAt!, message, "Keep one of them.", fixes);
    delete options.stopAt;
  }
  return { options, optionSpans, optionNameSpans };
}

const textOf = (value: Value): string => ("value" in value ? value.value : "");

/** What it says, without any quotes of the wrong kind. */
const contentOf = (value: Value): string =>
  value.kind === "other" ? unquoted(value.value) : textOf(value).trim();

function validValue(name: OptionName, value: Value): string | boolean | undefined {
  const { takes } = OPTIONS[name];
  const isString = value.kind === "string";
  if (takes === "operator") return isString ? value.value : undefined;
  if (takes === "pattern") return isString && readStop(value.value) ? value.value : undefined;
  return takes.find((one) => `${one}` === textOf(value) && isString === (typeof one === "string"));
}

function wrongValue(name: OptionName, value: Value): [message: string, hint: string, fixes: Fix[]] {
  const { takes } = OPTIONS[name];
  const text = contentOf(value);
  const writingEach = (values: readonly (string | boolean)[]): Fix[] =>
    values.map((one) => writing(value, JSON.stringify(one)));
  if (takes === "operator") {
    const meant = symbolFault(text) && text !== "->" ? [] : [text];
    const hint = `Write ${name}: ${JSON.stringify(meant[0] ?? "*")}.`;
    return [`${quote(name)} must name an operator, in quotes.`, hint, writingEach(meant)];
  }
  if (takes === "pattern") {
    // `Some` and `some (x)` are both taken for `Some(…)`.
    const tidy = text.replace(/\s/g, "").replace(/^[a-z](?=\w*(\(|$))/, (one) => one.toUpperCase());
    const meant = [tidy, `${tidy}(v)`, `${tidy}(_)`].filter(readStop);
    const isBoolean = value.kind === "other" && /^(true|false)$/.test(text);
    return [
      `${quote(name)} must be a constructor with one argument, which is a name or \`_\`, in quotes.`,
      `Write ${name}: "Some(v)" to get that argument, or ${name}: "Some(_)" to get the left operand itself.`,
      writingEach(meant.length > 0 && !isBoolean ? meant : USUAL_PATTERNS.slice(0, 2)),
    ];
  }
  const listed = takes.map((one) => JSON.stringify(one)).join(", ");
  const meant = nearest(text, takes);
  return [
    `${quote(name)} must be ${listed.replace(/,(?=[^,]*$)/, " or")}.`,
    `Write ${name}: ${JSON.stringify(meant ?? takes[0])}.`,
    writingEach(meant === undefined ? takes : [meant]),
  ];
}

function unknownOption(key: Value): [hint: string, fixes: Fix[]] {
  const name = contentOf(key);
  if (/^(prec|level|prio)/i.test(name))
    return [
      'Levels are named by operators, as in sameAs: "*", tighterThan: "+" or looserThan: "+".',
      [],
    ];
  const meant = nearest(name, OPTION_NAMES);
  return meant
    ? [`Write \`${meant}\`.`, [writing(key, meant)]]
    : [`The options are ${OPTION_NAMES.join(", ")}.`, []];
}

/** For a value that lacks its option, such as `"right"`, or an option that lacks its braces. */
function asRecord(value: Value): [hint: string, fixes: Fix[]] {
  const text = contentOf(value);
  const owner = OPTION_NAMES.find((name) => {
    const { takes } = OPTIONS[name];
    return typeof takes !== "string" && takes.includes(text);
  });
  const isField = value.kind === "other" && /^\w+ *:.+$/.test(text);
  const record = owner ? `{${owner}: "${text}"}` : isField ? `{${text}}` : undefined;
  return [
    `Write them as in ${record ?? '{associativity: "right"}'}.`,
    record ? [writing(value, record)] : [],
  ];
}
