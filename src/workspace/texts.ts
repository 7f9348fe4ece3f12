// What is known of each file's text. It is kept until the file changes, since an editor asks at every
// keystroke, and each part is worked out only when someone needs it.
import fs from "node:fs";
import { Document } from "../document/document.ts";
import { isRung } from "../document/targets.ts";
import { parse } from "../parser/parse.ts";
import type { Outline } from "../parser/records.ts";
import { outlineOf } from "../rewrite/outline.ts";
import { fixityOf } from "../scope/fixity.ts";
import { isList } from "../scope/list.ts";
import { openFlagsIn } from "../scope/names.ts";
import { namesOf, type DeclaredOperator } from "../scope/operator.ts";
import { mayHaveAnnotation } from "../scope/quick-check.ts";
import { Resolver } from "../scope/resolve.ts";
import { unlessFailing } from "../system/failure.ts";
import { readSource } from "../system/source-file.ts";
import { isYoung, stampFrom } from "../system/stamp.ts";
import { once } from "../text/collections.ts";

export class Text {
  constructor(readonly source: string) {}

  /** Unlike `outlineOf`, it parses a file without annotations too, for the names that it binds. */
  readonly outline = once((): Outline =>
    mayHaveAnnotation(this.source) ? outlineOf(this.source) : parse(this.source),
  );

  readonly isList = once(() => isList(this.source));

  /** The valid annotations. They are mostly at the top, so the text below the last is not parsed. */
  readonly declared = once((): { operator: DeclaredOperator; fixity: string }[] => {
    const { source } = this;
    if (!mayHaveAnnotation(source)) return [];
    const nextItem = /^(?:let|type|module|open|external|include)\b/gm;
    nextItem.lastIndex = source.lastIndexOf("nfix");
    const head = outlineOf(source.slice(0, nextItem.exec(source)?.index));
    return validOperators(head.problems.length > 0 ? this.outline() : head).map((operator) => ({
      operator,
      fixity: fixityOf(operator),
    }));
  });

  /** The text with its comments and strings blanked, and the offsets at which a module must stand. */
  private readonly code = once(() => {
    const { layout } = new Document(this.source);
    const texts = layout.roles.filter(({ role }) => role === "string" || role === "regexp");
    const blanked = this.source.split("");
    for (const { start, end } of [
      ...layout.comments.values(),
      ...layout.strings.values(),
      ...texts,
    ])
      blanked.fill(" ", start, end);
    const modules = layout.roles.filter(({ role }) => role === "module" || role === "jsx-name");
    // A file's own `-open` flags are in strings.
    const flags = openFlagsIn(this.source).map((names) => ` ${names.join(".")}.`);
    return {
      text: blanked.join("") + flags.join(""),
      starts: new Set(modules.map(({ start }) => start)),
    };
  });

  /** Whether its code has this capitalised word anywhere. */
  mentions(name: string): boolean {
    return (
      this.source.includes(name) &&
      this.code()
        .text.split(/[^\w']+/)
        .includes(name)
    );
  }

  /** The top-level modules that it names, from which a build works out what it depends on. */
  readonly modulesNamed = once((): Set<string> => {
    const { text, starts } = this.code();
    const { bindings, uses } = this.outline();
    const resolver = new Resolver(bindings);
    const written = [
      ...text.matchAll(/(?<![\w'#]|[\w']\.(?<=\b[A-Z][\w']*\.))([A-Z][\w']*)(\s*\.)?/g),
    ]
      .filter(({ index, 2: dot }) => dot || starts.has(index))
      .map(({ index, 1: name }) => ({ index, name }));
    const called = uses
      .filter(({ operator }) => namesOf(operator).length > 1)
      .map(({ link, operator }) => ({ index: link.start, name: namesOf(operator)[0] }));
    const free = [...written, ...called].filter(
      ({ index, name }) => !resolver.at(index, [name], true).place,
    );
    return new Set(free.map(({ name }) => name));
  });
}

export const validOperators = (outline: Outline): DeclaredOperator[] =>
  outline.operators.filter(
    ({ annotation }, index) =>
      !isRung(outline, index) &&
      !outline.problems.some(({ start }) => annotation.start <= start && start < annotation.end),
  );

const known = new Map<string, { stamp?: string; text: Text }>();

/** A file that cannot be read counts as empty, and is for the build to report. */
export function textOf(file: string): Text {
  const stats = unlessFailing(() => fs.statSync(file, { throwIfNoEntry: false }));
  const stamp = stats && stampFrom(stats);
  const earlier = known.get(file);
  if (stamp && earlier?.stamp === stamp) return earlier.text;
  const isSettled = stats && !isYoung(stats);
  const source = unlessFailing(() => readSource(file).text) ?? "";
  const text = earlier?.text.source === source ? earlier.text : new Text(source);
  known.set(file, { stamp: isSettled ? stamp : undefined, text });
  return text;
}
