// The printer has no layout for steps, so each form is shown to it as something that has the same
// line breaks. That is still a program with operators, which is then formatted like any other.
//
//   line      a >>= x => b      as it is; the parentheses that the printer adds come off
//   callback  a >>= x => {…}    (a).mmm(x => {…})
//   open      a >>= x => b      a >>= 0 §§ (x => d) §§ //§§ ⏎ b
//
// In the open form, `§§` is looser than all but `:=`, and its comment breaks the line. The number
// is as wide as the parameters, and the printer never breaks a line before a number.
import stringWidth from "string-width";
import { layOut, type Analysis } from "../rewrite/analyse.ts";
import { needsParentheses, operatorTrees, parenthesesOf } from "../rewrite/trees.ts";
import type { Chain } from "../syntax/chains.ts";
import type { FunctionLiteral } from "../syntax/layout.ts";
import {
  applyEdits,
  inParentheses,
  insertion,
  removal,
  replacement,
  type Edit,
} from "../text/edits.ts";
import type { Span } from "../text/lines.ts";
import { afterOperator, breaksLine } from "./gaps.ts";
import { functionsInOrder, type Step, type Steps } from "./steps.ts";

/** Where a step's function stands in another text. */
interface Place {
  literal: FunctionLiteral;
  chain?: Chain;
  index: number;
}

function placesIn({ layout, chains }: Analysis): Place[] {
  const places = new Map<FunctionLiteral | undefined, Place>(
    functionsInOrder(layout!).map((literal) => [literal, { literal, index: -1 }]),
  );
  for (const chain of chains) {
    chain.operands.forEach((operand, index) =>
      Object.assign(places.get(layout!.functionAt(operand)) ?? {}, { chain, index }),
    );
  }
  return [...places.values()];
}

export class StepDisguise {
  readonly disguised: Analysis;
  /** The operators, by their offset in `disguised`, whose function will lose its parentheses. */
  readonly beforeBareFunctions = new Set<number>();
  private readonly source: Analysis;
  private readonly all: Steps[];
  private readonly joint: string;
  private readonly lastOperand: string;
  private readonly heading: string;

  /** Each takes the first of its forms. */
  constructor(source: Analysis, all: Steps[]) {
    this.source = source;
    this.all = all;
    const unused = (text: string): string =>
      source.source.includes(text) ? unused(text + text[0]) : text;
    this.joint = unused("§§");
    this.lastOperand = unused("zz0");
    const isAnyOpen = all.some(({ forms }) => forms[0] === "open");
    this.heading = isAnyOpen ? `@@infix(("${this.joint}", "f", {tighterThan: ":="}))\n` : "";

    const edits = all.flatMap((steps) => this.disguise(steps));
    this.disguised =
      edits.length > 0 ? layOut(this.heading + applyEdits(source.source, edits)) : source;
    const places = all.length > 0 ? placesIn(this.disguised) : [];
    for (const { ordinal } of all.flatMap(({ forms, steps }) =>
      forms[0] === "line" ? steps : [],
    )) {
      const link = places[ordinal]?.chain?.links.at(-1);
      if (link) this.beforeBareFunctions.add(link.start);
    }
  }

  /** Gives the text, or the steps whose form did not fit; undefined for a text that is not ours. */
  restore(formatted: string): string | Steps[] | undefined {
    if (this.all.length === 0) return formatted;
    const shown = layOut(formatted);
    const places = placesIn(shown);
    if (shown.problems.length > 0 || places.length !== this.source.layout!.functions.size)
      return undefined;
    const restored = this.all.map((steps) => this.undo(steps, shown, places));
    const misfits = this.all.filter((_, index) => !restored[index]);
    if (misfits.length > 0) return misfits;
    return applyEdits(formatted, restored.flat() as Edit[])
      .slice(this.heading.length)
      .replace(/^\n+/, "")
      .replace(new RegExp(`\\s*${this.joint}\\s+${this.lastOperand}`, "g"), "")
      .replaceAll(` //${this.joint}`, "");
  }

  private disguise(steps: Steps): Edit[] {
    if (steps.forms[0] === "line") return [];
    if (steps.forms[0] === "callback") return this.asCall(steps.steps[0]);
    const { body } = steps.steps.at(-1)!;
    return [
      ...steps.steps.flatMap((step) =>
        this.asOperands(step, steps.endsInBraces && step.body === body),
      ),
      ...this.asLastOperand(body, steps.endsInBraces),
    ];
  }

  private asCall({ chain, node, literal }: Step): Edit[] {
    const parentheses = chain.links.length > 1 ? 2 : 0;
    const field = "m".repeat(Math.max(1, stringWidth(node.link.operator.symbol) - parentheses));
    return [
      insertion(chain.start, "("),
      { start: chain.operands.at(-2)!.end, end: literal.start, text: `).${field}(` },
      { start: literal.end, end: chain.end, text: ")" },
    ];
  }

