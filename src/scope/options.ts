// The third part of an annotation.
import { problem, quote, type Problem } from "../text/problem.ts";
import type { Annotation, Associativity, Form, Relation } from "./operator.ts";
import type { Value } from "./payload.ts";

type Options = Pick<Annotation, "form" | "associativity" | "placement" | "lazyRight">;

const RELATIONS = ["sameAs", "tighterThan", "looserThan"];
const OPTION_NAMES = ["associativity", ...RELATIONS, "lazyRight", "form"];
const ASSOCIATIVITIES: Associativity[] = ["left", "right", "none"];
const FORMS: Form[] = ["infix", "prefix", "postfix", "constant"];

export function readOptions(record: Value | undefined, report: (found: Problem) => void): Options {
  const options: Options = { form: "infix", lazyRight: false };
  const refuse = (at: Value, message: string, hint: string): void =>
    report(problem("invalid-option", at, message, hint));
  if (!record) return options;
  if (record.kind !== "record") {
    refuse(record, "The options must be a record.", 'Write them as in {associativity: "right"}.');
    return options;
  }

  const oneOf = <Choice extends string>(
    name: string,
    value: Value,
    choices: Choice[],
  ): Choice | undefined => {
    const chosen = choices.find((choice) => value.kind === "string" && choice === value.value);
    if (chosen) return chosen;
    const listed = choices
      .map((choice) => `"${choice}"`)
      .join(", ")
      .replace(/,(?=[^,]*$)/, " or");
    const meant = nearest(textOf(value), choices) ?? choices[0];
    refuse(value, `\`${name}\` must be ${listed}.`, `Write ${name}: "${meant}".`);
    return undefined;
  };

  const seen = new Set<string>();
  for (const { name: key, value } of record.fields) {
    const name = textOf(key);
    const text = textOf(value);
    if (!OPTION_NAMES.includes(name)) {
      refuse(key, `There is no option ${quote(name)}.`, unknownOptionHint(name));
    } else if (seen.has(name)) {
      refuse(key, `The option ${quote(name)} is given twice.`, "Remove one.");
    } else if (name === "lazyRight") {
      options.lazyRight = text === "true";
      if (value.kind !== "other" || (text !== "true" && text !== "false")) {
        refuse(value, "`lazyRight` must be true or false.", "Write lazyRight: true.");
      }
    } else if (name === "associativity") {
      const side = oneOf(name, value, ASSOCIATIVITIES);
      if (side) options.associativity = { ...value, value: side };
    } else if (name === "form") {
      options.form = oneOf(name, value, FORMS) ?? "infix";
    } else if (options.placement) {
      const message = `${quote(name)} and ${quote(options.placement.relation)} both set the level.`;
      refuse(key, message, "Keep one of them.");
    } else if (value.kind === "string") {
      options.placement = { relation: name as Relation, anchor: value };
    } else {
      refuse(value, `${quote(name)} must name an operator, in quotes.`, `Write ${name}: "*".`);
    }
    seen.add(name);
  }
  const { form } = options;
  if (form === "infix") return options;
  const other = record.fields.find(
    ({ name }) => textOf(name) !== "form" && OPTION_NAMES.includes(textOf(name)),
  );
  if (other) {
    const message = `A ${form} takes no ${quote(textOf(other.name))}: only an infix operator does.`;
    refuse(other.name, message, "Remove the option.");
  }
  return { form, lazyRight: false };
}

const textOf = (value: Value): string => ("value" in value ? value.value : "");

function unknownOptionHint(name: string): string {
  if (/^(prec|level|prio)/i.test(name)) {
    return 'Levels are named by operators, as in sameAs: "*", tighterThan: "+" or looserThan: "+".';
  }
  const meant = nearest(name, OPTION_NAMES);
  return meant ? `Write \`${meant}\`.` : `The options are ${OPTION_NAMES.join(", ")}.`;
}

function nearest(typed: string, candidates: string[]): string | undefined {
  const lower = typed.toLowerCase().slice(0, 40);
  return candidates.find((candidate) => {
    const wanted = candidate.toLowerCase();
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
