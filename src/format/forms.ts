// The part of the disguise that uses aliases, which are later replaced by their originals:
//
//   π  _   a name        √x   a(x)        x²   x.a        in a pattern, x ∷ y   A(x, y)
//
// An annotation's name gets an alias too, and so does any code that the printer would damage.
import type { Document } from "../document/document.ts";
import { breaksLine, commentLines, readGap, withInline } from "../document/gaps.ts";
import { codeInside, isCompound } from "../document/operands.ts";
import type { Reflow } from "../document/reflow.ts";
import { splitsWord } from "../lexer/tokens.ts";
import { Context, operandsOf, type Use } from "../parser/records.ts";
import { blankWhatCompilerRefuses } from "../rewrite/mask.ts";
import { BUILT_IN_LEVELS } from "../scope/levels.ts";
import { hasRight, isSign, operatorsAt, type DeclaredOperator } from "../scope/operator.ts";
import { stringWidth } from "../system/width.ts";
import { insertion, removal, replacement, type Edit } from "../text/edits.ts";
import { keyOf, matchAt, type Span } from "../text/lines.ts";
import { FIELD, TOO_WIDE, type Aliases, type Padding } from "./aliases.ts";

/** The printer would turn a call such as `\"+"(a, b)` into `a + b`. */
const QUOTED_BUILT_INS = new Set(
  [...BUILT_IN_LEVELS.flat(), "<>", "~-", "~-."].map((symbol) => `\\"${symbol}"`),
);

/** Stands for a line break and its indent, which is known only after printing. No source holds it. */
const LINE_BREAK = "\ud800\n";

