// Turns unexpected tokens into messages. With every annotation of the file known, many turn out to
// be a symbol that is out of scope, misspelt or out of place.
import { splitsWord } from "../../lexer/tokens.ts";
import { fitsForm } from "../../scope/annotation.ts";
import { symbolFault, withoutVariationSelectors } from "../../scope/names.ts";
import { exampleOf, takesPlaceholder, type DeclaredOperator } from "../../scope/operator.ts";
import { formChange } from "../../scope/option-insertion.ts";
import { printAnnotation } from "../../scope/options.ts";
import { recipesFor } from "../../scope/recipes.ts";
import { isReplaceable } from "../../scope/scope.ts";
import { groupBy } from "../../text/collections.ts";
import { insertion, replacement } from "../../text/edits.ts";
import { Lines, matchAt, touches, type Span } from "../../text/lines.ts";
import {
  choice,
  problem,
  quote,
  quoteWhole,
  writing,
  type Fix,
  type Problem,
} from "../../text/problem.ts";
import { operandOnLine } from "../grammar/operators.ts";
import type { UnexpectedToken } from "../records.ts";
import { guessAfterOperand, guessBeforeOperand, type Guess } from "./guesses.ts";
import { appearanceOf, codePointsOf, INVISIBLE, invisibleNameOf } from "./look-alikes.ts";

