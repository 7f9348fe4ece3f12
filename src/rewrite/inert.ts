// Tells whether an operand is inert, which means that computing it can do nothing:
//
//   inert       1   "a"   x   r.field   x => f(x)   Some(x)   (x, [y])   {a: 1}   list{x, ...xs}   x ?? 0
//   not inert   f(x)   x + 1   xs[0]   await x   `${x}`   <br />   {...r, a: 1}   f() ?? 0   an external
//
// Only what is listed here is inert, so syntax that this file does not know is never run early.
import { Lexer } from "../lexer/lexer.ts";
import { endOfRegex, endOfTemplateText, UNCLOSED } from "../lexer/raw-text.ts";
import { BRACKETS, isWordKind, kinds } from "../lexer/tokens.ts";
import { operandsOf, type Outline, type Use } from "../parser/records.ts";
import { withoutNeedlessQuotes } from "../scope/names.ts";
import { isConstructor, namesOf, type DeclaredOperator } from "../scope/operator.ts";
import { Resolver } from "../scope/resolve.ts";
import type { Span } from "../text/lines.ts";

/** A use of an operator, or a call that is about to become one. */
interface Application extends Span {
  operator: DeclaredOperator;
}

/**
 * An operator's own use is inert only in an operand of that operator, as in `a ?? b ?? 0`. So a verdict
 * is `true`, `false`, or the one operator for which the code is inert.
 */
type Verdict = boolean | DeclaredOperator;

const both = (a: Verdict, b: Verdict): Verdict => (a === true ? b : (b === true || a === b) && a);

const SINGLE_TOKENS = kinds("number string character true false _");
const SIGNS = kinds("- -. + +.");

export class Inertness {
  private readonly lexer: Lexer;
  /** The largest application so far that starts at each offset. No text is read twice. */
  private readonly applications = new Map<number, { end: number; verdict: Verdict }>();
  private readonly resolver: Resolver;
  /** Only these names are looked up, since a lookup may pass every binding of the file. */
  private readonly externalNames: Set<string>;

  constructor(private readonly file: Pick<Outline, "source" | "functionEnds" | "bindings">) {
    this.lexer = new Lexer(file.source);
    this.resolver = new Resolver(file.bindings);
    this.externalNames = new Set([...file.bindings.externals].map(({ name }) => name));
  }

  /** Whether `operand` of `operator` is inert. Each application inside it must have been added. */
  holdsFor(operand: Span, operator?: DeclaredOperator): boolean {
    const verdict = this.verdictOn(operand);
    return verdict === true || verdict === operator;
  }

  /** Add inner applications first, and each after asking about its operands. */
  add({ start, end, operator }: Application, operands: Span[]): void {
    const { form, options } = operator.annotation;
    const computed = options.lazyRight ? operands.slice(0, 1) : operands;
    const own =
      form === "constant"
        ? !this.mayBeExternal(start, namesOf(operator))
        : isConstructor(operator) || operator;
    const verdict = computed.map((one) => this.verdictOn(one)).reduce(both, own);
    this.applications.set(start, { end, verdict });
  }

  /** An external is JavaScript that runs wherever it is named, and `window` throws under Node. */
  private mayBeExternal(offset: number, path: string[]): boolean {
    const { resolver, file } = this;
    const names = path.map(withoutNeedlessQuotes);
    const binding = this.externalNames.has(names.at(-1)!) && resolver.at(offset, names).place?.span;
    const externals: Set<Span> = file.bindings.externals;
    return resolver.hasGivenUp || (binding ? externals.has(binding) : false);
  }

  private verdictOn({ start, end }: Span): Verdict {
    // An operand that is still to be typed is empty.
    if (start >= end) return true;
    this.lexer.seek(start);
    const verdict = this.value(end);
    return this.lexer.previousEnd >= end && verdict;
  }

  /** Reads a value and its fields, but nothing past `limit`. */
  private value(limit: number): Verdict {
    const { lexer } = this;
    const verdict = this.atom(limit);
    while (verdict && lexer.start < limit && lexer.eat(".")) if (!this.word()) return false;
    return verdict;
  }

