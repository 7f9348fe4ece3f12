// The editor's two conversions, "Use ⊕" and "Replace with a call". Each changes one call or use.
import type { Offers } from "../document/declare.ts";
import { Document } from "../document/document.ts";
import { hasSameTwin } from "../document/sameness.ts";
import { misleadingRunOns } from "../document/run-ons.ts";
import { strayStepsOf } from "../document/stray-steps.ts";
import { operandsOf, type Use } from "../parser/records.ts";
import { callEdits } from "../rewrite/calls.ts";
import { applyEdits, bracketsOf, insertion, offsetsAfter, removal } from "../text/edits.ts";
import type { Edit } from "../text/edits.ts";
import { isSameSpan, keyOf, touches, type Span } from "../text/lines.ts";
import type { Fix } from "../text/problem.ts";
import { findCandidates, operatorEdits, switchCandidates } from "./candidates.ts";
import type { Candidate, IsMeant, Parentheses } from "./candidates.ts";
import { initialParentheses, isWantedPair } from "./parentheses.ts";
import { planFor } from "./plan.ts";
import { changingKind } from "./stopping.ts";

/** `offers` gives the operators of other files. It is called only with the cursor on a call. */
export function conversionsAt(
  document: Document,
  offset: number,
  offers: Offers = () => [],
): Fix[] {
  if (document.problems.length > 0) return [];
  const own = conversionsInScope(document, offset);
  const { calls, names, switches } = document.layout;
  const keywords = [...switches.keys()].map((start) => ({ start, end: start + "switch".length }));
  const isOnCall = [...calls.values(), ...names, ...keywords].some((call) => touches(call, offset));
  if (own.length > 0 || !isOnCall || document.parseErrors.length > 0) return own;
  return offers(() => true)
    .flatMap((offer) => offer.forCallsIn(document))
    .flatMap((statement) => {
      const {
        annotated,
        edits: [placed, ...separators],
        isMeant,
      } = planFor(document, [statement]);
      // Only the compiler could judge a file that needs more than the annotation.
      if (
        !placed ||
        separators.length > 0 ||
        !hasSameTwin(document, annotated) ||
        placed.start > offset
      )
        return [];
      const shift = placed.text.length;
      return conversionsInScope(annotated, offset + shift, isMeant).map(({ title, edits }) => ({
        title,
        edits: [
          placed,
          ...edits.map((edit) => ({ ...edit, start: edit.start - shift, end: edit.end - shift })),
        ],
      }));
    });
}

function conversionsInScope(document: Document, offset: number, isMeant?: IsMeant): Fix[] {
  if (document.operators.length === 0) return [];
  const use = document.uses.find(({ link }) => touches(link, offset));
  if (use) {
    const what =
      use.operator.annotation.form === "constant" ? "its name" : use.stop ? "a switch" : "a call";
    const edits = asCall(document, use);
    return edits ? [{ title: `Replace with ${what}`, edits }] : [];
  }

  // Inside a callback's body, the cursor is no longer on the call.
  const isOn = ({ call, operator }: Candidate): boolean =>
    touches(call, offset) &&
    (isMeant?.(operator.annotation.target.value, call.start) ?? true) &&
    !call.arguments.some((argument) => {
      const body = document.layout.functionAt(argument)?.body;
      return body && touches(body, offset);
    });
  const here = [...findCandidates(document), ...switchCandidates(document)].filter(isOn);
  const innermost = Math.max(...here.map(({ call }) => call.start));
  return here
    .filter(({ call }) => call.start === innermost)
    .flatMap((candidate) => {
      const isSameKind = changingKind(document, [candidate]).size === 0;
      const edits = isSameKind && asOperator(document, candidate);
      return edits ? [{ title: `Use ${candidate.operator.symbol}`, edits }] : [];
    });
}

