// Works out which annotations a file needs, so that its calls can become operators.
import { declare, isObstacle, operatorBelow, type Obstacle } from "../document/declare.ts";
import type { Document } from "../document/document.ts";
import { stoppingSwitches } from "../document/switches.ts";
import { isRung } from "../document/targets.ts";
import { fixityOf } from "../scope/fixity.ts";
import { scopeKeyOf, type DeclaredOperator } from "../scope/operator.ts";
import { keyOf, type Statement } from "../scope/statement.ts";
import { groupBy, remembered } from "../text/collections.ts";
import { offsetsBefore, type Edit } from "../text/edits.ts";
import { touches, type Span } from "../text/lines.ts";
import { quote } from "../text/problem.ts";
import { mentionsOf, type IsMeant } from "./candidates.ts";

interface Placement {
  /** The file with the new annotations, and with any `;` that they make necessary. */
  annotated: Document;
  edits: Edit[];
}

export interface Plan extends Placement {
  added: DeclaredOperator[];
  /** The operators in `annotated`, old and new, whose calls are to be converted. */
  operators: DeclaredOperator[];
  /** For offsets in `annotated`. */
  isMeant: IsMeant;
  /** Their offsets are those of the file as the user wrote it. */
  obstacles: Obstacle[];
  inOriginal: (offset: number) => number;
}

/** Of several statements for one symbol, a file gets the one whose function it names most. */
export function planFor(original: Document, statements: Statement[]): Plan {
  const obstacles: Obstacle[] = [];
  const calls = remembered(({ target, isMeantAt }: Statement) =>
    (original.source.includes(target) ? mentionsOf(original, [target]) : []).filter(
      ({ call }) => isMeantAt?.(original, call.name.start) ?? true,
    ),
  );
  const switchesFor = remembered((stopAt?: string) => stoppingSwitches(original, { stopAt }));
  const mentions = remembered((statement: Statement): Span[] =>
    [
      ...calls(statement),
      ...switchesFor(statement.options.stopAt).filter(
        ({ start }) => statement.isMeantAt?.(original, start) ?? true,
      ),
    ].sort((a, b) => a.start - b.start),
  );
  const named = statements.filter((one) => mentions(one).length > 0);
  const chosen = [...groupBy(named, keyOf).values()].flatMap((all) => {
    const rivalOf = (statement: Statement): DeclaredOperator | undefined =>
      declarationsOf(original, statement).find((other) => !agrees(original, other, statement));
    // A `switch` fits any spelling, but must not bring in one that the file's calls do not have.
    const called = all.filter((one) => calls(one).length > 0);
    const [best] = (called.length > 0 ? called : all)
      .filter((one) => !rivalOf(one))
      .toSorted((a, b) => calls(b).length - calls(a).length);
    const why = `${quote(all[0].symbol)} is declared here with another function or other options.`;
    if (!best) obstacles.push({ at: all.map(rivalOf).find(Boolean)!.annotation.start, why });
    return best ? [best] : [];
  });

  let accepted = chosen;
  let placement = place(original, chosen, mentions);
  if (isObstacle(placement)) {
    [accepted, placement] = [[], { annotated: original, edits: [] }];
    for (const one of chosen) {
      const tried = place(original, [...accepted, one], mentions);
      if (isObstacle(tried)) obstacles.push(tried);
      else [accepted, placement] = [[...accepted, one], tried];
    }
  }
  const { annotated, edits } = placement;
  const inOriginal = offsetsBefore(edits);
  const isOld = ({ annotation }: DeclaredOperator): boolean =>
    inOriginal(annotation.name.end) - inOriginal(annotation.start) ===
    annotation.name.end - annotation.start;
  const isMeant: IsMeant = (target, offset) =>
    accepted.some(
      (one) => one.target === target && (one.isMeantAt?.(original, inOriginal(offset)) ?? true),
    );
  const operators = accepted.flatMap((one) => declarationsOf(annotated, one));
  return {
    ...placement,
    added: annotated.operators.filter((one) => !isOld(one)),
    operators,
    isMeant,
    obstacles,
    inOriginal,
  };
}

const declarationsOf = (document: Document, statement: Statement): DeclaredOperator[] =>
  document.operators.filter(
    (one, index) => scopeKeyOf(one) === keyOf(statement) && !isRung(document, index),
  );

/** Whether the file's own `operator` means what `statement` does, however its options are written. */
function agrees(document: Document, operator: DeclaredOperator, statement: Statement): boolean {
  const above = document.operators.filter(({ scope }) => touches(scope, operator.annotation.start));
  return (
    operator.annotation.target.value === statement.target &&
    fixityOf(operator) === fixityOf(statement.original ?? operatorBelow(above, [statement])) &&
    document.uses.every(
      (use) =>
        use.operator !== operator || (statement.isMeantAt?.(document, use.link.start) ?? true),
    )
  );
}

function place(
  original: Document,
  statements: Statement[],
  mentions: (statement: Statement) => Span[],
): Placement | Obstacle {
  const needs = statements.flatMap((statement) => {
    const declared = declarationsOf(original, statement);
    const first = mentions(statement).find(
      ({ start }) => !declared.some(({ scope }) => touches(scope, start)),
    );
    return first ? [{ statement, start: first.start }] : [];
  });
  if (needs.length === 0) return { annotated: original, edits: [] };
  const declaring = declare(
    original,
    needs.map(({ statement }) => statement),
    Math.min(...needs.map(({ start }) => start)),
  );
  if (isObstacle(declaring)) return declaring;
  const { edits } = declaring;
  const annotated = original.edited(edits);
  const [fault] = annotated.problems;
  return fault
    ? {
        at: offsetsBefore(edits)(fault.start),
        why: `With the annotation: ${fault.message}`,
        hasErrors: true,
      }
    : { annotated, edits };
}
