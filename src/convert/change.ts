// What `change` does to one file: operators get another symbol, level or associativity, and the
// parentheses around their uses follow, so that every tree stays as it was.
import {
  deleteAnnotations,
  lacking,
  placeLacking,
  withoutUnused,
} from "../document/annotations.ts";
import type { Document } from "../document/document.ts";
import { needsMark } from "../document/mark.ts";
import { hasPrefix } from "../document/operands.ts";
import { blankParentheses } from "../document/reflow.ts";
import { insideQuotes, namingsOf, usesOf } from "../document/targets.ts";
import { needsParentheses, operatorTrees, type OperatorNode } from "../document/trees.ts";
import { outlineOf } from "../rewrite/outline.ts";
import { isList } from "../scope/list.ts";
import { escaped } from "../scope/names.ts";
import { isDeclared, operatorsAt } from "../scope/operator.ts";
import type { DeclaredOperator, Operator } from "../scope/operator.ts";
import { levelOption, printOptions, type Options } from "../scope/options.ts";
import { defaultAnchorOf, isReplaceable } from "../scope/scope.ts";
import { printStatement, statementsFor, withOptions, type Statement } from "../scope/statement.ts";
import { insertion, offsetsAfter, removal, replacement, type Edit } from "../text/edits.ts";
import { contains, type Span } from "../text/lines.ts";
import { quote, unsafe } from "../text/problem.ts";
import { endsOpenOperand, wantsParentheses } from "./parentheses.ts";

export interface Change {
  symbol?: string;
  options: Options;
  /** What a file needs in order to declare the operator that a new level is measured from. */
  anchor: Statement[];
}

/** The result is still to be judged. Throws a Refusal where the annotations cannot be changed. */
export function withChange(
  original: Document,
  chosen: DeclaredOperator[],
  change: Change,
): Document {
  const rival = original.operators.find(
    (one) => one.symbol === change.symbol && !chosen.includes(one),
  );
  if (rival)
    throw unsafe(
      rival.annotation.symbol,
      `${quote(rival.symbol)} is already declared here, so the file is left as it is.`,
      "Choose another symbol, or change this one first.",
    );
  const { document, operators } = withAnchorAbove(original, chosen, change);
  const restated = operators.flatMap((one) => annotationEdits(document, one, operators, change));
  const symbols = operators.flatMap((one) => symbolEdits(document, one, change.symbol));
  // A text with the new annotations gives the new levels, however wrongly it groups.
  const relevelled = document.edited([...restated, ...symbols]);
  const fault = relevelled.problems.find(({ code }) => code.startsWith("invalid-"));
  if (fault)
    throw unsafe(
      chosen[0].annotation,
      `${fault.message} The file is left as it is.`,
      fault.hints[0],
    );
  const now = new Map(document.operators.map((one, index) => [one, relevelled.operators[index]]));
  const regrouped = regroupingEdits(
    document,
    (operator) => (isDeclared(operator) && now.get(operator)) || operator,
  );
  const changed = document.edited([...restated, ...regrouped, ...symbols]);
  const formerAnchors = document.operators.flatMap((one, index) =>
    operators.some(({ anchor }) => anchor === one) ? (changed.operators[index] ?? []) : [],
  );
  return changed.problems.length > 0 || isList(changed.source)
    ? changed
    : withoutUnused(changed, formerAnchors);
}

/** Declares the new anchor above the first of `chosen`, unless it holds there already. */
function withAnchorAbove(
  original: Document,
  chosen: DeclaredOperator[],
  { options, anchor }: Change,
): { document: Document; operators: DeclaredOperator[] } {
  const [{ annotation, scope }] = chosen;
  const name = options[levelOption(options) ?? "sameAs"];
  const later = original.operators.find(
    (one) =>
      one.symbol === name &&
      !isReplaceable(name) &&
      one.scope.end >= original.source.length &&
      one.scope.start > annotation.end,
  );
  const missing = lacking(original, later ? statementsFor(later) : anchor, annotation.start);
  const holds = operatorsAt(original.operators, annotation.start).some(
    (one) => one.symbol === name,
  );
  if (holds || missing.length === 0 || missing.some(({ symbol }) => symbol === chosen[0].symbol))
    return { document: original, operators: chosen };
  const isMoved = (one: DeclaredOperator | Operator | undefined): boolean =>
    missing.some(({ symbol }) => symbol === one?.symbol);
  const moved: DeclaredOperator[] = [];
  for (let at: Operator | undefined = later; at && isDeclared(at) && isMoved(at); at = at.anchor)
    moved.unshift(at);
  const placed =
    scope.end >= original.source.length
      ? insertion(annotation.start, missing.map((one) => `${printStatement(one)}\n`).join(""))
      : placeLacking(original, missing, annotation.start);
  const edits = [placed, ...deleteAnnotations(original, moved)];
  const [document, offset] = [original.edited(edits), offsetsAfter(edits)];
  const starts = chosen.map((one) => offset(one.annotation.symbol.start));
  return {
    document,
    operators: document.operators.filter((one) => starts.includes(one.annotation.symbol.start)),
  };
}

