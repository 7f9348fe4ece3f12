// Works out which annotations would pay in a set of files, by the very steps that `add` takes.
import type { Document } from "../document/document.ts";
import type { Statement } from "../scope/statement.ts";
import { groupBy } from "../text/collections.ts";
import type { Candidate } from "./candidates.ts";
import { drawbacksOf, type Drawback } from "./drawbacks.ts";
import { planFor } from "./plan.ts";
import { chooseCalls } from "./to-operators.ts";

export interface Suggestion {
  statement: Statement;
  /** The places that `add --from` converts, given all the suggestions at once, and that have no drawback. */
  better: Convertible[];
  /** The drawback of each other place that it converts. */
  worse: Drawback[];
  /** The number of calls that it leaves. */
  staying: number;
  /** The other functions or spellings that the symbol would fit, with roughly their calls. */
  others: { target: string; count: number }[];
}

export interface Convertible {
  document: Document;
  /** `document` with the annotations, to which `candidate` refers. */
  annotated: Document;
  candidate: Candidate;
  /** Where it starts in `document`. */
  original: number;
  drawback?: Drawback;
}

/** With fewer places that read better, an operator does not repay the effort of learning it. */
export const FEWEST_PLACES = 5;

/** An annotation that the list could have, and the annotations that it would give to each file. */
export interface Prospect {
  statement: Statement;
  /** Roughly how often its function is called. */
  count: number;
  forCallsIn: (document: Document) => Statement[];
}

export const totalOf = ({ better, worse, staying }: Suggestion): number =>
  better.length + worse.length + staying;

const pays = (one: Suggestion): boolean =>
  one.better.length >= FEWEST_PLACES && one.better.length > totalOf(one) / 2;

/** The best come first. A symbol gets one function, so that the result can be the project's list. */
export function suggestionsFor(
  documents: Document[],
  prospects: Prospect[],
): { suggested: Suggestion[]; declined: Suggestion[] } {
  const bySymbol = groupBy(
    prospects.toSorted((a, b) => b.count - a.count),
    ({ statement }) => statement.symbol,
  );
  const declined: Suggestion[] = [];

  // The steps of a chain free or block each other, so dropping one operator changes the others' counts.
  for (let left = [...bySymbol.values()]; ;) {
    const places = groupBy(
      documents.flatMap((document) =>
        placesIn(
          document,
          left.flatMap(([best]) => best.forCallsIn(document)),
        ),
      ),
      ({ candidate }) => candidate.operator.symbol,
    );
    const weighed = left.map(([{ statement, count }, ...others]): Suggestion => {
      const own = places.get(statement.symbol) ?? [];
      return {
        statement,
        better: own.filter(({ drawback }) => !drawback),
        worse: own.flatMap(({ drawback }) => drawback ?? []),
        staying: Math.max(0, count - own.filter(({ candidate }) => !candidate.cases).length),
        others: others.map((other) => ({ target: other.statement.target, count: other.count })),
      };
    });
    declined.push(...weighed.filter((one) => !pays(one) && totalOf(one) > 0));
    if (weighed.every(pays))
      return {
        suggested: weighed.sort((a, b) => b.better.length - a.better.length),
        declined: declined.sort((a, b) => totalOf(b) - totalOf(a)),
      };
    left = left.filter((_, index) => pays(weighed[index]));
  }
}

function placesIn(document: Document, statements: Statement[]): Convertible[] {
  const { annotated, operators, isMeant, inOriginal } = planFor(document, statements);
  const chosen = operators.length > 0 ? chooseCalls(annotated, operators, isMeant).chosen : [];
  const drawbacks = drawbacksOf(annotated, chosen);
  return chosen.map((candidate, index) => ({
    document,
    annotated,
    candidate,
    original: inOriginal(candidate.start),
    drawback: drawbacks[index],
  }));
}
