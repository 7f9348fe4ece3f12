// Converts a whole file, and has the compiler confirm that the result is the same program.
import type { Document } from "../document/document.ts";
import { levelDependingOn } from "../document/sameness.ts";
import { inTextOrder } from "../document/targets.ts";
import type { Judge } from "../rescript/programs/judge.ts";
import type { Pair } from "../rescript/programs/parse-tree.ts";
import type { DeclaredOperator } from "../scope/operator.ts";
import { offsetsBefore, type Edit } from "../text/edits.ts";
import { contains, firstIndex, placeOf, type Lines, type Span } from "../text/lines.ts";
import { quote, unsafe } from "../text/problem.ts";
import type { Candidate } from "./candidates.ts";
import { withChange, withStop, type Change } from "./change.ts";
import { asMeant, withOperators, type KeptCall } from "./to-operators.ts";
import { withoutOperators } from "./to-plain.ts";

export interface Conversion {
  document: Document;
  /** The number of calls, `switch`es or uses that were converted. */
  count: number;
  /** How many of those were hand-written `switch`es. */
  switchCount?: number;
  /** The uses whose right operand no longer always runs, by their numbers in the order of the file. */
  stopped?: number[];
  /** The calls that were not converted, at their offsets before the conversion. */
  kept: KeptCall[];
}

/** A further test that a converted file must pass, such as that it can be formatted. */
export type Demand = (converted: Document) => Promise<boolean>;

export const pairOf = (before: Document, after: Document): Pair => ({
  path: before.path,
  before: before.twin.code,
  after: after.twin.code,
});

const keepsProgram = async (judge: Judge, before: Document, after: Document): Promise<boolean> =>
  after.problems.length === 0 && judge.isSameButForPipes(pairOf(before, after));

/**
 * Converts the `chosen` calls, apart from those that would change the program. The compiler's
 * trees usually show all of those at once. Any others are found by bisection, which is much slower.
 */
export async function convertCalls(
  judge: Judge,
  before: Document,
  { chosen, kept }: { chosen: Candidate[]; kept: KeptCall[] },
  isAcceptable?: Demand,
): Promise<Conversion> {
  let [document, taken]: [Document, Candidate[]] = [before, []];
  const keep = ({ call }: Candidate): void =>
    void kept.push({ start: call.start, reason: "unsafe" });

  /** Gives the sets of calls to try next. It is apart from `take`, whose recursion would keep every `after`. */
  const attempt = async (some: Candidate[]): Promise<Candidate[][]> => {
    const all = [...taken, ...some];
    const after = withOperators(before, all);
    const meant = asMeant(before, all);
    const isSame = await keepsProgram(judge, before.edited(meant), after);
    if (isSame && (!isAcceptable || (await isAcceptable(after)))) {
      [document, taken] = [after, all];
      return [];
    }
    // If the compiler refuses the file as it stands, no smaller conversion can pass either.
    const isHopeless = some === chosen && !(await judge.canExpand(before.path, before.twin.code));
    if (some.length === 1 || isHopeless) {
      some.forEach(keep);
      return [];
    }
    const places = isSame ? [] : await changedPlaces(judge, before, meant, after);
    const guilty = blamedFor(places, some);
    guilty.forEach(keep);
    if (guilty.size > 0) return [some.filter((one) => !guilty.has(one))];
    return [some.slice(0, some.length >> 1), some.slice(some.length >> 1)];
  };
  const take = async (some: Candidate[]): Promise<void> => {
    if (some.length > 0) for (const next of await attempt(some)) await take(next);
  };
  await take(chosen);
  const switchCount = taken.filter(({ cases }) => cases).length;
  kept.sort((a, b) => a.start - b.start);
  return { document, count: taken.length, switchCount, kept };
}

/** The expressions of `before` that the compiler reads differently in `after`. */
async function changedPlaces(
  judge: Judge,
  before: Document,
  meant: Edit[],
  after: Document,
): Promise<Span[]> {
  if (after.problems.length > 0) return [];
  const judged = before.edited(meant);
  const places = await judge.differences(pairOf(judged, after), true);
  const back = offsetsBefore(meant);
  return places
    .map((place) => judged.twin.sourceRange(place))
    .map(({ start, end }) => ({ start: back(start), end: back(end) }));
}