export function disguiseForms(document: Document, aliases: Aliases, padding: Padding): Edit[] {
  const { source, layout, uses, chains, annotations, placeholders } = document;
  const textOf = (span: Span): string => document.textOf(span);
  const edits = blankWhatCompilerRefuses(document);
  const alias = (span: Span, text = textOf(span), isUpper = false): string =>
    aliases.word(text, stringWidth(textOf(span)), isUpper ? "constructor" : "name");
  const spans = new Set(uses.map(keyOf));
  const kept = new Set<number>();
  const keepParentheses = ({ start, end }: Span, isPattern: boolean): void => {
    const opensGroup = matchAt(/\((?!\s*\))/y, source, start) !== "";
    if (!opensGroup || kept.has(start) || spans.has(keyOf({ start, end }))) return;
    kept.add(start);
    edits.push(insertion(start, aliases.call([""], isPattern)));
  };

  for (const { start, end, links, operands, context } of chains.toReversed()) {
    if (!(context & Context.Pattern)) continue;
    // The printer drops or moves comments in patterns, so they are kept with the symbol's text.
    const symbols = links.map((link, index) => {
      const between = { start: operands[index].end, end: operands[index + 1].start };
      const gap = readGap(document, between, link);
      edits.push(replacement(gap, ","));
      const lead = breaksLine(gap) ? commentLines(gap, LINE_BREAK) + LINE_BREAK : " ";
      return `${lead}${withInline(gap, link.operator.symbol)} `;
    });
    // A name too wide for any line tells the printer that the pattern spans lines.
    const width = symbols.some((text) => text.includes(LINE_BREAK)) ? TOO_WIDE.length : 1;
    edits.push(
      insertion(start, `${aliases.call(["", ...symbols, ""], true, width)}(`),
      insertion(end, ")"),
    );
    const isAliased =
      /^\)\s*as\b/.test(source.slice(end, end + 9)) &&
      /[\s(|]\($/.test(source.slice(Math.max(0, start - 2), start));
    if (isAliased) keepParentheses({ start: start - 1, end }, true);
    for (const operand of operands) keepParentheses(operand, true);
  }
  for (const use of uses.toReversed()) {
    const { start, end, link, isPattern, operator } = use;
    const { form } = operator.annotation;
    // The alias is a constructor where it can be, since after `{` a value would be read as a field.
    const isTag = source[document.startOfCodeAfter((layout.groupAround(use) ?? use).end)] === "`";
    const isUpper = isPattern || !(isTag || /[(.]/.test(source[end] ?? ""));
    if (!hasRight(form) && runsIntoNext(document, use)) {
      const group = layout.groupAround(use);
      if (group) keepParentheses(group, false);
      else edits.push(insertion(start, `${aliases.call([""], isPattern)}(`), insertion(end, ")"));
    }
    if (form === "constant")
      edits.push(replacement(link, ` ${alias(link, operator.symbol, isUpper)} `));
    if (form === "constant" || form === "infix") continue;
    const [operand] = operandsOf(use);
    const around = layout.groupAround(use);
    const isApplied = around && !/^[\s,;)\]}]?$/.test(source[around.end] ?? "");
    if (around && !around.isWhole && (textOf(operand) === "_" || (form === "prefix" && isApplied)))
      keepParentheses(around, false);
    if (form === "postfix" && !isPattern) {
      // A number gets a call around it, since the printer would write `2.a`, which is a number too.
      // So does a tagged template, which the compiler lets no field follow.
      const isTemplate = /`[\s)]*$/.test(textOf(operand)) && !isCompound(document, operand);
      if (isTemplate || /^[\d(]+[\w.)]*$/.test(textOf(operand)))
        edits.push(insertion(start, `${aliases.call(["", ""])}(`), insertion(operand.end, ")"));
      edits.push(replacement(link, `.${alias(link, FIELD + operator.symbol)} `));
      padding.add(-1, operand);
      continue;
    }
    const isEnclosed =
      (form === "prefix" &&
        runsIntoNext(document, use) &&
        !(isPattern && source[operand.start] === "(")) ||
      (!isPattern && document.layout.isGroup(operand) && isCompound(document, operand));
    const parts = form === "prefix" ? [operator.symbol, ""] : ["", operator.symbol];
    const name = aliases.call(isEnclosed ? [operator.symbol] : parts, isPattern);
    edits.push(insertion(start, `${name}(`), removal(link), insertion(end, ")"));
    if (isPattern) keepParentheses(operand, true);
    else if (!isEnclosed) padding.add(-2, operand);
  }

  for (const { start, end } of fragileInterpolations(document))
    edits.push(
      replacement({ start, end: start + 1 }, `{${aliases.call(["", ""])}((`),
      replacement({ start: end - 1, end }, "))}"),
    );
  for (const start of document.fragileStatements) {
    const end = document.endOfCodeBefore(start);
    if (source[end - 1] !== "{") edits.push(insertion(end, ";"));
  }
  const quoted = layout.atoms.filter(
    (atom) => source[atom.start] === "\\" && QUOTED_BUILT_INS.has(textOf(atom)),
  );
  for (const span of [...placeholders, ...quoted, ...leadingRegexes(document)])
    edits.push(replacement(span, ` ${alias(span)} `));
  const items = new Map(annotations.map((item) => [item.start, item]));
  for (const { annotation } of document.operators) {
    const { isInBlock, end } = items.get(annotation.start)!;
    const name = {
      start: annotation.name.start + (isInBlock ? 0 : "@@".length),
      end: annotation.name.end + Number(annotation.isMarked),
    };
    if (isInBlock || annotation.isMarked) edits.push(replacement(name, alias(name)));
    if (isInBlock && source[end - 1] !== ";" && source[document.startOfCodeAfter(end)] !== ";")
      edits.push(insertion(end, ";"));
  }
  for (const attribute of annotations.flatMap(({ attributes }) => attributes))
    edits.push(replacement(attribute, aliases.comment(textOf(attribute))));
  return edits;
}

/**
 * Whether a symbol would be misread if it touched the code after it: `Δt(1)` cannot be `Δt1`, and
 * where `′′` is declared, `(f′)′` cannot be `f′′`.
 */
function runsIntoNext({ source, operators, layout }: Document, use: Use): boolean {
  const { link, operator } = use;
  const isPrefix = operator.annotation.form === "prefix";
  let next = link.end;
  for (let pair = !isPrefix && layout.groupAround(use); pair; pair = layout.groupAround(pair))
    next = pair.end;
  next += matchAt(isPrefix ? /[\s(]*/y : /[ \t]*/y, source, next).length;
  // Only a postfix or a field is printed without a space before it.
  const isPostfix = ({ symbol, annotation }: DeclaredOperator): boolean =>
    annotation.form === "postfix" && source.startsWith(symbol, next);
  if (next === link.end || !(isPrefix || source[next] === "." || operators.some(isPostfix)))
    return false;
  // `-1` is a number, whatever `-` is declared to be.
  if (isSign(operator) && /\d/.test(source[next]) && source.slice(link.end, next).includes("("))
    return true;
  const joined = operator.symbol + source.slice(next, next + 100);
  return (
    splitsWord(joined, operator.symbol.length) ||
    operatorsAt(operators, link.start).some(
      ({ symbol }) => symbol.length > operator.symbol.length && joined.startsWith(symbol),
    )
  );
}

/** Those that begin a statement. The printer drops the `;` before one, which makes it a division. */
function leadingRegexes(document: Document): Span[] {
  const { source, layout } = document;
  return [...layout.regexes.values()].filter(({ start }) => {
    let at = start;
    while (!layout.statements.has(at) && source[document.endOfCodeBefore(at) - 1] === "(")
      at = document.endOfCodeBefore(at) - 1;
    return layout.statements.has(at);
  });
}

/** Each `${…}` that the printer would damage: a `++` chain, a template, or a final comment. */
function fragileInterpolations(document: Document): Span[] {
  const { source, layout, chains } = document;
  const joins = chains.filter(({ links }) =>
    links.some(({ operator }) => operator.symbol === "++"),
  );
  const dissolved = new Set([...joins, ...layout.templates.values()].map(keyOf));
  return [...layout.interpolations.values()].filter((braces) => {
    let start = braces.end;
    while (")}".includes(source[start - 1])) start = document.endOfCodeBefore(start - 1);
    return (
      dissolved.has(keyOf(codeInside(document, braces))) ||
      layout.commentsIn({ ...braces, start }).length > 0
    );
  });
}

export function restoreForms(reflow: Reflow, { calls }: Aliases): void {
  if (calls.size === 0) return;
  const { source, layout } = reflow.document;
  for (const { name, arguments: inside, start, end } of layout.calls.values()) {
    const parts = calls.get(source.slice(name.start, name.end));
    if (parts?.length === 1) reflow.add(replacement(name, parts[0]));
    if (parts?.length === 1 && inside.length === 1) reflow.dropCommaBefore(end - 1);
    if (!parts || parts.length === 1) continue;
    // The printer writes `a(())` as `a()`.
    const operands = inside.length > 0 ? inside : [{ start: name.end, end }];
    const first = operands[0].start;
    if (reflow.lineBreakIn({ start, end: first })) reflow.indent({ start: first, end }, -2);
    for (const [at, text] of parts.entries())
      reflow.join(
        { start: operands[at - 1]?.end ?? start, end: operands[at]?.start ?? end },
        text.replaceAll(LINE_BREAK, () => reflow.lineBreakAt(start, 2)),
      );
  }
}
