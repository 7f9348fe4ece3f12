// Puts the annotations into a file that its calls need in order to become operators.
import { placeLacking } from "../document/annotations.ts";
import type { Document } from "../document/document.ts";
import { groupingOf, levelDependingOn } from "../document/meaning.ts";
import { scopeKeyOf, type DeclaredOperator } from "../scope/operator.ts";
import { groupBy, remembered } from "../text/collections.ts";
import { offsetsBefore, type Edit } from "../text/edits.ts";
import { contains, touches, type Span } from "../text/lines.ts";
import { quote } from "../text/problem.ts";
import { mentionsOf } from "./candidates.ts";
import { capturedUse, statementSeparators } from "./conflicts.ts";
import { meansTheSame, type Declaration } from "./declaration.ts";

/** Why an operator cannot go into a file. The offset is that of the file as the user wrote it. */
export interface Obstacle {
  at: number;
  why: string;
  /** If set, the caller should first check whether the file was already broken. */
  hasErrors?: boolean;
}

interface Placement {
  /** The file with the new annotations, and with any `;` that they make necessary. */
  annotated: Document;
  /** The edit that puts the annotations in. */
  placed?: Edit;
  added: DeclaredOperator[];
  inOriginal: (offset: number) => number;
}

export interface Plan extends Placement {
  /** The operators in `annotated`, old and new, whose calls are to be converted. */
  operators: DeclaredOperator[];
  obstacles: Obstacle[];
}

/** Of several declarations for one symbol, a file gets the one whose function it names most. */
export function planFor(original: Document, declarations: Declaration[]): Plan {
  const obstacles: Obstacle[] = [];
  const mentions = remembered(({ operator }: Declaration) => mentionsOf(original, [operator]));
  const named = declarations.filter(
    (one) =>
      original.source.includes(one.operator.annotation.target.value) && mentions(one).length > 0,
  );
  const chosen = [...groupBy(named, ({ operator }) => scopeKeyOf(operator))].flatMap(
    ([key, all]) => {
      const { symbol } = all[0].operator;
      const declared = original.operators.filter((other) => scopeKeyOf(other) === key);
      const rivalOf = ({ operator }: Declaration): DeclaredOperator | undefined =>
        declared.find((other) => !meansTheSame(other.annotation, operator.annotation));
      const [best] = all
        .filter((one) => !rivalOf(one))
        .toSorted((a, b) => mentions(b).length - mentions(a).length);
      const why = `${quote(symbol)} is declared here with another function or other options.`;
      if (!best) obstacles.push({ at: rivalOf(all[0])!.annotation.start, why });
      return best ? [best] : [];
    },
  );

  let accepted = chosen;
  let placement = place(original, chosen, mentions);
  if (obstacleTo(placement, chosen)) {
    accepted = [];
    for (const one of chosen) {
      const tried = [...accepted, one];
      const obstacle = obstacleTo(place(original, tried, mentions), tried);
      if (obstacle) obstacles.push(obstacle);
      else accepted = tried;
    }
    placement = place(original, accepted, mentions);
  }
  const operators = placement.annotated.operators.filter(({ symbol, annotation }) =>
    accepted.some(
      ({ operator }) => operator.symbol === symbol && meansTheSame(operator.annotation, annotation),
    ),
  );
  return { ...placement, operators, obstacles };
}

function place(
  original: Document,
  declarations: Declaration[],
  mentions: (declaration: Declaration) => Span[],
): Placement {
  const firstUses = declarations.map((one) => {
    const declared = original.operators.filter(
      (other) => scopeKeyOf(other) === scopeKeyOf(one.operator),
    );
    return mentions(one).find(({ start }) => !declared.some(({ scope }) => touches(scope, start)))
      ?.start;
  });
  const needed = declarations.filter((_, index) => firstUses[index] !== undefined);
  if (needed.length === 0)
    return { annotated: original, added: [], inOriginal: (offset) => offset };

  // An anchor that is itself being added takes the function that was chosen for this file.
  const own = new Map(
    declarations.map(({ operator, statements }) => [operator.symbol, statements.at(-1)!]),
  );
  const statements = needed.flatMap((one) =>
    one.statements.map((step) =>
      step === one.statements.at(-1) ? step : (own.get(step.symbol) ?? step),
    ),
  );
  const first = Math.min(...firstUses.filter((start) => start !== undefined));
  const placed = placeLacking(original, statements, first);
  const withAnnotations = original.edited([placed]);
  const isNew = ({ annotation }: DeclaredOperator): boolean =>
    contains({ start: placed.start, end: placed.start + placed.text.length }, annotation);
  const indexes = withAnnotations.operators.flatMap((one, index) => (isNew(one) ? index : []));
  const addedIn = ({ operators }: Document): DeclaredOperator[] =>
    indexes.map((index) => operators[index]);
  const separators = statementSeparators(withAnnotations, addedIn(withAnnotations));
  const annotated = withAnnotations.edited(separators);
  const [unplaced, unseparated] = [[placed], separators].map(offsetsBefore);
  return {
    annotated,
    placed,
    added: addedIn(annotated),
    inOriginal: (at) => unplaced(unseparated(at)),
  };
}

function obstacleTo(
  { annotated, added, inOriginal }: Placement,
  declarations: Declaration[],
): Obstacle | undefined {
  if (added.length === 0) return undefined;
  const [captured, fault] = [capturedUse(annotated, added), annotated.problems.at(0)];
  const hasErrors = fault !== undefined;
  if (captured) {
    const why = `${quote(captured.operator.symbol)} has another meaning here.`;
    return { at: inOriginal(captured.link.start), why, hasErrors };
  }
  const dependent = levelDependingOn(annotated, added);
  if (dependent) {
    const why = `The annotation would change how ${quote(dependent.operator.symbol)} groups, whose level is measured from ${quote(dependent.anchor.value)}.`;
    return { at: inOriginal(dependent.anchor.start), why };
  }
  if (fault)
    return { at: inOriginal(fault.start), why: `With the annotation: ${fault.message}`, hasErrors };
  const astray = added.find((one) =>
    declarations.some(
      ({ statements, operator }) =>
        statements.length > 1 &&
        operator.symbol === one.symbol &&
        groupingOf(operator) !== groupingOf(one),
    ),
  );
  if (!astray?.anchor?.annotation) return undefined;
  const why = `${quote(astray.symbol)} is measured from ${quote(astray.anchor.symbol)}, which has another level here.`;
  return { at: inOriginal(astray.anchor.annotation.start), why };
}