/**
 * The calls whose own name or pipe the compiler reads differently. Of nested calls, only the outermost
 * is blamed: the inner ones may have changed only because of it, so the next round tries them again.
 */
function blamedFor(places: Span[], candidates: Candidate[]): Set<Candidate> {
  const blamed = candidates.filter((candidate) => {
    const { call, pipe } = candidate;
    return [call.name, pipe ?? call.name].some((own) => {
      const place = places[firstIndex(places.length, (index) => places[index].end > own.start)];
      return place && contains(place, own) && contains(candidate, place);
    });
  });
  const outermost: Candidate[] = [];
  for (const candidate of blamed.toSorted((a, b) => a.start - b.start || b.end - a.end))
    if (candidate.end > (outermost.at(-1)?.end ?? -1)) outermost.push(candidate);
  return new Set(outermost);
}

/** A line for each call that was kept because of the compiler's verdict. */
export function unsafeNotes(path: string, lines: Lines, kept: KeptCall[]): string {
  const message = "This call stays, since the compiler would read the operator differently here.";
  return kept
    .filter(({ reason }) => reason === "unsafe")
    .map(({ start }) => `${placeOf(path, lines.position(start))}: ${message}\n`)
    .join("");
}

/** Turns uses into pipes, or failing that calls. Throws a Refusal if both change the program. */
export async function removeOperators(
  judge: Judge,
  before: Document,
  operators: DeclaredOperator[],
  asCalls = false,
): Promise<Conversion> {
  refuseIfLevelDepends(before, operators, "removed");
  const count = before.uses.filter(({ operator }) => operators.includes(operator)).length;
  for (const writesCalls of asCalls ? [true] : [false, true]) {
    const document = withoutOperators(before, operators, writesCalls);
    if (await keepsProgram(judge, before, document)) return { document, count, kept: [] };
  }
  const [{ symbol, annotation }] = operators;
  const message = `Removing ${quote(symbol)} would change the program, so the file is left as it is.`;
  throw unsafe(annotation, message, "Replace its uses one at a time, in the editor.");
}

/**
 * Gives operators another symbol or grouping, and throws a Refusal if that changes the program. A new
 * `stopAt` is meant to change it, so that is set first, and the compiler judges the rest.
 */
export async function changeOperators(
  judge: Judge,
  before: Document,
  operators: DeclaredOperator[],
  change: Change,
): Promise<Conversion> {
  const { stopAt, ...options } = change.options;
  if (stopAt) {
    const stopping = withStop(before, operators, stopAt);
    const isSwitch = (one: Document): boolean[] => inTextOrder(one.uses).map(({ stop }) => !!stop);
    const [was, is] = [before, stopping].map(isSwitch);
    const stopped = is.flatMap((now, index) => (now && !was[index] ? index : []));
    const same = operators.map((one) => stopping.operators[before.operators.indexOf(one)]);
    return { ...(await changeOperators(judge, stopping, same, { ...change, options })), stopped };
  }
  const document = withChange(before, operators, change);
  const count = before.uses.filter(({ operator }) => operators.includes(operator)).length;
  if (await keepsProgram(judge, before, document)) return { document, count, kept: [] };
  const [{ symbol, annotation }] = operators;
  const [place] =
    document.problems.length > 0 ? [] : await judge.differences(pairOf(before, document), false);
  const message = `Changing ${quote(symbol)} would change the program, so the file is left as it is.`;
  const hint = change.symbol
    ? `Choose another symbol: ${quote(change.symbol)} may already mean something here.`
    : "Put this use in parentheses, and try again.";
  throw unsafe(place ? before.twin.sourceRange(place) : annotation, message, hint);
}

/** Throws a Refusal if adding or removing `operators` changes how another operator groups. */
export function refuseIfLevelDepends(
  document: Document,
  operators: DeclaredOperator[],
  change: "added" | "removed",
): void {
  const { operator, anchor } = levelDependingOn(document, operators) ?? {};
  if (!operator || !anchor) return;
  throw unsafe(
    anchor,
    `${quote(anchor.value)} cannot be ${change}: the annotation of ${quote(operator.symbol)}, on line ` +
      `${document.lines.lineOf(operator.annotation.start) + 1}, names its level. The file is left as it is.`,
    `Name another operator in place of ${quote(anchor.value)} there.`,
  );
}
