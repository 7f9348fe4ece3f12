// Reads the record of options in an annotation, and checks it against the table in options.ts.
import type { Span } from "../text/lines.ts";
import { problem, quote, type Problem } from "../text/problem.ts";
import type { Annotation } from "./operator.ts";
import { isOptionName, levelOption, OPTION_NAMES, OPTIONS } from "./options.ts";
import type { OptionName, Options } from "./options.ts";
import type { Value } from "./payload.ts";
import { readStop } from "./stop.ts";

export function readOptions(
  record: Value | undefined,
  report: (found: Problem) => void,
): Pick<Annotation, "options" | "optionSpans"> {
  const options: Options = {};
  const optionSpans: Annotation["optionSpans"] = {};
  const refuse = (at: Span, message: string, hint: string): void =>
    report(problem("invalid-option", at, message, hint));
  if (record && record.kind !== "record")
    refuse(record, "The options must be a record.", 'Write them as in {associativity: "right"}.');
  const fields = record?.kind === "record" ? record.fields : [];

  for (const { name: key, value } of fields) {
    const name = textOf(key);
    if (!isOptionName(name)) {
      refuse(key, `There is no option ${quote(name)}.`, unknownOptionHint(name));
      continue;
    }
    const rival = OPTIONS[name].takes === "operator" && levelOption(options);
    const given = validValue(name, value);
    if (optionSpans[name]) refuse(key, `The option ${quote(name)} is given twice.`, "Remove one.");
    else if (rival)
      refuse(key, `${quote(name)} and ${quote(rival)} both set the level.`, "Keep one of them.");
    else if (given === undefined) refuse(value, ...wrongValue(name, value));
    else if (given !== OPTIONS[name].default) Object.assign(options, { [name]: given });
    optionSpans[name] ??= value;
  }

  const isInfixOnly = (name: string): boolean => isOptionName(name) && !OPTIONS[name].isForAnyForm;
  for (const { name } of options.form ? fields : []) {
    if (!isInfixOnly(textOf(name))) continue;
    const message = `A ${options.form} takes no ${quote(textOf(name))}: only an infix operator does.`;
    refuse(name, message, "Remove the option.");
    return { options: { form: options.form }, optionSpans };
  }
  if (options.stopAt && options.lazyRight) {
    const message = "`stopAt` and `lazyRight` both say when the right operand runs.";
    refuse(optionSpans.stopAt!, message, "Keep one of them.");
    delete options.stopAt;
  }
  return { options, optionSpans };
}

const textOf = (value: Value): string => ("value" in value ? value.value : "");

function validValue(name: OptionName, value: Value): string | boolean | undefined {
  const { takes } = OPTIONS[name];
  const isString = value.kind === "string";
  if (takes === "operator") return isString ? value.value : undefined;
  if (takes === "pattern") return isString && readStop(value.value) ? value.value : undefined;
  return takes.find((one) => `${one}` === textOf(value) && isString === (typeof one === "string"));
}

function wrongValue(name: OptionName, value: Value): [message: string, hint: string] {
  const { takes } = OPTIONS[name];
  if (takes === "operator")
    return [`${quote(name)} must name an operator, in quotes.`, `Write ${name}: "*".`];
  if (takes === "pattern")
    return [
      `${quote(name)} must be a constructor with one argument, which is a name or \`_\`, in quotes.`,
      `Write ${name}: "Some(v)" to get that argument, or ${name}: "Some(_)" to get the left operand itself.`,
    ];
  const listed = takes.map((one) => JSON.stringify(one)).join(", ");
  return [
    `${quote(name)} must be ${listed.replace(/,(?=[^,]*$)/, " or")}.`,
    `Write ${name}: ${JSON.stringify(nearest(textOf(value), takes) ?? takes[0])}.`,
  ];
}

function unknownOptionHint(name: string): string {
  if (/^(prec|level|prio)/i.test(name)) {
    return 'Levels are named by operators, as in sameAs: "*", tighterThan: "+" or looserThan: "+".';
  }
  const meant = nearest(name, OPTION_NAMES);
  return meant ? `Write \`${meant}\`.` : `The options are ${OPTION_NAMES.join(", ")}.`;
}

/** The candidate that `typed` abbreviates or misspells. */
function nearest<Word>(typed: string, candidates: readonly Word[]): Word | undefined {
  const lower = typed.toLowerCase().slice(0, 40);
  return candidates.find((candidate) => {
    const wanted = String(candidate).toLowerCase();
    return (lower.length > 2 && wanted.startsWith(lower)) || editDistance(lower, wanted) <= 2;
  });
}

function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 0; i < from.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < to.length; j++) {
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(from[i] !== to[j])));
    }
    row = next;
  }
  return row[to.length];
}
