// The source as the compiler's printer must see it, which is without declared operators:
//
//   in a pipeline     a ⊕ b          a->m(b)
//                     (a ⊕ b)->f     [a->m(b)]->f, since the printer would drop parentheses
//   among built-ins   a ++ b ⊕ c     a ++ b ++ c
//
// The printer would move, join or drop the comments beside an operator, so it never sees them.
// The length of `m`, or an alias for a name nearby, keeps each line as wide as it really is.
import type { Document } from "../document/document.ts";
import { breaksLine, withInline } from "../document/gaps.ts";
import { codeInside, hasPrefix, isOpenEnded, isTernary } from "../document/operands.ts";
import { blankParentheses } from "../document/reflow.ts";
import { isAssignment, type OperatorNode } from "../document/trees.ts";
import { BRACKETS, kinds } from "../lexer/tokens.ts";
import { levelOf } from "../scope/levels.ts";
import { isDeclared, isPipe, isPipeLast, type Operator } from "../scope/operator.ts";
import { stringWidth } from "../system/width.ts";
import { applyEdits, insertion, replacement, type Edit } from "../text/edits.ts";
import { isSameSpan, matchAt, type Span } from "../text/lines.ts";
import { Aliases, FILLER, Padding, TOO_WIDE } from "./aliases.ts";
import { disguiseForms } from "./forms.ts";
import { isRun, type Joint, type Run } from "./runs.ts";

export interface Disguise {
  text: string;
  aliases: Aliases;
  /** Operators that get an extra operator and operand in front, to force a line break there. */
  doubled: Set<OperatorNode>;
  /** Operands shown as `[a]`, because the printer would drop the parentheses of `(a)`. A `term` had none. */
  bracketed: { node: OperatorNode; side: "before" | "after"; term?: Run }[];
}

/** The printer starts an argument that begins with one of these on the line of its call. */
const HUGGED = [...BRACKETS.keys(), "`"];

/** `misleading` are the offsets of the blocks that a `misleading-function` warning is about. */
export function disguise(document: Document, runs: Run[], misleading: number[]): Disguise {
  const { source } = document;
  const aliases = new Aliases(source);
  const padding = new Padding(document);
  const doubled = new Set<OperatorNode>();
  const bracketed: Disguise["bracketed"] = [];
  const edits: Edit[] = [];
  // Where several brackets close together, the inner must come first.
  const closers: Edit[] = [];
  const wrap = ({ start, end }: Span, opener: string, closer: string): void => {
    edits.push(insertion(start, opener));
    closers.push(insertion(end, closer));
  };
  /** The `m` of `->m(…)`, sized to keep the line's width. `width`: the symbol's, and any `()`. */
  const callName = ({ isBroken }: Run, { node, operand, step }: Joint, width: number): string => {
    const isHugged = step || HUGGED.some((opener) => source.startsWith(opener, operand.start));
    // An argument that does not fit is printed with an indent and a comma, which add to its width.
    if (isBroken && !isHugged) padding.add(width + " ".length - "  ,".length, node.leafAfter);
    const missing = isBroken && !isHugged ? 1 : width + (isBroken ? 1 : 2) - "->()".length;
    if (missing < 1 && !isBroken) padding.add(missing - 1, node.leafBefore, node.leafAfter);
    return FILLER.repeat(Math.max(1, missing));
  };

  // The printer drops braces that hold only a chain, and the warning about them would go too.
  for (const start of misleading) {
    const block = document.layout.braces.get(start);
    const inside = block && codeInside(document, block);
    if (inside && document.chains.some((chain) => isSameSpan(chain, inside)))
      wrap(inside, `${aliases.call(["", ""])}(`, ")");
  }
  for (const run of runs) {
    if (run.outer && !isInCall(run) && !isInBrackets(run)) wrap(run, "(", ")");
    // Wrap the run in a call where its disguise would be misread: `a["b"…` as a field, `(b): t` as
    // the start of a function, and a leading `module(M)` as a whole statement.
    const isKey =
      source[run.start] === '"' && source[document.endOfCodeBefore(run.start) - 1] === "[";
    const isTyped =
      !run.isPipeline && !run.top.isBranch && source[document.startOfCodeAfter(run.end)] === ":";
    const isModule =
      document.layout.statements.has(run.start) && matchAt(/module\b/y, source, run.start);
    if (!run.outer && (isKey || isTyped || isModule)) wrap(run, `${aliases.call(["", ""])}(`, ")");
    const protect = (operand: Span | Run, node: OperatorNode, side: "before" | "after"): void => {
      if (isRun(operand) ? !isInBrackets(operand) : !wouldRunOn(document, operand, node)) return;
      // The printer keeps parentheses around a function or a ternary. Other operands need `[…]`.
      if (!isRun(operand) && (document.layout.functionAt(operand) || isTernary(document, operand)))
        return wrap(operand, "(", ")");
      wrap(operand, "[(", ")]");
      const isTerm = isRun(operand) && operand.isFirstTerm;
      if (isTerm) padding.add(-"[]".length, operand);
      bracketed.push({ node, side, term: isTerm ? operand : undefined });
    };
    protect(run.first, run.joints[0].node, "before");
    if (run.hasParentheses && (!run.outer || (run.isPipeline && !run.outer.run.isPipeline)))
      padding.add("()".length, run);
    for (const joint of run.joints) {
      const { node, gap, operand } = joint;
      const { operator } = node.link;
      for (const comment of gap.comments) edits.push(replacement(comment, " "));
      if (node.parent)
        edits.push(...node.parentheses.flatMap((pair) => blankParentheses(source, pair)));

      const symbol = run.isPipeline ? "->" : substitute(document, run, joint);
      // The printer keeps a pipeline broken only if it has two pipes.
      const isDoubled = run.isPipeline
        ? run.isBroken && run.joints.length === 1
        : breaksLine(gap) &&
          operator.associativity !== "right" &&
          !(symbol === ":=" && isDeclared(operator));
      if (isDoubled) doubled.add(node);
      const extra = isDoubled ? `${symbol} ${run.isPipeline ? FILLER : TOO_WIDE}` : "";
      const space = run.isBroken ? "\n" : " ";
      edits.push(replacement(node.link, ` ${extra}${space}${symbol} `));

      const width = stringWidth(withInline(gap, operator.symbol).split("\n")[0]);
      if (!run.isPipeline || isPipe(operator)) {
        protect(operand, node, "after");
        padding.add(width - symbol.length, node.leafBefore, node.leafAfter);
        continue;
      }
      const name = callName(run, joint, width + (joint.isEnclosed ? 2 : 0));
      // An argument cannot begin with a doc comment, unless it is in parentheses.
      wrap({ start: node.link.end, end: operand.end }, `${name}((`, "))");
    }
  }

  const others = disguiseForms(document, aliases, padding);
  closers.push(...others.filter(({ text }) => text === ")"));
  edits.push(...others.filter(({ text }) => text !== ")"), ...padding.edits(aliases));
  const text = applyEdits(source, [...closers.reverse(), ...edits]);
  return { text, aliases, doubled, bracketed };
}

