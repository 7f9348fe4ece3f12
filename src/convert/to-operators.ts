// Which calls read at least as well with an operator, and the text with them. The formatter tidies it.
import { afterEdits, layOut, type Outline } from "../rewrite/outline.ts";
import { needsParentheses, type OperatorNode } from "../rewrite/trees.ts";
import {
  isConstructor,
  isDeclared,
  type DeclaredOperator,
  type Operator,
} from "../scope/operator.ts";
import { isCompound } from "../syntax/operands.ts";
import { isPipe, leadsLine } from "../syntax/operators.ts";
import { startOfCodeAfter } from "../syntax/reflow.ts";
import { applyEdits, insertion, offsetsAfter, replacement } from "../text/edits.ts";
import type { Span } from "../text/lines.ts";
import {
  findCandidates,
  mentionsOf,
  operatorEdits,
  type Candidate,
  type Parentheses,
} from "./candidates.ts";
import { withoutNeedless } from "./parentheses.ts";

/** Why a call stays as it is. */
export type Reason = "needs-parentheses" | "not-plain" | "unsafe";

export interface Left extends Span {
  reason: Reason;
}

export function chooseCalls(
  outline: Outline,
  operators: DeclaredOperator[],
): { chosen: Candidate[]; left: Left[] } {
  const { source } = outline;
  const mentions = mentionsOf(outline);
  const candidates = findCandidates(outline, mentions)
    .filter(({ operator }) => operators.includes(operator))
    .filter(({ call }, index, all) => call.start !== all[index - 1]?.call.start);
  const chosen = new Set<Candidate>();
  // By offset, the operators that stand or will stand in pipelines.
  const steps = new Map(
    outline.chains
      .flatMap(({ links }) => links.filter(({ operator }) => leadsLine(operator)))
      .map(({ start, operator }) => [start, operator]),
  );
  // From the last, since a pipe that becomes an operator may no longer need parentheses before it.
  for (const candidate of candidates.toSorted((a, b) => b.end - a.end)) {
    if (readsWorse(outline, candidate, steps)) continue;
    chosen.add(candidate);
    if (candidate.pipe) steps.set(candidate.pipe.start, candidate.operator);
  }
  const byStart = new Map(candidates.map((candidate) => [candidate.call.start, candidate]));
  const left = mentions.flatMap(({ call, operands }): Left[] => {
    const candidate = byStart.get(call.start);
    if (candidate)
      return chosen.has(candidate) ? [] : [{ ...call.name, reason: "needs-parentheses" }];
    const isOurs = operators.some(
      ({ annotation }) => annotation.target.value === source.slice(call.name.start, call.name.end),
    );
    return isOurs && operands.length > 0 ? [{ ...call.name, reason: "not-plain" }] : [];
  });
  return { chosen: candidates.filter((candidate) => chosen.has(candidate)), left };
}

function readsWorse(
  outline: Outline,
  { end, operator, call, pipe, operands }: Candidate,
  steps: Map<number, Operator>,
): boolean {
  const { source, uses } = outline;
  const { form } = operator.annotation;
  if (call.isPattern) return false;
  // The end of a longer pipeline would have to go in parentheses.
  if (form !== "infix" && pipe && isCompound(outline, operands[0])) return true;
  if (form === "constant" || form === "postfix") return false;
  const next = startOfCodeAfter(outline, end);
  const isOnLine = !source.slice(end, next).includes("\n");
  const isApplied = source[next] === "." || (isOnLine && /[([`]/.test(source[next] ?? ""));
  const following = uses.find(({ link }) => link.start === next);
  if (following ? following.operator.annotation.form === "postfix" : isApplied) return true;
  const step = steps.get(next);
  if (form !== "infix" || !step || !(pipe || isPipe(step))) return false;
  const leansLeft = [operator, step].every(({ associativity }) => associativity === "left");
  return operator.level.rank < step.level.rank || (operator.level === step.level && !leansLeft);
}

export function withOperators(outline: Outline, candidates: Candidate[]): Outline {
  const patterns = new Map(
    candidates.filter(({ call }) => call.isPattern).map((one) => [one.start, one]),
  );
  const written = candidates
    .toSorted((a, b) => a.start - b.start || b.end - a.end)
    .map((candidate) =>
      operatorEdits(outline, candidate, parenthesesFor(outline, candidate, patterns)),
    );
  const edits = written.flat();
  const moved = offsetsAfter(edits);
  const gaps = written.flatMap((own) =>
    own.length === 3
      ? [{ start: moved(own[1].end) - own[1].text.length, end: moved(own[1].end) }]
      : [],
  );
  return withoutNeedless(layOut(applyEdits(outline.source, edits)), gaps, isWanted);
}

/** In an expression, more than are needed. A pattern keeps those that it gets. */
function parenthesesFor(
  outline: Outline,
  candidate: Candidate,
  patterns: Map<number, Candidate>,
): Parentheses {
  const { call, operator, operands, start, end } = candidate;
  const { form } = operator.annotation;
  if (!call.isPattern) return { whole: form === "infix", operands: operands.map(() => true) };
  const isChain = ({ start, end }: Span): boolean =>
    outline.uses.some((use) => use.start === start && use.end === end);
  const side = operator.associativity === "left" ? 0 : operator.associativity === "right" ? 1 : -1;
  return {
    whole: form === "infix" && outline.uses.some((use) => use.start === start || use.end === end),
    operands: operands.map((operand, index) => {
      const inner = patterns.get(operand.start);
      if (inner?.end === operand.end && inner.operator.annotation.form === "infix")
        return inner.operator !== operator || index !== side;
      let outside = outline.source.slice(operand.start, operand.end);
      for (let last; last !== outside;)
        [last, outside] = [outside, outside.replace(/[([{][^()[\]{}]*[)\]}]/g, "")];
      return isChain(operand) || /\||\b(as|exception|lazy)\s/.test(outside);
    }),
  };
}

/** Every reader knows where `->` and `:=` stand, but not where a level of ours lies among the others. */
function isWanted(node: OperatorNode): boolean {
  const pair = [node.link.operator, node.parent!.link.operator];
  const isBuiltIn = (operator: Operator): boolean =>
    !isDeclared(operator) && !["->", ":="].includes(operator.symbol);
  const hasOwnLevel = ({ annotation, symbol, model }: Operator): boolean =>
    annotation !== undefined && annotation.placement?.relation !== "sameAs" && symbol !== model;
  return needsParentheses(node) || (pair.some(isBuiltIn) && pair.some(hasOwnLevel));
}

/** `a->C(b)` means `C(a, b)` to its author, though the compiler refuses it. This is what it is held to. */
export function asMeant(outline: Outline, candidates: Candidate[]): Outline {
  const edits = candidates.toReversed().flatMap(({ pipe, call, start, operator }) => {
    if (!pipe || call.arguments.length === 0 || !isConstructor(operator)) return [];
    return [
      insertion(start, `${operator.annotation.target.value}(`),
      replacement({ start: pipe.start, end: call.arguments[0].start }, ", "),
    ];
  });
  return afterEdits(outline, edits);
}
