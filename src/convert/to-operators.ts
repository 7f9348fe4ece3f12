// Chooses the calls that read at least as well with an operator, and converts them.
import type { Document } from "../document/document.ts";
import { isCompound } from "../document/operands.ts";
import { leadsLine } from "../document/trees.ts";
import { hasLeft, isConstructor, isPipe } from "../scope/operator.ts";
import type { DeclaredOperator, Form, Operator } from "../scope/operator.ts";
import { insertion, offsetsAfter, replacement, type Edit } from "../text/edits.ts";
import type { Span } from "../text/lines.ts";
import { findCandidates, mentionsOf, operatorEdits, type Candidate } from "./candidates.ts";
import { initialParentheses, wantsParentheses, withoutNeedless } from "./parentheses.ts";

/** Why a call stays as it is. */
export type Reason = "needs-parentheses" | "needs-semicolon" | "not-plain" | "unsafe";

export interface KeptCall {
  start: number;
  reason: Reason;
}

/** `isMeant` tells a call of an operator's function from one of another function of that name. */
export function chooseCalls(
  document: Document,
  operators: DeclaredOperator[],
  isMeant: (name: Span) => boolean = () => true,
): { chosen: Candidate[]; kept: KeptCall[] } {
  const mentions = mentionsOf(document).filter(({ call }) => isMeant(call.name));
  const candidates = findCandidates(document, mentions)
    .filter(({ operator }) => operators.includes(operator))
    .filter(({ call }, index, all) => call.start !== all[index - 1]?.call.start);
  const chosen = new Set<Candidate>();
  // The pipes, and the operators that are laid out like pipes, by their offsets.
  const pipeLike = new Map(
    document.chains
      .flatMap(({ links }) => links.filter(({ operator }) => leadsLine(operator)))
      .map(({ start, operator }) => [start, operator]),
  );
  const forms = new Map(
    document.uses.map(({ link, operator }) => [link.start, operator.annotation.form]),
  );
  // Go backwards, because whether a call needs parentheses depends on the operator after it.
  for (const candidate of candidates.toSorted((a, b) => b.end - a.end)) {
    if (needsSemicolon(document, candidate) || readsWorse(document, candidate, pipeLike, forms))
      continue;
    chosen.add(candidate);
    if (candidate.pipe) pipeLike.set(candidate.pipe.start, candidate.operator);
  }
  const byStart = new Map(candidates.map((candidate) => [candidate.call.start, candidate]));
  const targets = new Set(operators.map(({ annotation }) => annotation.target.value));
  const kept = mentions.flatMap(({ call: { start, name }, operands }): KeptCall[] => {
    const candidate = byStart.get(start);
    if (candidate && chosen.has(candidate)) return [];
    if (candidate)
      return [
        {
          start,
          reason: needsSemicolon(document, candidate) ? "needs-semicolon" : "needs-parentheses",
        },
      ];
    const isCalled = targets.has(document.textOf(name)) && operands.length > 0;
    return isCalled ? [{ start, reason: "not-plain" }] : [];
  });
  return { chosen: candidates.filter((candidate) => chosen.has(candidate)), kept };
}

/** After another statement, the first `/` of `/a/ =~ s` would divide. */
const needsSemicolon = ({ layout }: Document, { start, operator, operands }: Candidate): boolean =>
  layout.statements.has(start) &&
  layout.afterOperands.has(start) &&
  hasLeft(operator.annotation.form) &&
  layout.regexes.has(operands[0].start);

function readsWorse(
  document: Document,
  { end, operator, call, pipe, operands }: Candidate,
  pipeLike: Map<number, Operator>,
  /** The form of each declared symbol, by its offset. */
  forms: Map<number, Form>,
): boolean {
  const { source } = document;
  const { form } = operator.annotation;
  if (call.isPattern) return false;
  // `a->f->sqrt` would become `√(a->f)`.
  if (form !== "infix" && pipe && isCompound(document, operands[0])) return true;
  if (form === "constant" || form === "postfix") return false;
  const next = document.startOfCodeAfter(end);
  const isOnLine = !source.slice(end, next).includes("\n");
  const isApplied = source[next] === "." || (isOnLine && /[([`]/.test(source[next] ?? ""));
  if (forms.has(next) ? forms.get(next) === "postfix" : isApplied) return true;
  const after = pipeLike.get(next);
  if (form !== "infix" || !after || !(pipe || isPipe(after))) return false;
  const leansLeft = [operator, after].every(({ associativity }) => associativity === "left");
  return operator.level.rank < after.level.rank || (operator.level === after.level && !leansLeft);
}

export function withOperators(document: Document, candidates: Candidate[]): Document {
  const patterns = new Map(
    candidates.filter(({ call }) => call.isPattern).map((one) => [one.start, one]),
  );
  const written = candidates
    .toSorted((a, b) => a.start - b.start || b.end - a.end)
    .map((candidate) =>
      operatorEdits(document, candidate, initialParentheses(document, candidate, patterns)),
    );
  const edits = written.flat();
  const moved = offsetsAfter(edits);
  const gaps = written.flatMap((own) =>
    own.length === 3
      ? [{ start: moved(own[1].end) - own[1].text.length, end: moved(own[1].end) }]
      : [],
  );
  return withoutNeedless(document.edited(edits), gaps, wantsParentheses);
}

/** Edits that turn `a->C(b)`, which the compiler refuses, into the `C(a, b)` that is meant. */
export function asMeant(candidates: Candidate[]): Edit[] {
  return candidates.toReversed().flatMap(({ pipe, call, start, operator }) => {
    if (!pipe || call.arguments.length === 0 || !isConstructor(operator)) return [];
    return [
      insertion(start, `${operator.annotation.target.value}(`),
      replacement({ start: pipe.start, end: call.arguments[0].start }, ", "),
    ];
  });
}
