// Chooses the calls that read at least as well with an operator, and converts them.
import type { Document } from "../document/document.ts";
import { isCompound } from "../document/operands.ts";
import { leadsLine } from "../document/trees.ts";
import { hasLeft, isConstructor, isPipe, stopOf } from "../scope/operator.ts";
import type { DeclaredOperator, Form, Operator } from "../scope/operator.ts";
import { switchAround, withFreeName } from "../scope/stop.ts";
import { insertion, offsetsAfter, replacement, type Edit } from "../text/edits.ts";
import { findCandidates, mentionsOf, operatorEdits, switchCandidates } from "./candidates.ts";
import type { Candidate, IsMeant } from "./candidates.ts";
import { initialParentheses, wantsParentheses, withoutNeedless } from "./parentheses.ts";
import { changingKind } from "./stopping.ts";

/** Why a call stays as it is. */
export type Reason =
  "always-runs" | "needs-parentheses" | "needs-semicolon" | "not-plain" | "unsafe";

export interface KeptCall {
  start: number;
  reason: Reason;
}

export function chooseCalls(
  document: Document,
  operators: DeclaredOperator[],
  isMeant: IsMeant = () => true,
): { chosen: Candidate[]; kept: KeptCall[] } {
  const mentions = mentionsOf(document).filter(({ call }) =>
    isMeant(document.textOf(call.name), call.start),
  );
  const switches = switchCandidates(document).filter(({ operator, start }) =>
    isMeant(operator.annotation.target.value, start),
  );
  const candidates = [...findCandidates(document, mentions), ...switches]
    .filter(({ operator }) => operators.includes(operator))
    .sort((a, b) => a.call.start - b.call.start)
    .filter(({ call }, index, all) => call.start !== all[index - 1]?.call.start);

  // A call that must stay may make the step before it stay too, so choose again without it.
  const barred = new Set<Candidate>();
  let chosen = readingWell(document, candidates);
  for (let more; (more = changingKind(document, [...chosen])).size > 0;) {
    for (const candidate of more) barred.add(candidate);
    chosen = readingWell(
      document,
      candidates.filter((candidate) => !barred.has(candidate)),
    );
  }

  const reasonFor = (candidate: Candidate): Reason => {
    if (barred.has(candidate)) return "always-runs";
    return needsSemicolon(document, candidate) ? "needs-semicolon" : "needs-parentheses";
  };
  const byStart = new Map(candidates.map((candidate) => [candidate.call.start, candidate]));
  const targets = new Set(operators.map(({ annotation }) => annotation.target.value));
  const kept = mentions.flatMap(({ call: { start, name }, operands }): KeptCall[] => {
    const candidate = byStart.get(start);
    if (candidate) return chosen.has(candidate) ? [] : [{ start, reason: reasonFor(candidate) }];
    const isCalled = targets.has(document.textOf(name)) && operands.length > 0;
    return isCalled ? [{ start, reason: "not-plain" }] : [];
  });
  return { chosen: candidates.filter((candidate) => chosen.has(candidate)), kept };
}

function readingWell(document: Document, candidates: Candidate[]): Set<Candidate> {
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
  return chosen;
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

/**
 * Edits that respell the candidates as the twin will, where the compiler's trees would differ although
 * the program does not. `a->C(b)`, which the compiler refuses, becomes the `C(a, b)` that is meant. A
 * `switch` gets the operator's name for its variable, its order of cases, and `_` for `None`.
 */
export function asMeant({ bindings }: Document, candidates: Candidate[]): Edit[] {
  return candidates
    .toReversed()
    .flatMap(({ pipe, call, start, end, operator, operands, cases }) => {
      if (cases) {
        const stop = withFreeName(stopOf(operator.annotation)!, bindings);
        const [, between, closing] = switchAround(stop);
        return [
          replacement({ start: operands[0].end, end: operands[1].start }, ` ${between} `),
          replacement({ start: operands[1].end, end }, closing),
        ];
      }
      if (!pipe || call.arguments.length === 0 || !isConstructor(operator)) return [];
      return [
        insertion(start, `${operator.annotation.target.value}(`),
        replacement({ start: pipe.start, end: call.arguments[0].start }, ", "),
      ];
    });
}