  private asOperands(step: Step, opensBraces: boolean): Edit[] {
    const { chain, node, literal, atOperator, atArrow } = step;
    const parameters = this.source.source.slice(literal.start, literal.arrow.start);
    const width = stringWidth(parameters.trim().split("\n")[0]) + (opensBraces ? 2 : 0);
    // The parameters stay on the operator's line, so a comment that ended it now follows the arrow.
    const moved = afterOperator({ ...atOperator, after: [] }, "\n");
    const mark = breaksLine(atArrow) ? "" : ` //${this.joint}\n`;
    const { before, after } = atOperator;
    return [
      ...atOperator.comments.map(removal),
      ...this.unwrapping(chain.operands.at(-1)!),
      ...this.unwrapping(literal.body),
      replacement(node.link, ` ${[...before, node.link.operator.symbol, ...after].join(" ")} `),
      insertion(literal.start, `${"1".repeat(width)} ${this.joint} (`),
      insertion(literal.arrow.end, ` d) ${this.joint}${breaksLine(atOperator) ? moved : mark}`),
    ];
  }

  /**
   * The printer keeps some last operands on the operator's line, and indents others inside
   * parentheses. It does neither to one that has another after it.
   */
  private asLastOperand(body: Span, isBraces: boolean): Edit[] {
    const { source, layout, chains } = this.source;
    const text = source.slice(body.start, body.end);
    if (isBraces) return /^\{\s*?\n/.test(text) ? [] : [insertion(body.start + 1, "\n")];
    const isLeftAsItIs =
      layout!.calls.get(body.start)?.end === body.end ||
      layout!.braces.get(body.start)?.isBlock ||
      /^(assert\b|[\w.]+$)/.test(text) ||
      chains.some(({ start, end }) => start === body.start && end === body.end);
    const more = isLeftAsItIs ? "" : ` ${this.joint} ${this.lastOperand}`;
    return [...inParentheses(body), insertion(body.end, more)];
  }

  private unwrapping(span: Span): Edit[] {
    const group = this.source.layout!.groups.get(span.start);
    if (group?.end !== span.end) return [];
    return [
      ...parenthesesOf(group).map((one) => replacement(one, " ")),
      ...this.unwrapping(group.inner),
    ];
  }

  private undo(steps: Steps, shown: Analysis, places: Place[]): Edit[] | undefined {
    const own = steps.steps.map(({ ordinal }) => places[ordinal]);
    if (steps.forms[0] === "callback") return this.undoCall(steps.steps[0], shown, own[0].literal);
    if (own.some(({ chain, index }) => !chain || index < 1)) return undefined;
    if (steps.forms[0] === "open") return undoOpen(shown, own, steps.endsInBraces);
    const { links, end } = own[0].chain!;
    if (shown.source.slice(links.at(-1)!.start, end).includes("\n")) return undefined;
    return own.flatMap(({ chain, index }) => bare(shown, chain!.operands[index]));
  }

  private undoCall(step: Step, shown: Analysis, literal: FunctionLiteral): Edit[] | undefined {
    const { source, layout } = shown;
    const field = /\.m+\($/.exec(source.slice(Math.max(0, literal.start - 200), literal.start));
    if (!field || source[literal.end] !== ")") return undefined;
    const headEnd = literal.start - field[0].length;
    const head = [...layout!.groups.values()].find(({ end }) => end === headEnd);
    if (head && source.slice(head.start, head.end).includes("\n")) return undefined;
    return [
      ...(head && !this.keepsParentheses(step) ? bare(shown, head) : []),
      { start: headEnd, end: literal.start, text: ` ${step.node.link.operator.symbol} ` },
      removal({ start: literal.end, end: literal.end + 1 }),
    ];
  }

  /** Of what comes before the step's operator. */
  private keepsParentheses({ chain, node }: Step): boolean {
    if (chain.links.length > 1) return false;
    const inner = operatorTrees(this.source).topDown.find(
      (other) => other.parent?.link.start === node.link.start && other.start < node.link.start,
    );
    const text = this.source.source.slice(chain.start, node.link.start);
    return inner ? needsParentheses(inner) : /^(\(|@|\/\*\*|await\b)/.test(text);
  }
}

function bare({ layout }: Analysis, span: Span): Edit[] {
  return layout!.groups.get(span.start)?.end === span.end ? parenthesesOf(span).map(removal) : [];
}

function undoOpen(shown: Analysis, places: Place[], endsInBraces: boolean): Edit[] {
  return places.flatMap(({ literal, chain, index }, at) => {
    const { operands, links } = chain!;
    const isLast = at === places.length - 1;
    const body = operands[index + 1];
    const joins = isLast && endsInBraces;
    // Parentheses before a further operator are that operator's.
    const isWholeBody =
      isLast && (links[index + 1] ?? links[index]).operator === links[index].operator;
    return [
      removal({ start: operands[index - 1].start, end: literal.start }),
      {
        start: literal.arrow.end,
        end: joins ? body.start : links[index].end,
        text: joins ? " " : "",
      },
      ...(isWholeBody ? bare(shown, body) : []),
    ];
  });
}
