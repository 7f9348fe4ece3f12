// The printer has no layout for steps, so each form is shown to it as something that has the same
// line breaks. That is still a program with operators, which is then formatted like any other.
//
//   line      a >>= x => b      as it is; the parentheses that the printer adds come off
//   callback  a >>= x => {…}    (a).mmm(x => {…})
//   open      a >>= x => b      a >>= 0 §§ (x => d) §§ //§§ ⏎ b
//
// In the open form, `§§` is looser than all but `:=`, and its comment breaks the line. The number
// is as wide as the parameters, and the printer never breaks a line before a number.
import { stringWidth } from "../system/width.ts";
import { layOut, type Outline } from "../rewrite/outline.ts";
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
import { chainsOfCallbacks, functionsInOrder, type Form, type Step, type Steps } from "./steps.ts";

/** Where a step's function stands in another text. */
interface Place {
  literal: FunctionLiteral;
  chain?: Chain;
  index: number;
}

/** Leaves out the functions that we added, whose parameter is `filler`. */
function placesIn({ source, layout, chains }: Outline, filler: string): Place[] {
  const places = new Map<FunctionLiteral | undefined, Place>(
    functionsInOrder(layout!)
      .filter(({ start }) => !source.startsWith(filler, start))
      .map((literal) => [literal, { literal, index: -1 }]),
  );
  for (const chain of chains) {
    chain.operands.forEach((operand, index) =>
      Object.assign(places.get(layout!.functionAt(operand)) ?? {}, { chain, index }),
    );
  }
  return [...places.values()];
}

export class StepDisguise {
  readonly disguised: Outline;
  /** The form of each step, by the offset of its operator in `disguised`. */
  readonly forms = new Map<number, Form>();
  private readonly source: Outline;
  private readonly all: Steps[];
  private readonly joint: string;
  private readonly filler: string;
  private readonly heading: string;

  /** Each takes the first of its forms. */
  constructor(source: Outline, all: Steps[]) {
    this.source = source;
    this.all = all;
    const unused = (text: string): string =>
      source.source.includes(text) ? unused(text + text[0]) : text;
    this.joint = unused("§§");
    this.filler = unused("zz0");
    const isAnyOpen = all.some(({ forms }) => forms[0] === "open");
    this.heading = isAnyOpen ? `@@infix(("${this.joint}", "f", {tighterThan: ":="}))\n` : "";

    const edits = [
      ...chainsOfCallbacks(source).flatMap((chain) => this.withOperandAfter(chain)),
      ...all.flatMap((steps) => this.disguise(steps)),
    ];
    this.disguised =
      edits.length > 0 ? layOut(this.heading + applyEdits(source.source, edits)) : source;
    const places = all.length > 0 ? placesIn(this.disguised, this.filler) : [];
    for (const { forms, steps } of all) {
      for (const { chain, index } of steps.map(({ ordinal }) => places[ordinal] ?? {})) {
        const link = chain?.links[index - (forms[0] === "open" ? 2 : 1)];
        if (link) this.forms.set(link.start, forms[0]);
      }
    }
  }

