// The operators in force at the point that the parser has reached.
import { splitsWord } from "../lexer/tokens.ts";
import { problem, quote, writing, type Fix, type Problem } from "../text/problem.ts";
import type { Environment } from "./bindings.ts";
import { BUILT_IN_LEVELS, Levels } from "./levels.ts";
import { withoutVariationSelectors, withVisibleSelectors } from "./names.ts";
import { isSign, keyInScope, placementOf, scopeKeyOf, SIGNS } from "./operator.ts";
import type { Annotation, DeclaredOperator, Literal, Operator } from "./operator.ts";
import type { OptionName } from "./options.ts";

/** A trie of symbols, so that matching costs the same however many are declared. */
interface Node {
  operator?: DeclaredOperator;
  next?: Map<number, Node>;
}

/** ReScript 12 has no such operators, so declaring one replaces nothing. */
const NOT_REPLACEABLE = new Set(["|>", "#="]);

export const isReplaceable = (symbol: string): boolean =>
  !NOT_REPLACEABLE.has(symbol) && BUILT_IN_LEVELS.some((level) => level.includes(symbol));

export class Scope {
  readonly levels = new Levels();
  readonly builtIns = new Map<string, Operator>();
  /** Every declaration so far, in the order of the file. */
  readonly declared: DeclaredOperator[] = [];
  private hasSigns = false;
  private readonly root: Node = {};
  private readonly undo: { node: Node; hidden: DeclaredOperator | undefined }[] = [];

  constructor() {
    BUILT_IN_LEVELS.forEach((symbols, index) => {
      const level = this.levels.builtIn[index];
      for (const symbol of symbols) {
        const associativity = symbol === "**" ? "right" : "left";
        this.builtIns.set(symbol, { symbol, level, associativity, model: symbol });
      }
    });
  }

  /** Call this at the start of a module or block, and give its result to `leave` at the end. */
  enter(): number {
    return this.undo.length;
  }

  leave(outerCount: number, end: number, lastNames?: Environment): void {
    while (this.undo.length > outerCount) {
      const { node, hidden } = this.undo.pop()!;
      Object.assign(node.operator!.scope, { end, lastNames });
      node.operator = hidden;
    }
  }

  /** The longest declared symbol that `source` has at `offset`. */
  match(source: string, offset: number): DeclaredOperator | undefined {
    let longest: DeclaredOperator | undefined;
    let node = this.root.next?.get(source.charCodeAt(offset));
    for (let end = offset + 1; node; node = node.next?.get(source.charCodeAt(end++))) {
      if (node.operator && !splitsWord(source, end)) longest = node.operator;
    }
    return longest;
  }

  /** The prefix that replaces the unary `-` or `-.`, given a token's kind. */
  sign(kind: string): DeclaredOperator | undefined {
    return this.hasSigns && SIGNS.includes(kind)
      ? this.nodeFor(keyInScope(kind, "prefix")).operator
      : undefined;
  }

  declare(annotation: Annotation, report: (found: Problem) => void): void {
    const symbol = annotation.symbol.value;
    const placement = placementOf(annotation);
    const replaced = isReplaceable(symbol) ? this.builtIns.get(symbol) : undefined;
    const anchor = placement && this.anchorOf(placement, annotation, report);
    const base = anchor ?? this.builtIns.get(defaultAnchorOf(symbol))!;
    const relation = anchor && placement.relation;
    const side = relation === "tighterThan" || relation === "looserThan" ? relation : undefined;
    const level = side ? this.levels.beside(base.level, side) : base.level;
    let associativity =
      annotation.options.associativity ?? (side ? replaced : base)?.associativity ?? "left";

    if (level === this.levels.pipe && associativity !== "left") {
      const message = 'At the level of `->` the associativity must be "left".';
      const hint = 'Use looserThan: "->" for the level just below it.';
      const at = annotation.optionSpans.associativity ?? annotation;
      const { sameAs } = annotation.optionNameSpans;
      const fixes = [
        ...(sameAs ? [writing(sameAs, "looserThan")] : []),
        ...(at === annotation ? [] : [writing(at, '"left"')]),
      ];
      report(problem("invalid-option", at, message, hint, fixes));
      // A refused option has no effect, so no later `sameAs` can inherit the fault.
      associativity = "left";
    }

    const scope = { start: annotation.end, end: annotation.end };
    const { model } = base;
    const operator = { symbol, level, associativity, model, annotation, anchor, scope };
    const node = this.nodeFor(scopeKeyOf(operator));
    this.hasSigns ||= isSign(operator);
    this.undo.push({ node, hidden: node.operator });
    node.operator = operator;
    this.declared.push(operator);
  }

  private anchorOf(
    name: Literal & { relation: OptionName },
    { optionNameSpans }: Annotation,
    report: (found: Problem) => void,
  ): Operator | undefined {
    const anchor = this.nodeFor(name.value).operator ?? this.builtIns.get(name.value);
    if (!anchor) {
      const message = `${quote(name.value)} is neither a built-in operator nor a symbol in scope.`;
      report(problem("invalid-option", name, message, ...this.unknownAnchor(name)));
    } else if (anchor.annotation && anchor.annotation.form !== "infix") {
      const message = `${quote(name.value)} is a ${anchor.annotation.form}, so it has no level.`;
      report(problem("invalid-option", name, message, 'Name an infix operator, such as "*".'));
      return undefined;
    } else if (name.relation === "tighterThan" && anchor.level === this.levels.pipe) {
      const message = "Nothing can bind tighter than `->`.";
      const hint = 'Use sameAs: "->" or looserThan: "->".';
      const fixes = ["sameAs", "looserThan"].map((one) =>
        writing(optionNameSpans.tighterThan!, one),
      );
      report(problem("invalid-option", name, message, hint, fixes));
      return undefined;
    }
    return anchor;
  }

  private unknownAnchor(name: Literal): [hint: string, fixes: Fix[]] {
    const visible = withoutVariationSelectors(name.value);
    const lookAlike = this.undo
      .map(({ node }) => node.operator!.symbol)
      .find((symbol) => withoutVariationSelectors(symbol) === visible);
    return lookAlike
      ? [
          `It differs from ${quote(withVisibleSelectors(lookAlike))} by an invisible variation selector.`,
          [writing(name, JSON.stringify(lookAlike))],
        ]
      : ['Name a built-in such as "*", or declare that symbol first.', []];
  }

  private nodeFor(symbol: string): Node {
    let node = this.root;
    for (let index = 0; index < symbol.length; index++) {
      const next = (node.next ??= new Map());
      const code = symbol.charCodeAt(index);
      if (!next.has(code)) next.set(code, {});
      node = next.get(code)!;
    }
    return node;
  }
}

/** The built-in whose level a symbol has if its annotation states none. */
export const defaultAnchorOf = (symbol: string): string => (isReplaceable(symbol) ? symbol : "++");