export const isInCall = ({ outer }: Run): boolean =>
  outer?.joint !== undefined && outer.run.isPipeline && !isPipe(outer.joint.node.link.operator);

export const isInBrackets = (run: Run): boolean =>
  run.isPipeline &&
  (run.hasParentheses || run.isFirstTerm) &&
  run.outer?.run.isPipeline === true &&
  !isInCall(run);

const wouldRunOn = (document: Document, operand: Span, { root }: OperatorNode): boolean =>
  isOpenEnded(document, operand) &&
  (document.layout.isGroup(operand) || hasPrefix(document, operand) || operand.end < root.end);

/** Whether the symbol is a built-in at its usual level, so that the printer can see it as it is. */
export const isFaithful = ({ symbol, level, model, associativity }: Operator): boolean =>
  level.isBuiltIn &&
  levelOf(symbol) === levelOf(model) &&
  (associativity === "right") === (levelOf(symbol) === 0 || symbol === "**");

/** Built-ins that every version has, and that the printer lays out with no special cases. */
const ORDINARY = ["||", "&&", "<", "+", "*"];

/** The printer drops the comments inside the left operand of these. */
const FORGETFUL = kinds("% << >> >>>");

/** The built-in that the printer sees in place of an operator, in a run that is not a pipeline. */
function substitute(
  { layout }: Document,
  { joints, start, end }: Run,
  { node, gap }: Joint,
): string {
  const { operator } = node.link;
  const losesComment =
    FORGETFUL.has(operator.symbol) && layout.commentsIn({ start, end }).length > 0;
  if (isPipeLast(operator)) return "<=";
  if (losesComment && isFaithful(operator)) return operator.symbol === "%" ? "*" : "+";
  // The printer would put parentheses between a doubled `==` and the real one, so use `<=`.
  const isEquality = /^[=!]=/.test(operator.symbol);
  if (!isDeclared(operator) || isFaithful(operator))
    return isEquality && breaksLine(gap) ? "<=" : operator.symbol;
  if (isAssignment(operator) && joints.length === 1) return ":=";
  const faithful = joints.find(
    ({ node: { link } }) => !isDeclared(link.operator) || isFaithful(link.operator),
  );
  const level = levelOf(operator.model);
  const ordinary = ORDINARY.find((symbol) => levelOf(symbol) >= level) ?? "*";
  return !faithful || levelOf(ordinary) === level
    ? ordinary
    : faithful.node.link.operator.symbol.replace("|>", "<=");
}