  /** Gives the text, or the steps whose form did not fit; undefined for a text that is not ours. */
  restore(formatted: string): string | Steps[] | undefined {
    if (this.all.length === 0 && this.disguised === this.source) return formatted;
    const shown = layOut(formatted);
    const places = placesIn(shown, this.filler);
    if (shown.problems.length > 0 || places.length !== this.source.layout!.functions.size)
      return undefined;
    const restored = this.all.map((steps) => this.undo(steps, shown, places));
    const misfits = this.all.filter((_, index) => !restored[index]);
    if (misfits.length > 0) return misfits;
    return applyEdits(formatted, restored.flat() as Edit[])
      .slice(this.heading.length)
      .replace(/^\n+/, "")
      .replace(new RegExp(`(\\s*${this.joint}|(?<=\\))\\s+\\S+)\\s+${this.filler}`, "g"), "")
      .replace(new RegExp(` (//)?${this.joint}|${this.filler}`, "g"), "");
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

  /** The printer would give the parentheses of a last operand lines of their own. */
  private withOperandAfter({ links, operands, end }: Chain): Edit[] {
    const more = insertion(end, ` ${links.at(-1)!.operator.symbol} ${this.filler}`);
    return [...inParentheses(operands.at(-1)!), more];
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
    const { before, after } = atOperator;
    const edits = [
      ...atOperator.comments.map(removal),
      ...this.unwrapping(chain.operands.at(-1)!),
      ...this.unwrapping(literal.body),
      replacement(node.link, ` ${[...before, node.link.operator.symbol, ...after].join(" ")} `),
      insertion(literal.start, `${"1".repeat(width)} ${this.joint} (`),
      insertion(literal.arrow.end, ` d) ${this.joint}`),
    ];
    const mark = insertion(literal.arrow.end, ` //${this.joint}\n`);
    // The parameters stay on the operator's line, so a comment that ended it follows them.
    const moved = afterOperator({ ...atOperator, after: [] }, "\n");
    if (!opensBraces) {
      if (breaksLine(atOperator)) return [...edits, insertion(literal.arrow.end, moved)];
      return breaksLine(atArrow) ? edits : [...edits, mark];
    }
    const inside = [
      ...atOperator.trailing,
      ...atOperator.ownLines,
      ...atArrow.comments.map(({ start, end }) => this.source.source.slice(start, end)),
    ];
    return [
      ...edits,
      mark,
      ...atArrow.comments.map(removal),
      insertion(step.body.start + 1, inside.map((text) => `\n${text}`).join("")),
    ];
  }

  /**
   * The printer keeps some last operands on the operator's line, and indents others inside
   * parentheses. It does neither to one that has another after it. Braces go in as a callback's.
   */
  private asLastOperand(body: Span, isBraces: boolean): Edit[] {
    const { source, layout, chains } = this.source;
    const text = source.slice(body.start, body.end);
    if (isBraces) {
      const call = [insertion(body.start, `d(${this.filler} => `), insertion(body.end, ")")];
      return /^\{\s*?\n/.test(text) ? call : [...call, insertion(body.start + 1, "\n")];
    }
    const isLeftAsItIs =
      layout!.calls.get(body.start)?.end === body.end ||
      layout!.braces.get(body.start)?.isBlock ||
      /^(assert\b|[\w.]+$)/.test(text) ||
      chains.some(({ start, end }) => start === body.start && end === body.end);
    const more = isLeftAsItIs ? "" : ` ${this.joint} ${this.filler}`;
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

  private undo(steps: Steps, shown: Outline, places: Place[]): Edit[] | undefined {
    const own = steps.steps.map(({ ordinal }) => places[ordinal]);
    if (steps.forms[0] === "callback") return this.undoCall(steps.steps[0], shown, own[0].literal);
    if (own.some(({ chain, index }) => !chain || index < 1)) return undefined;
    if (steps.forms[0] === "open") return undoOpen(shown, own, steps.endsInBraces);
    const { links, end } = own[0].chain!;
    if (shown.source.slice(links.at(-1)!.start, end).includes("\n")) return undefined;
    return own.flatMap(({ chain, index }) => bare(shown, chain!.operands[index]));
  }

  private undoCall(step: Step, shown: Outline, literal: FunctionLiteral): Edit[] | undefined {
    const { source, layout } = shown;
    const field = /\.m+\($/.exec(source.slice(Math.max(0, literal.start - 200), literal.start));
    if (!field || source[literal.end] !== ")") return undefined;
    const headEnd = literal.start - field[0].length;
    const head = [...layout!.groups.values()].find(({ end }) => end === headEnd);
    if (head && source.slice(head.start, head.end).includes("\n")) return undefined;
    // Parentheses that end a longer head may have been put there without the operator in mind.
    const endsInGroup = [...layout!.groups.values()].some(({ end }) => end === head?.inner.end);
    if (endsInGroup && step.chain.links.length > 1) return undefined;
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

function bare({ layout }: Outline, span: Span): Edit[] {
  return layout!.groups.get(span.start)?.end === span.end ? parenthesesOf(span).map(removal) : [];
}

function undoOpen(shown: Outline, places: Place[], endsInBraces: boolean): Edit[] {
  return places.flatMap(({ literal, chain, index }, at) => {
    const { operands, links } = chain!;
    const isLast = at === places.length - 1;
    const body = operands[index + 1];
    const toParameters = removal({ start: operands[index - 1].start, end: literal.start });
    if (isLast && endsInBraces) {
      const braces = shown.layout!.functionAt(
        shown.layout!.calls.get(body.start)!.arguments[0],
      )!.body;
      const toBraces = { start: literal.arrow.end, end: braces.start, text: " " };
      return [toParameters, toBraces, removal({ start: braces.end, end: body.end })];
    }
    // Parentheses before a further operator are that operator's.
    const isWholeBody =
      isLast && (links[index + 1] ?? links[index]).operator === links[index].operator;
    return [
      toParameters,
      removal({ start: literal.arrow.end, end: links[index].end }),
      ...(isWholeBody ? bare(shown, body) : []),
    ];
  });
}