  private atom(limit: number): Verdict {
    const { lexer } = this;
    const { source, start, end, kind } = lexer;
    const skipTo = (offset: number, verdict: Verdict = true): Verdict => {
      lexer.seek(offset);
      return verdict;
    };
    const application = this.applications.get(start);
    if (application) return skipTo(application.end, application.verdict);
    const functionEnd = this.file.functionEnds.get(start);
    if (functionEnd !== undefined) return skipTo(functionEnd);
    if (SINGLE_TOKENS.has(kind)) return skipTo(end);
    if (kind === "lident") return skipTo(end, !this.mayBeExternal(start, [lexer.text]));
    if (SIGNS.has(kind)) return this.signedNumber();
    if (kind === "uident" || kind === "#") return this.constructorOrPath(limit);
    if (kind === "/" || kind === "/.") return skipTo(endOfRegex(source, end).end);
    if (kind !== "`") return this.bracketed(limit);
    const textEnd = endOfTemplateText(source, end);
    return textEnd !== UNCLOSED && source[textEnd - 1] === "`" && skipTo(textEnd);
  }

  /** The compiler reads `-(1)` as the literal `-1`, and the formatter writes it so. */
  private signedNumber(): boolean {
    const { lexer } = this;
    let depth = 0;
    for (; SIGNS.has(lexer.kind) || lexer.at("("); lexer.next()) {
      if (this.applications.has(lexer.start)) return false;
      if (lexer.at("(")) depth++;
    }
    if (this.applications.has(lexer.start) || !lexer.eat("number")) return false;
    while (depth > 0 && lexer.eat(")")) depth--;
    return depth === 0;
  }

  private constructorOrPath(limit: number): Verdict {
    const { lexer } = this;
    const { start } = lexer;
    if (lexer.eat("#")) lexer.next();
    else
      for (
        const path = [lexer.text];
        lexer.eat("uident") && lexer.start < limit && lexer.eat(".");
      ) {
        path.push(lexer.text);
        if (!lexer.at("uident")) return this.word() && !this.mayBeExternal(start, path);
      }
    return lexer.start < limit && lexer.at("(") && !lexer.startsLine ? this.bracketed(limit) : true;
  }

  /** Reads a tuple, an array, a list, a record, an object or a dict, or one value in brackets. */
  private bracketed(limit: number): Verdict {
    const { lexer } = this;
    const bracket = BRACKETS.get(lexer.kind);
    if (!bracket) return false;
    const mayHaveKeys = bracket.holds === "block" || bracket.holds === "fields";
    const isList = lexer.text.startsWith("list");
    let verdict: Verdict = true;
    lexer.next();
    while (verdict && !lexer.at(bracket.closer)) {
      if (mayHaveKeys) this.skipKey();
      // The compiler may copy a spread record before the left operand has run, and it joins arrays
      // and lists with a call. Only a name as the tail of a list needs neither.
      if (lexer.eat("...")) {
        if (!isList || !lexer.at("lident")) return false;
        verdict = both(verdict, this.atom(limit));
        lexer.eat(",");
        break;
      }
      lexer.eat("?");
      verdict = both(verdict, this.value(limit));
      if (!lexer.eat(",")) break;
    }
    lexer.eat(";");
    return lexer.eat(bracket.closer) && verdict;
  }

  /** Skips `a:`, `M.a:` or `"a":`, if that is next. */
  private skipKey(): void {
    const { lexer } = this;
    const { previousEnd, start } = lexer;
    while (lexer.eat("uident") && lexer.eat("."));
    const isKey = !this.applications.has(start) && (lexer.eat("string") || this.word());
    if (!isKey || !lexer.eat(":")) lexer.seek(previousEnd);
  }

  private word(): boolean {
    return isWordKind(this.lexer.kind) && this.lexer.eat(this.lexer.kind);
  }
}

/** The uses in expressions that pass `isWanted`, and whose right operand can do something. */
export function withActiveRight(
  file: Outline,
  isWanted: (operator: DeclaredOperator) => boolean,
): Use[] {
  if (!file.operators.some(isWanted)) return [];
  const inertness = new Inertness(file);
  return file.uses.filter((use) => {
    if (use.isPattern) return false;
    const { operator, rightStart: start, end } = use;
    const isActive = isWanted(operator) && !inertness.holdsFor({ start, end }, operator);
    inertness.add(use, operandsOf(use));
    return isActive;
  });
}
