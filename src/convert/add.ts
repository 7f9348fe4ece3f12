// What `add` does to one file: it declares the operator where needed, and converts the calls.
import { placeAnnotations } from "../document/annotations.ts";
import type { Document } from "../document/document.ts";
import { hasSameTwin, levelDependingOn } from "../document/meaning.ts";
import { usesOf } from "../document/targets.ts";
import type { Judge } from "../rescript/programs/judge.ts";
import type { DeclaredOperator } from "../scope/operator.ts";
import { offsetsBefore } from "../text/edits.ts";
import { touches } from "../text/lines.ts";
import { quote } from "../text/problem.ts";
import { mentionsOf } from "./candidates.ts";
import { capturedUse, statementSeparators } from "./conflicts.ts";
import { meansTheSame, type Declaration } from "./declaration.ts";
import { addOperators, pairOf, type Conversion, type Demand } from "./judged.ts";

/** The offsets in a result are those of the file as the user wrote it. */
export type Addition = ({ kind: "converted" } & Conversion) | ({ kind: "skipped" } & Obstacle);

interface Obstacle {
  at: number;
  why: string;
  /** If set, the caller should first check whether the file was already broken. */
  hasErrors?: boolean;
}

export async function addDeclaration(
  judge: Judge,
  original: Document,
  { text, operator }: Declaration,
  isAcceptable?: Demand,
): Promise<Addition> {
  const { symbol, annotation } = operator;
  const mentions = mentionsOf(original.withinLimits(), [operator]);
  if (mentions.length === 0) return { kind: "converted", document: original, count: 0, kept: [] };
  const namesakesIn = ({ operators }: Document): DeclaredOperator[] =>
    operators.filter((other) => other.symbol === symbol);
  const declared = namesakesIn(original);
  const rival = declared.find((other) => !meansTheSame(other.annotation, annotation));
  if (rival) {
    const why = `${quote(symbol)} is declared here with another function or other options.`;
    return { kind: "skipped", at: rival.annotation.start, why };
  }
  const withoutNewAnnotation = async (): Promise<Addition> => ({
    kind: "converted",
    ...(await addOperators(judge, original, declared, isAcceptable)),
  });
  const first = mentions.find(({ start }) => !declared.some(({ scope }) => touches(scope, start)));
  if (!first) return withoutNewAnnotation();

  const placed = placeAnnotations(original, [text], first.start);
  const index = declared.filter(({ scope }) => scope.start <= placed.start).length;
  const addedIn = (one: Document): DeclaredOperator[] => namesakesIn(one).slice(index, index + 1);
  const annotated = original.edited([placed]);
  const separators = statementSeparators(annotated, addedIn(annotated));
  const before = annotated.edited(separators);
  const [unplaced, unseparated] = [[placed], separators].map(offsetsBefore);
  const inOriginal = (at: number): number => unplaced(unseparated(at));

  const obstacle = await obstacleTo(judge, original, before, addedIn(before));
  if (obstacle) return { kind: "skipped", ...obstacle, at: inOriginal(obstacle.at) };

  const { document, count, kept } = await addOperators(
    judge,
    before,
    namesakesIn(before),
    isAcceptable,
  );
  // If every call outside the old annotations' scopes had to stay, the new one would be unused.
  if (declared.length > 0 && usesOf(document, addedIn(document)[0]).length === 0)
    return withoutNewAnnotation();
  const moved = kept.map(({ start, reason }) => ({ start: inOriginal(start), reason }));
  return { kind: "converted", document, count, kept: moved };
}

/** Why the annotations of `added` cannot go into `original`, which gave `annotated`. */
async function obstacleTo(
  judge: Judge,
  original: Document,
  annotated: Document,
  added: DeclaredOperator[],
): Promise<Obstacle | undefined> {
  const [captured, fault] = [capturedUse(annotated, added), annotated.problems.at(0)];
  const hasErrors = fault !== undefined;
  if (captured) {
    const why = `${quote(captured.operator.symbol)} has another meaning here.`;
    return { at: captured.link.start, why, hasErrors };
  }
  const dependent = levelDependingOn(annotated, added);
  if (dependent) {
    const why = `The annotation would change how ${quote(dependent.operator.symbol)} groups, whose level is measured from ${quote(dependent.anchor.value)}.`;
    return { at: dependent.anchor.start, why };
  }
  if (fault) return { at: fault.start, why: `With the annotation: ${fault.message}`, hasErrors };

  // The conversion is judged against `annotated`, so that must be the user's own program.
  if (
    hasSameTwin(original, annotated) ||
    (await judge.isSameButForPipes(pairOf(original, annotated)))
  )
    return undefined;
  const [place] = await judge.differences(pairOf(annotated, original), false);
  const at = place ? annotated.twin.sourceRange(place).start : 0;
  return {
    at,
    why: "With the annotation, the compiler would read this differently.",
    hasErrors: true,
  };
}
