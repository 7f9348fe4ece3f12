// What is known of each file's text. It is kept until the file changes, since an editor asks at every
// keystroke, and each part is worked out only when someone needs it.
import fs from "node:fs";
import { Document } from "../document/document.ts";
import { isRung } from "../document/targets.ts";
import type { Role } from "../parser/layout.ts";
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
import type { Span } from "../text/lines.ts";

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

  /** Each module's name in its code, and whether a path begins with it. Constructors are left out. */
  private readonly modules = once((): { name: string; index: number; isFirst: boolean }[] => {
    const { source } = this;
    const { layout } = new Document(source);
    const withRole = (...roles: Role[]): Span[] =>
      layout.roles.filter(({ role }) => roles.includes(role));
    const code = source.split("");
    for (const { start, end } of [
      ...layout.comments.values(),
      ...layout.strings.values(),
      ...withRole("string", "regexp"),
    ])
      code.fill(" ", start, end);
    const starts = new Set(withRole("module", "jsx-name").map(({ start }) => start));
    // A doc comment is a token, and so is not among the layout's comments.
    const blanked = code.join("").replace(/\/\*\*[^]*?\*\//g, (doc) => " ".repeat(doc.length));
    const written = [...blanked.matchAll(/(?<![\w'#])[A-Z][\w']*(?:\.[A-Z][\w']*)*(\s*\.)?/g)].map(
      ({ 0: text, 1: dot, index }) => ({
        index,
        names: text.match(/[\w']+/g)!.slice(0, dot || starts.has(index) ? undefined : -1),
      }),
    );
    const called = this.outline().uses.map(({ link, operator }) => ({
      index: link.start,
      names: namesOf(operator).slice(0, -1),
    }));
    const opened = openFlagsIn(source).map((names) => ({ index: 0, names }));
    return [...written, ...called, ...opened].flatMap(({ index, names }) =>
      names.map((name, at) => ({ name, index, isFirst: at === 0 })),
    );
  });

  /** Whether it may name a module of this name. In a text that we cannot parse, any such word counts. */
  mentions(name: string): boolean {
    if (!this.source.includes(name)) return false;
    return this.outline().problems.length > 0 || this.modules().some((one) => one.name === name);
  }

  /** The top-level modules that it names, from which a build works out what it depends on. */
  readonly modulesNamed = once((): Set<string> => {
    const resolver = new Resolver(this.outline().bindings);
    const free = this.modules().filter(
      ({ name, index, isFirst }) => isFirst && !resolver.at(index, [name], true).place,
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
