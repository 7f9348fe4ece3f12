// What `change` does to one file: operators get another symbol, level or associativity, and the
// parentheses around their uses follow, so that every tree stays as it was.
import { deleteAnnotations, withoutUnused } from "../document/annotations.ts";
import { declare, isObstacle, operatorBelow } from "../document/declare.ts";
import type { Document } from "../document/document.ts";
import { needsMark } from "../document/mark.ts";
import { hasPrefix } from "../document/operands.ts";
import { blankParentheses } from "../document/reflow.ts";
import { insideQuotes, namingsOf, usesOf } from "../document/targets.ts";
import { needsParentheses, operatorTrees, type OperatorNode } from "../document/trees.ts";
import { groupingOf } from "../scope/fixity.ts";
import { builtInLevelsWith, levelOf } from "../scope/levels.ts";
import { isList } from "../scope/list.ts";
import { escaped } from "../scope/names.ts";
import { isDeclared, operatorsAt } from "../scope/operator.ts";
import type { DeclaredOperator, Operator } from "../scope/operator.ts";
import { levelOption, printOptions, type Options } from "../scope/options.ts";
import { defaultAnchorOf, isReplaceable } from "../scope/scope.ts";
import { portableAnchorOf, statementOf, withOptions, type Statement } from "../scope/statement.ts";
import {
  insertion,
  offsetsAfter,
  offsetsBefore,
  removal,
  replacement,
  type Edit,
} from "../text/edits.ts";
import { contains, touches, type Span } from "../text/lines.ts";
import { quote, unsafe } from "../text/problem.ts";
import { endsOpenOperand, wantsParentheses } from "./parentheses.ts";
import { whyUnsuited } from "./stopping.ts";

export interface Change {
  symbol?: string;
  options: Options;
  /** Gives the annotation that a new level is measured from, for a file that lacks it. */
  anchor?: () => Statement | undefined;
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
  const { edits, restated } = restate(document, operators, change, true, chosen[0].annotation);
  // Each parse numbers the levels anew, so the built-ins must be taken from the new one too.
  const builtIns = builtInLevelsWith(restated.operators[0].level);
  const now = new Map(document.operators.map((one, index) => [one, restated.operators[index]]));
  const regrouped = regroupingEdits(document, (operator) =>
    isDeclared(operator)
      ? now.get(operator)!
      : { ...operator, level: builtIns[levelOf(operator.symbol)] },
  );
  const changed = document.edited([...regrouped, ...edits]);
  const formerAnchors = document.operators.flatMap((one, index) =>
    operators.some(({ anchor }) => anchor === one) ? (changed.operators[index] ?? []) : [],
  );
  return changed.problems.length > 0 || isList(changed.source)
    ? changed
    : withoutUnused(changed, formerAnchors);
}

/**
 * Changes the annotations and the symbols, but no parentheses, so `restated` has the new levels however
 * wrongly it groups. For a new symbol alone, that is the whole change. Throws a Refusal about `at`.
 */
export function restate(
  document: Document,
  chosen: DeclaredOperator[],
  change: Change,
  addsSpaces: boolean,
  at: Span = chosen[0].annotation,
): { edits: Edit[]; restated: Document } {
  const edits = chosen.flatMap((one) => [
    ...annotationEdits(document, one, chosen, change),
    ...symbolEdits(document, one, change.symbol, addsSpaces),
  ]);
  const restated = document.edited(edits);
  const fault = restated.problems.find(({ code }) => code.startsWith("invalid-"));
  if (fault) throw unsafe(at, `${fault.message} The file is left as it is.`, fault.hints[0]);
  // With `⊕` renamed to `*`, another annotation's `sameAs: "*"` would come to mean this one.
  const mayMove = (one?: Operator): boolean =>
    one !== undefined && isDeclared(one) && (chosen.includes(one) || mayMove(one.anchor));
  const moved = document.operators.find(
    (one, index) =>
      !(Object.keys(change.options).length > 0 && mayMove(one)) &&
      (!restated.operators[index] || groupingOf(one) !== groupingOf(restated.operators[index])),
  );
  if (!moved) return { edits, restated };
  const message = `This would change how ${quote(moved.symbol)} groups, so the file is left as it is.`;
  throw unsafe(at, message, `Measure ${quote(moved.symbol)} from another operator first.`);
}

/** Sets `stopAt` in the annotations. Throws a Refusal where one of them, or a use, cannot have it. */
export function withStop(document: Document, chosen: DeclaredOperator[], stopAt: string): Document {
  for (const operator of chosen) {
    const why = whyUnsuited(document, operator, stopAt);
    if (why)
      throw unsafe(
        operator.annotation.target,
        `${why} The file is left as it is.`,
        "Give `--stop-at` that pattern.",
      );
  }
  const { edits, restated } = restate(document, chosen, { options: { stopAt } }, false);
  const [fault] = restated.problems;
  if (!fault) return restated;
  const [start, end] = [fault.start, fault.end].map(offsetsBefore(edits));
  throw unsafe({ start, end }, `${fault.message} The file is left as it is.`, fault.hints[0]);
}

/** Declares the new anchor above the first of `chosen`, unless it holds there already. */
function withAnchorAbove(
  original: Document,
  chosen: DeclaredOperator[],
  { options, anchor }: Change,
): { document: Document; operators: DeclaredOperator[] } {
  const [{ annotation, symbol }] = chosen;
  const name = options[levelOption(options) ?? "sameAs"];
  if (operatorsAt(original.operators, annotation.start).some((one) => one.symbol === name))
    return { document: original, operators: chosen };
  // The file's own declaration moves up, with any anchors of its own that are below too.
  const moved: DeclaredOperator[] = [];
  let later = original.operators.find(
    (one) => one.symbol === name && !isReplaceable(name) && one.scope.end >= original.source.length,
  );
  const statement = later ? statementOf(later) : anchor?.();
  for (; later && later.scope.start >= annotation.end; later = portableAnchorOf(later))
    moved.unshift(later);
  const isCircular = (one?: Statement): boolean =>
    one !== undefined && (one.symbol === symbol || isCircular(one.anchor));
  if (!statement || isCircular(statement)) return { document: original, operators: chosen };

  const declaring = declare(original, [statement], annotation.start);
  if (isObstacle(declaring))
    throw unsafe(
      { start: declaring.at, end: declaring.at + 1 },
      `${declaring.why} The file is left as it is.`,
      "Name another operator for the level.",
    );
  const edits = [...declaring.edits, ...deleteAnnotations(original, moved)];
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
  if (annotation.isMarked && needsMark(operator.symbol) && !needsMark(symbol))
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
  const above = document.operators.filter(({ scope }) => touches(scope, annotation.start));
  const unstated = operatorBelow(above, [{ symbol, target: "f", options: others }]);
  return unstated.associativity === associativity ? others : options;
}

function symbolEdits(
  document: Document,
  operator: DeclaredOperator,
  symbol: string | undefined,
  addsSpaces: boolean,
): Edit[] {
  if (symbol === undefined) return [];
  const gap = (offset: number): string =>
    addsSpaces && operator.annotation.form === "infix" && /\S/.test(document.source[offset] ?? "")
      ? " "
      : "";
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