const SYMBOL_RUN = /[^\s\w"'`()[\]{},;]{1,64}|[a-zA-Z_][\w']{0,64}/y;
/** Text that is more likely ReScript's own punctuation out of place than a symbol. */
const PUNCTUATION = /^(=|=>|->|\.|\.\.\.|:|:>|\?|\||~|@|@@|%%|#|!|_)$/;

export function explain(
  source: string,
  unexpectedTokens: UnexpectedToken[],
  operators: DeclaredOperator[],
): Problem[] {
  if (unexpectedTokens.length === 0) return [];
  const explainer = new Explainer(source, operators);
  const problems = unexpectedTokens.map(
    (token) =>
      explainer.lineEnding(token) ??
      invisible(source, token) ??
      boundSymbol(source, token) ??
      explainer.symbol(token) ??
      explainer.syntax(token),
  );
  // A misspelt symbol is reported once, so its fix mends every place.
  const alike = groupBy(
    problems.flatMap(({ code, fixes }) => (code === "misplaced-operator" ? [] : fixes)),
    ({ title, edits: [{ start, end }] }) => `${title} ${source.slice(start, end)}`,
  );
  for (const [first, ...others] of alike.values())
    first.edits.push(...others.flatMap(({ edits }) => edits));
  return problems;
}

function invisible(source: string, { start }: UnexpectedToken): Problem | undefined {
  const character = matchAt(INVISIBLE, source, start);
  if (character === "") return undefined;
  const at = { start, end: start + character.length };
  const isSpace = /\p{Z}/u.test(character);
  const message = `This is ${invisibleNameOf(character)}, ${codePointsOf(character)}, which ReScript does not take for a space.`;
  const advice = isSpace
    ? `Replace ${codePointsOf(character)} with a space`
    : `Delete ${codePointsOf(character)}`;
  const fix = { title: advice, edits: [replacement(at, isSpace ? " " : "")], isChoice: true };
  return { ...problem("invisible-character", at, message, `${advice}.`), fixes: [fix] };
}

/** Explains `let (>>=) = …`, which is how OCaml and Reason define an operator. */
function boundSymbol(source: string, token: UnexpectedToken): Problem | undefined {
  const opener = source.lastIndexOf("(", token.start);
  const [, gap, symbol] =
    /^\((\s*)([^\s\w()]+)\s*\)\s*[=:]/.exec(source.slice(opener, opener + 80)) ?? [];
  const isBinding = /\b(?:let|rec|and|external)\s+$/.test(
    source.slice(Math.max(0, opener - 20), opener),
  );
  if (!symbol || !isBinding || symbolFault(symbol)) return undefined;
  const at = { start: opener + 1 + gap.length, end: opener + 1 + gap.length + symbol.length };
  if (token.start > at.end + gap.length) return undefined;
  const hint = `Give the function a name, such as \`myFunction\`, and declare ${quote(printAnnotation(symbol, "myFunction", {}, isReplaceable(symbol)))} above its uses.`;
  return problem(
    "misplaced-operator",
    at,
    `${quote(symbol)} cannot be bound, since a symbol is not a name.`,
    hint,
  );
}

class Explainer {
  private readonly lines: Lines;

  constructor(
    private readonly source: string,
    private readonly operators: DeclaredOperator[],
  ) {
    this.lines = new Lines(source);
  }

  lineEnding({ previousEnd, start }: UnexpectedToken): Problem | undefined {
    if (!/^[^\n]*\r[^\n]*$/.test(this.source.slice(previousEnd, start).slice(0, 200)))
      return undefined;
    const message = "A carriage return alone does not end a line in ReScript.";
    const hint = "Save the file with LF or CRLF line endings.";
    return problem("syntax", { start: previousEnd, end: start }, message, hint);
  }

  symbol(token: UnexpectedToken): Problem | undefined {
    if (token.kind === "unclosed") return undefined;
    const at = this.symbolAt(token.afterOperand);
    // With `<+>` undeclared, the parser takes the `<` of `a <+> b` for a built-in, so the error
    // lies inside or just after the symbol.
    const isAtFault =
      at &&
      (token.start < at.end || (token.previousEnd <= at.end && this.declarationsOf(at).length > 0));
    return (
      this.undeclaredOperand(token) ??
      (isAtFault ? this.undeclared(guessAfterOperand(this.source, at), token) : undefined) ??
      this.misplaced(token)
    );
  }

  /** Explains an undeclared prefix or constant at the start of an operand. */
  private undeclaredOperand(token: UnexpectedToken): Problem | undefined {
    const { start, previousEnd, kind, place, afterOperand } = token;
    if (kind !== "unknown" || place !== "operand") return undefined;
    const guess = guessBeforeOperand(this.source, start, afterOperand === start);
    const run = this.symbolAt(start);
    if (run && this.declarationsOf(run).length > 0)
      return this.undeclared({ ...run, form: "infix" }, token);
    // `⊕⊕` is more likely one symbol than an operator and a prefix.
    const isGlued = previousEnd === start && /\P{ASCII}/u.test(this.source[start - 1] ?? "");
    return guess && !isGlued ? this.undeclared(guess, token) : undefined;
  }

  private misplaced(token: UnexpectedToken): Problem | undefined {
    // The first character of a symbol such as `</>` may have been read as something else.
    const begun = this.symbolAt(token.previousEnd - 1);
    const isBegun =
      begun &&
      begun.end > token.start &&
      begun.start !== token.afterOperand &&
      this.declarationsOf(begun).length > 0;
    const here = isBegun ? begun : this.symbolAt(token.start);
    if (!here) return undefined;
    const text = this.textOf(here);
    const operator = this.declarationsOf(here).findLast(({ scope }) => touches(scope, here.start));
    if (!operator || /^\w/.test(text)) return undefined;
    const inJsx = token.place === "jsx";
    const [fault, hint, fixes] = this.misplacement(operator, here);
    const example = quote(`{${exampleOf(operator)}}`);
    const advice = inJsx ? `In JSX, put the whole expression in braces: ${example}.` : hint;
    return problem(
      "misplaced-operator",
      here,
      `${quote(text)} ${fault}.`,
      advice,
      inJsx ? [] : fixes,
    );
  }

  private misplacement(
    operator: DeclaredOperator,
    at: Span,
  ): [fault: string, hint: string, fixes?: Fix[]] {
    const { symbol, annotation } = operator;
    const { form } = annotation;
    const asValue = `As a value, use its function, ${quote(annotation.target.value)}.`;
    if (form === "prefix" || form === "constant") {
      const fault = `is a ${form}, so it begins an operand, and none can begin here`;
      return [fault, "Put an operator before it, or begin a new line."];
    }
    const fault = "has no expression on its left";
    if (form === "postfix") return [fault, `A postfix stands on its operand's line. ${asValue}`];
    if (fitsForm(symbol, "prefix") && /^[\w([{]/.test(this.source[at.end] ?? ""))
      return [
        fault,
        `It is declared as infix. For ${quote(`${symbol}a`)}, give its annotation the option {form: "prefix"}.`,
        formChange(this.source, annotation, "prefix"),
      ];
    const beginsArgument = /[(,]\s*$/.test(this.source.slice(Math.max(0, at.start - 80), at.start));
    if (beginsArgument && operandOnLine(this.source, at.end) && takesPlaceholder(operator, "left"))
      return [
        fault,
        `For a function of that operand, write a placeholder: ${quote(`_ ${symbol} b`)}.`,
        [choice("Write a placeholder", [insertion(at.start, "_ ")])],
      ];
    const isValue = beginsArgument && matchAt(/\s*[,)]/y, this.source, at.end) !== "";
    return [
      fault,
      `An operator stands between two expressions or patterns, never in a type. ${asValue}`,
      isValue ? [writing(at, annotation.target.value)] : [],
    ];
  }

  syntax({ start, end, kind, wanted, previousEnd }: UnexpectedToken): Problem {
    if (kind === "unclosed") {
      const what = this.source[start] === '"' ? "string" : "comment";
      return problem("syntax", { start, end: start + 1 }, `This ${what} is never closed.`);
    }
    if (kind === "eof") {
      const at = { start: previousEnd, end: previousEnd };
      return problem("syntax", at, `Expected ${wanted}, but the file ends here.`);
    }
    const found = this.textOf({ start, end });
    const hint =
      found === "_"
        ? "A placeholder is an argument, or an operand of a declared operator. Write a function."
        : undefined;
    const message = `Expected ${wanted}, but found ${quote(found)}.`;
    return problem("syntax", { start, end }, message, hint);
  }

  private undeclared(at: Guess, token: UnexpectedToken): Problem | undefined {
    const text = this.textOf(at);
    const declarations = this.declarationsOf(at);
    if (declarations.some(({ scope }) => touches(scope, at.start))) return undefined;
    if (isReplaceable(text) || PUNCTUATION.test(text)) return undefined;
    const isWord = /^\w/.test(text);
    const looksInfix = token.kind === "lident" && operandOnLine(this.source, at.end);
    if (isWord && declarations.length === 0 && !looksInfix) return undefined;
    const message = `${quote(text)} is not a declared operator here.`;
    const appearance = appearanceOf(text);
    const meant =
      declarations.length === 0 &&
      this.operators.findLast(
        ({ symbol, scope }) => appearanceOf(symbol) === appearance && touches(scope, at.start),
      );
    const [hint, fixes] = meant
      ? [this.lookAlikeHint(text, meant), [writing(at, meant.symbol)]]
      : this.advice(at, declarations);
    return problem("undeclared-operator", at, message, hint, fixes);
  }

  private lineOf({ annotation }: DeclaredOperator): number {
    return this.lines.lineOf(annotation.start) + 1;
  }

  private lookAlikeHint(text: string, meant: DeclaredOperator): string {
    const [used, declared] = [text, meant.symbol].map(
      (symbol) => `${quote(symbol)} (${codePointsOf(symbol)})`,
    );
    const isSelector = withoutVariationSelectors(text) === withoutVariationSelectors(meant.symbol);
    const how = isSelector
      ? "they differ by an invisible variation selector"
      : "they only look alike";
    return `This is ${used}, and line ${this.lineOf(meant)} declares ${declared}: ${how}. Copy the symbol from the annotation.`;
  }

  /** The fixes that write or move an annotation need more than the parser has, and are in convert/undeclared.ts. */
  private advice(at: Guess, declarations: DeclaredOperator[]): [hint: string, fixes?: Fix[]] {
    const text = this.textOf(at);
    const ended = declarations.findLast(({ annotation }) => annotation.start < at.start);
    if (ended) {
      return [
        `It is declared on line ${this.lineOf(ended)}, in a module or block that has ended. \`open\` and ` +
          "`include` bring no operators, so declare it again here.",
      ];
    }
    if (declarations.length > 0) {
      return [
        `It is declared later, on line ${this.lineOf(declarations[0])}. Move that annotation above this use.`,
      ];
    }
    const longer = this.operators.find(
      ({ symbol, scope }) => touches(scope, at.start) && symbol.startsWith(text),
    );
    if (longer)
      return [
        `Did you want ${quote(longer.symbol)}, from line ${this.lineOf(longer)}?`,
        [writing(at, longer.symbol)],
      ];
    const { form } = at;
    const name = form === "constant" ? "myValue" : "myFunction";
    const recipe = recipesFor(text).find(({ definition }) => !definition);
    const { target = name, options = form === "infix" ? {} : { form } } = recipe ?? {};
    const annotation = (recipe ? quoteWhole : quote)(printAnnotation(text, target, options));
    return [
      /\blet +$/.test(this.source.slice(Math.max(0, at.start - 20), at.start))
        ? `Names are ASCII. Bind \`${target}\`, and give it the symbol with ${annotation}.`
        : `Declare it above, as in ${annotation}.`,
    ];
  }

  /** The symbol at `start`: a run of symbol characters or a declared one, whichever is longer. */
  private symbolAt(start: number): Span | undefined {
    if (start < 0) return undefined;
    const run = matchAt(SYMBOL_RUN, this.source, start);
    let declared = "";
    for (const { symbol } of this.operators) {
      const end = start + symbol.length;
      if (symbol.length <= declared.length || !this.source.startsWith(symbol, start)) continue;
      if (!splitsWord(this.source, end)) declared = symbol;
    }
    // In `a ⊕-b`, the `-` belongs to the operand and not to the symbol.
    const isUnaryRest = declared !== "" && /^[-+!#%<.]*$/.test(run.slice(declared.length));
    const { length } = isUnaryRest || declared.length > run.length ? declared : run;
    return length > 0 ? { start, end: start + length } : undefined;
  }

  private declarationsOf(at: Span): DeclaredOperator[] {
    const text = this.textOf(at);
    return this.operators.filter(({ symbol }) => symbol === text);
  }

  private textOf({ start, end }: Span): string {
    return this.source.slice(start, end);
  }
}