function annotationEdits(
  document: Document,
  operator: DeclaredOperator,
  chosen: DeclaredOperator[],
  change: Change,
): Edit[] {
  const { annotation, anchor } = operator;
  const symbol = change.symbol ?? operator.symbol;
  // A symbol that is declared twice may be measured from its own earlier declaration.
  const renamed = chosen.some((one) => one === anchor)
    ? { [levelOption(annotation.options)!]: symbol }
    : {};
  const options = newOptions(document, operator, symbol, withOptions(renamed, change.options));
  const namings = namingsOf(document, operator).filter(
    (span) => !chosen.some((one) => contains(one.annotation, span)),
  );
  const edits = [insideQuotes(annotation.symbol), ...namings].map((span) =>
    replacement(span, escaped(symbol)),
  );
  // The formatter writes the mark again if the new symbol needs it.
  if (annotation.isMarked && needsMark(operator.symbol) && symbol !== operator.symbol)
    edits.push(
      removal({
        start: annotation.name.end,
        end: document.source.indexOf("!", annotation.name.end) + 1,
      }),
    );
  if (printOptions(options) === printOptions(annotation.options)) return edits;
  const rest = { start: annotation.target.end, end: annotation.end };
  const comments = document.layout.commentsIn(rest).map((at) => ` ${document.textOf(at)}\n`);
  return [...edits, replacement(rest, comments.join("") + printOptions(options) + "))")];
}

/** Leaves out an option that would only repeat the default, so that changing back restores the text. */
function newOptions(
  document: Document,
  operator: DeclaredOperator,
  symbol: string,
  changes: Options,
): Options {
  const { annotation } = operator;
  const [before, after] = [operator.symbol, symbol].map(defaultAnchorOf);
  // A replaced built-in has its level from its symbol, so a new symbol alone must not move it.
  const keepsLevel =
    annotation.form === "infix" && before !== after && !levelOption(annotation.options);
  const given = keepsLevel ? withOptions({ sameAs: before }, changes) : changes;
  const options = withOptions(annotation.options, given);
  const isShadowed = (name: string): boolean =>
    operatorsAt(document.operators, annotation.start).some((one) => one.symbol === name);
  if (options.sameAs === after && (given.sameAs || before !== after) && !isShadowed(after))
    delete options.sameAs;
  if (!given.associativity) return options;
  const { associativity, ...others } = options;
  const around = operatorsAt(document.operators, annotation.start)
    .toReversed()
    .flatMap((one) => statementsFor(one));
  const text = [...around, { symbol, target: "f", options: others }].map(printStatement).join("\n");
  return outlineOf(text).operators.at(-1)?.associativity === associativity ? others : options;
}

function symbolEdits(document: Document, operator: DeclaredOperator, symbol?: string): Edit[] {
  if (symbol === undefined) return [];
  const gap = (offset: number): string =>
    operator.annotation.form === "infix" && /\S/.test(document.source[offset] ?? "") ? " " : "";
  return usesOf(document, operator).map(({ link }) =>
    replacement(link, gap(link.start - 1) + symbol + gap(link.end)),
  );
}

/** Adds each pair of parentheses that has come to be wanted, and drops each that no longer is. */
function regroupingEdits(document: Document, now: (operator: Operator) => Operator): Edit[] {
  const asItWillBe = (node: OperatorNode): OperatorNode => ({
    ...node,
    link: { ...node.link, operator: now(node.link.operator) },
  });
  const isPipeLevel = ({ level }: Operator): boolean => level.above === undefined;
  const [pairs, removals]: [Span[], Edit[]] = [[], []];
  for (const node of operatorTrees(document, true).topDown) {
    const { parent, parentheses, link, last, leafBefore } = node;
    // `await` takes in whatever binds as `->` does, and nothing else.
    const [wasPipe, willBePipe] = [link.operator, now(link.operator)].map(isPipeLevel);
    if (
      willBePipe &&
      !wasPipe &&
      hasPrefix(document, leafBefore) &&
      !document.layout.isGroup(leafBefore)
    )
      pairs.push(leafBefore);
    if (wasPipe && !willBePipe && node.isAwaited && !pairs.includes(node.root))
      pairs.push(node.root);
    if (!parent) continue;
    const next = { ...asItWillBe(node), parent: asItWillBe(parent) };
    const [wasWanted, isWanted] = [node, next].map(wantsParentheses);
    if (parentheses.length === 0 && (needsParentheses(next) || (isWanted && !wasWanted)))
      pairs.push(node);
    if (!wasWanted || isWanted) continue;
    removals.push(...parentheses.flatMap((pair) => blankParentheses(document.source, pair)));
    if (endsOpenOperand(document, node) && !pairs.includes(last.leafAfter))
      pairs.push(last.leafAfter);
  }
  return [
    ...pairs.map(({ end }) => insertion(end, ")")),
    ...pairs.map(({ start }) => insertion(start, "(")),
    ...removals,
  ];
}
