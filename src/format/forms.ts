// The part of the disguise that uses aliases, which are later replaced by their originals:
//
//   π  _   a name        √x   a(x)        x²   x.a        in a pattern, x ∷ y   A(x, y)
//
// An annotation's name gets an alias too, and so does any code that the printer would damage.
import type { Document } from "../document/document.ts";
import { breaksLine, readGap, withInline } from "../document/gaps.ts";
import { codeInside, isCompound } from "../document/operands.ts";
import type { Reflow } from "../document/reflow.ts";
import { Context, operandsOf } from "../parser/records.ts";
import { blankWhatCompilerRefuses } from "../rewrite/mask.ts";
import { BUILT_IN_LEVELS } from "../scope/levels.ts";
import { stringWidth } from "../system/width.ts";
import { insertion, removal, replacement, type Edit } from "../text/edits.ts";
import { keyOf, matchAt, type Span } from "../text/lines.ts";
import { FIELD, type Aliases, type Padding } from "./aliases.ts";

/** The printer would turn a call such as `\"+"(a, b)` into `a + b`. */
const QUOTED_BUILT_INS = new Set(
  [...BUILT_IN_LEVELS.flat(), "<>"].map((symbol) => `\\"${symbol}"`),
);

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
    // The printer drops some comments in patterns, so inline ones are kept with the symbol's text.
    const symbols = links.map((link, index) => {
      const between = { start: operands[index].end, end: operands[index + 1].start };
      const gap = readGap(document, between, link);
      edits.push(replacement(breaksLine(gap) ? link : gap, ","));
      return ` ${breaksLine(gap) ? link.operator.symbol : withInline(gap, link.operator.symbol)} `;
    });
    edits.push(
      insertion(start, `${aliases.call(["", ...symbols, ""], true)}(`),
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
    const isUpper = isPattern || !/[(.]/.test(source[end] ?? "");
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
      if (/^[\d(]+[\w.)]*$/.test(textOf(operand)))
        edits.push(insertion(start, `${aliases.call(["", ""])}(`), insertion(operand.end, ")"));
      edits.push(replacement(link, `.${alias(link, FIELD + operator.symbol)} `));
      padding.add(-1, operand);
      continue;
    }
    const isEnclosed =
      !isPattern && document.layout.isGroup(operand) && isCompound(document, operand);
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
  for (const span of [...placeholders, ...quoted])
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
      reflow.join({ start: operands[at - 1]?.end ?? start, end: operands[at]?.start ?? end }, text);
  }
}