/** Starts as `add` does, then drops each pair of parentheses that is neither wanted nor needed. */
export function asOperator(document: Document, candidate: Candidate): Edit[] | undefined {
  let choice = initialParentheses(document, candidate);
  let best = written(document, candidate, choice);
  if (!best) return undefined;
  const { after, use } = best;
  const isWanted = (pair: Span | undefined): boolean =>
    pair !== undefined && isWantedPair(after, pair, candidate.operator);
  const misleads = (one: Document): number =>
    misleadingRunOns(one).length + strayStepsOf(one).length;
  const tryWith = (fewer: Parentheses): void => {
    const result = written(document, candidate, fewer);
    if (result && misleads(result.after) <= misleads(after)) [choice, best] = [fewer, result];
  };
  if (!use.isPattern && !isWanted(after.layout.groupAround(use)))
    tryWith({ ...choice, whole: false });
  for (const [index, operand] of operandsOf(use).entries())
    if (!isWanted(operand)) tryWith({ ...choice, operands: choice.operands.with(index, false) });
  return best.edits;
}

/** Converts the call and reparses. Undefined unless the one new use has exactly its operands. */
function written(
  document: Document,
  candidate: Candidate,
  parentheses: Parentheses,
): { edits: Edit[]; after: Document; use: Use } | undefined {
  const edits = operatorEdits(document, candidate, parentheses);
  const moved = offsetsAfter(edits);
  const wanted = candidate.operands.map(({ start, end }, index) => {
    const more = Number(parentheses.operands[index]);
    return keyOf({ start: moved(start) - more, end: moved(start) + end - start + more });
  });
  const after = new Document(applyEdits(document.source, edits));
  const use = after.uses.find(
    (one) =>
      one.operator.symbol === candidate.operator.symbol &&
      operandsOf(one).map(keyOf).join() === wanted.join(),
  );
  const isExact = after.problems.length === 0 && after.uses.length === document.uses.length + 1;
  return use && isExact ? { edits, after, use } : undefined;
}

/** Undefined where the function's name would be read as something else, such as a symbol. */
function asCall(document: Document, use: Use): Edit[] | undefined {
  // With `stopAt`, a call in its right operand would make a `switch` of the first `??` in `a ?? b ?? 0`.
  const around = document.uses.filter(
    (one) =>
      one.operator === use.operator &&
      !one.stop &&
      one.rightStart <= use.start &&
      use.end <= one.end,
  );
  const hasStop = use.operator.annotation.options.stopAt !== undefined;
  return asCalls(document, [use]) ?? (hasStop ? asCalls(document, [use, ...around]) : undefined);
}

/** The first of `going` is the use at the cursor, and any others hold it. */
function asCalls(document: Document, going: Use[]): Edit[] | undefined {
  const [use] = going;
  const call = callEdits(document, going);
  const read = (edits: Edit[]): Document => new Document(applyEdits(document.source, edits));
  // A space keeps the name apart from a symbol that ends like a word, such as the prefix `Δt`.
  const exact = [call, [insertion(use.start, " "), ...call]].find((edits) =>
    hasSameTwin(document, read(edits)),
  );
  if (!exact) return undefined;
  const tidy = [...exact, ...needlessParentheses(document, use).map(removal)];
  const { uses, problems } = read(tidy);
  return problems.length === 0 && uses.length === document.uses.length - going.length
    ? tidy
    : exact;
}

function needlessParentheses(document: Document, use: Use): Span[] {
  const { source, layout } = document;
  const operands = operandsOf(use).filter(
    (operand) => layout.isGroup(operand) && !source.startsWith("/**", operand.start + 1),
  );
  const around = layout.groupAround(use);
  // Parentheses around the use go if they are an operand or a whole expression. Elsewhere, as in
  // JSX, the call needs them too.
  const isOperand = document.chains.some((chain) =>
    chain.operands.some((operand) => around && isSameSpan(operand, around)),
  );
  const needless =
    around && (around.isWhole || (isOperand && !use.stop)) ? [...operands, around] : operands;
  // A pair that touches a word stays, since its content would run into that word.
  const isFree = ({ start, end }: Span): boolean =>
    !/\w/.test((source[start - 1] ?? "") + (source[end] ?? ""));
  return needless.filter(isFree).flatMap(bracketsOf);
}
