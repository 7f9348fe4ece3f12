// Lets a tool that knows no operators reprint a file that has them. The file goes to the tool as
// `remove` would leave it, but with made-up names, by which each use and annotation is found again:
//
//   @@infix(("??", "Option.getOr"))      open A0
//   let n = count ?? 0                   let n = count->a0(0)
//
// Meanwhile no annotation has `stopAt`, so that a use that is a `switch` goes as a call too.
import { findCandidates } from "../convert/candidates.ts";
import { convertCalls, removeOperators } from "../convert/judged.ts";
import { deleteAnnotations } from "../document/annotations.ts";
import type { Document } from "../document/document.ts";
import { usesOf } from "../document/targets.ts";
import type { Judge } from "../rescript/programs/judge.ts";
import { escaped } from "../scope/names.ts";
import { isConstructor, type DeclaredOperator } from "../scope/operator.ts";
import { printAnnotation } from "../scope/options.ts";
import { applyEdits, bracketsOf, removal, replacement, type Edit } from "../text/edits.ts";
import { firstIndex, type Span } from "../text/lines.ts";
import { quote, unsafe } from "../text/problem.ts";
import { Aliases } from "./aliases.ts";

/** The made-up names for one operator's annotation and function. */
interface Names {
  module: string;
  target: string;
}

export class Interlude {
  private constructor(
    private readonly original: Document,
    /** The text for the tool. */
    readonly plain: Document,
    readonly aliases: Aliases,
    private readonly names: Map<DeclaredOperator, Names>,
    /** Stands for a placeholder, with which a call could not become an operator again. */
    private readonly hole: string,
  ) {}

  /** `original` must have no errors. */
  static async of(judge: Judge, original: Document): Promise<Interlude> {
    const aliases = new Aliases(original.source);
    const hole = aliases.reserve(2);
    const names = new Map(
      original.operators.map((operator) => {
        const target = aliases.reserve(2, isConstructor(operator) ? "constructor" : "name");
        return [operator, { module: aliases.reserve(2, "constructor"), target }];
      }),
    );
    const renamed = original.edited([
      ...original.placeholders.map((span) => replacement(span, hole)),
      ...[...names].map(([operator, { module, target }]) =>
        replacement(operator.annotation, `open ${module};${eagerAnnotation(operator, target)}`),
      ),
    ]);
    const { document } = await removeOperators(judge, renamed, renamed.operators);
    return new Interlude(original, document, aliases, names, hole);
  }

  /** The made-up name that the tool sees in place of the operator's function. */
  nameOf(operator: DeclaredOperator): string {
    return this.names.get(operator)!.target;
  }

  /** Maps an offset of the original to `plain`. It is exact at either end of any of the user's words. */
  offsetsInPlain(): (offset: number) => number {
    const { uses, operators, placeholders, source } = this.original;
    const ours = [
      ...uses.map(({ link }) => link),
      ...operators.map(({ annotation }) => annotation),
      ...placeholders,
    ];
    const words = wordsIn(
      applyEdits(
        source,
        ours.map((span) => replacement(span, " ".repeat(span.end - span.start))),
      ),
    );
    const madeUp = [
      this.hole,
      ...[...this.names.values()].flatMap(({ module, target }) => [`open ${module}`, target]),
    ];
    const same = wordsIn(
      this.plain.source.replace(wholeWords(madeUp), (name) => " ".repeat(name.length)),
    );
    return (offset) => {
      const index = firstIndex(words.length, (at) => words[at].start > offset) - 1;
      return index < 0
        ? offset
        : Math.min(same[index].start + offset - words[index].start, this.plain.source.length);
    };
  }

  /** Where `plain` names the operator's function, in order. */
  callsOf(operator: DeclaredOperator): Span[] {
    return wordsIn(this.plain.source, wholeWords([this.nameOf(operator)]));
  }

  /**
   * Puts the operators back into what the tool printed. `targets` gives new functions for some.
   * An annotation goes if the tool took all its uses away. The result is not yet laid out.
   */
  async end(
    judge: Judge,
    printed: string,
    targets: Map<DeclaredOperator, string>,
  ): Promise<Document> {
    const { original, names } = this;
    const annotated = (text: string, operator: DeclaredOperator): string =>
      text.replace(wholeWords([`open ${names.get(operator)!.module}`]), () =>
        eagerAnnotation(operator, this.nameOf(operator)),
      );
    const byName = new Map(original.operators.map((one) => [this.nameOf(one), one]));
    const asWritten = ({ annotation: eager }: DeclaredOperator): Edit => {
      const { annotation } = byName.get(eager.target.value)!;
      const [before, after] = [
        { start: annotation.start, end: annotation.target.start },
        { start: annotation.target.end, end: annotation.end },
      ];
      const written = `${original.textOf(before)}"${eager.target.value}"${original.textOf(after)}`;
      return replacement(eager, written);
    };
    const calls = original.withSource(original.operators.reduce(annotated, printed));
    const { document, kept } = await convertCalls(judge, calls, {
      chosen: findCandidates(calls),
      kept: [],
    });
    const stopping = original.uses.find(
      ({ stop, operator }) =>
        stop && kept.some(({ start }) => calls.source.startsWith(this.nameOf(operator), start)),
    );
    if (stopping) {
      const message = `A use of ${quote(stopping.operator.symbol)} would become a call, whose right operand always runs.`;
      throw unsafe(stopping.link, message, "Replace the uses in this file with plain code first.");
    }

    const isSpent = (operator: DeclaredOperator, index: number): boolean =>
      usesOf(original, original.operators[index]).length > 0 &&
      usesOf(document, operator).length === 0 &&
      !document.operators.some(({ anchor }) => anchor === operator);
    // The conversion has put each operand in parentheses, which a placeholder must not have.
    const holes = [...document.layout.groups.values()].filter(
      ({ inner }) => document.textOf(inner) === this.hole,
    );
    const spent = document.operators.filter(isSpent);
    const tidy = document.edited([
      ...deleteAnnotations(document, spent),
      ...document.operators.filter((one) => !spent.includes(one)).map(asWritten),
      ...holes.flatMap(bracketsOf).map(removal),
    ]);
    const real = new Map([[this.hole, "_"]]);
    for (const [operator, { target }] of names)
      real.set(target, targets.get(operator) ?? operator.annotation.target.value);
    return tidy.withSource(
      tidy.source.replace(wholeWords([...real.keys()]), (name, at: number) =>
        tidy.source[at - 1] === '"' ? escaped(real.get(name)!) : real.get(name)!,
      ),
    );
  }
}

function eagerAnnotation({ symbol, annotation }: DeclaredOperator, target: string): string {
  const { stopAt: _, ...options } = annotation.options;
  return printAnnotation(symbol, target, options);
}

const wholeWords = (words: string[]): RegExp => new RegExp(`\\b(?:${words.join("|")})\\b`, "g");

const wordsIn = (text: string, pattern = /\w+/g): Span[] =>
  [...text.matchAll(pattern)].map(({ 0: word, index }) => ({
    start: index,
    end: index + word.length,
  }));
