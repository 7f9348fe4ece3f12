// The third part of an annotation.
import { problem, quote, type Problem } from "../text/problem.ts";
import type { Annotation, Associativity, Relation } from "./operator.ts";
import type { Value } from "./payload.ts";

type Options = Pick<Annotation, "associativity" | "placement" | "lazyRight">;

const RELATIONS = ["sameAs", "tighterThan", "looserThan"];
const OPTION_NAMES = ["associativity", ...RELATIONS, "lazyRight"];
const ASSOCIATIVITIES = ["left", "right", "none"];

export function readOptions(record: Value | undefined, report: (found: Problem) => void): Options {
  const options: Options = { lazyRight: false };
  const refuse = (at: Value, message: string, hint: string): void =>
    report(problem("invalid-option", at, message, hint));
  if (!record) return options;
  if (record.kind !== "record") {
    refuse(record, "The options must be a record.", 'Write them as in {associativity: "right"}.');
    return options;
  }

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
      if (value.kind === "string" && ASSOCIATIVITIES.includes(text)) {
        options.associativity = { ...value, value: text as Associativity };
      } else {
        const meant = nearest(text, ASSOCIATIVITIES) ?? "left";
        const message = '`associativity` must be "left", "right" or "none".';
        refuse(value, message, `Write associativity: "${meant}".`);
      }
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
  return options;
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
