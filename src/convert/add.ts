// What `add` does to one file: it declares the operator where needed, and converts the calls.
import { placeAnnotations } from "../document/annotations.ts";
import type { Document } from "../document/document.ts";
import { usesOf } from "../document/targets.ts";
import type { Judge } from "../rescript/programs/judge.ts";
import type { DeclaredOperator } from "../scope/operator.ts";
import { offsetBefore } from "../text/edits.ts";
import { touches } from "../text/lines.ts";
import { quote } from "../text/problem.ts";
import { mentionsOf } from "./candidates.ts";
import { capturedUse, statementSeparators } from "./conflicts.ts";
import { meansTheSame, type Declaration } from "./declaration.ts";
import { addOperators, type Conversion } from "./judged.ts";

/** The offsets in a result are those of the file as the user wrote it. */
export type Addition =
  | ({ kind: "converted" } & Conversion)
  /** With `hasErrors`, the caller should first check whether the file was already broken. */
  | { kind: "skipped"; at: number; why: string; hasErrors?: boolean };

export async function addDeclaration(
  judge: Judge,
  original: Document,
  { text, operator }: Declaration,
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
    ...(await addOperators(judge, original, declared)),
  });
  const first = mentions.find(({ start }) => !declared.some(({ scope }) => touches(scope, start)));
  if (!first) return withoutNewAnnotation();

  const placed = placeAnnotations(original, [text], first.start);
  const index = declared.filter(({ scope }) => scope.start <= placed.start).length;
  const addedIn = (one: Document): DeclaredOperator[] => namesakesIn(one).slice(index, index + 1);
  const annotated = original.edited([placed]);
  const separators = statementSeparators(annotated, addedIn(annotated));
  const before = annotated.edited(separators);
  const inOriginal = (at: number): number => offsetBefore([placed], offsetBefore(separators, at));

  const [captured, fault] = [capturedUse(before, addedIn(before)), before.problems.at(0)];
  const obstacle = captured?.link ?? fault;
  if (obstacle) {
    const why = captured
      ? `${quote(symbol)} has another meaning here.`
      : `With the annotation: ${fault?.message}`;
    return { kind: "skipped", at: inOriginal(obstacle.start), why, hasErrors: fault !== undefined };
  }
  const { document, count, kept } = await addOperators(judge, before, namesakesIn(before));
  // If every call outside the old annotations' scopes had to stay, the new one would be unused.
  if (declared.length > 0 && usesOf(document, addedIn(document)[0]).length === 0)
    return withoutNewAnnotation();
  const moved = kept.map(({ start, reason }) => ({ start: inOriginal(start), reason }));
  return { kind: "converted", document, count, kept: moved };
}
