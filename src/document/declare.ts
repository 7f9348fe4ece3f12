// The one way in which a tool puts annotations into a file. Each new operator groups as its original
// does, and no code that was valid comes to mean something else.
import { outlineOf } from "../rewrite/outline.ts";
import { groupingOf, movesOf } from "../scope/fixity.ts";
import { BUILT_IN_LEVELS, levelOf } from "../scope/levels.ts";
import { scopeKeyOf, type DeclaredOperator } from "../scope/operator.ts";
import { withoutLevel } from "../scope/options.ts";
import { keyOf, printStatement, statementOf, type Statement } from "../scope/statement.ts";
import { insertion, offsetsBefore, type Edit } from "../text/edits.ts";
import { contains } from "../text/lines.ts";
import { quote, type Problem } from "../text/problem.ts";
import { placeAnnotations } from "./annotations.ts";
import { capturedUse, statementSeparators } from "./capture.ts";
import type { Document } from "./document.ts";
import { levelDependingOn } from "./sameness.ts";

/** Why annotations cannot go into a file, and the offset of the code that is in their way. */
export interface Obstacle {
  at: number;
  why: string;
  /** Whether the file has errors, with the annotations. It may have had them before. */
  hasErrors?: boolean;
}

export interface Declaring {
  texts: string[];
  /** The first inserts the annotations. Any others are `;` that those make necessary. */
  edits: Edit[];
}

/** An operator of another file, which this one may take. */
export interface Offer {
  operator: DeclaredOperator;
  /** Its annotation for uses at these offsets, if the file can name its function there. */
  forUsesAt: (document: Document, offsets: number[]) => Statement | undefined;
  /** An annotation for each way in which the file may spell calls of its function. */
  forCallsIn: (document: Document) => Statement[];
}

/** Gives the offers of the symbols that pass. It may be slow. */
export type Offers = (isWanted: (symbol: string) => boolean) => Offer[];

export const isObstacle = (result: object): result is Obstacle => "why" in result;

/**
 * Declares `statements` at the top level, so that they hold from `firstUse` on. `free` are the
 * built-ins that the file's compiler lacks, since our own parser accepts those of every version.
 */
export function declare(
  document: Document,
  statements: Statement[],
  firstUse: number,
  free: string[] = [],
): Declaring | Obstacle {
  const whole = { start: firstUse, end: document.source.length };
  const above = document.operators.filter(({ scope }) => contains(scope, whole));
  const attempt = (bringsAnchors: boolean): Declaring | Obstacle => {
    const written = new Written(above, statements, bringsAnchors);
    const astray = statements.find((one) => !written.add(one));
    if (astray)
      return { at: firstUse, why: `The level of ${quote(astray.symbol)} cannot be stated here.` };
    return checked(document, written.statements, firstUse, free);
  };
  const usual = attempt(true);
  return isObstacle(usual) && statements.some(({ anchor }) => anchor) ? attempt(false) : usual;
}

/** The operator that `statements` end with, when they stand below `above`. */
export function operatorBelow(
  above: DeclaredOperator[],
  statements: Statement[],
): DeclaredOperator {
  const text = [...above.map(statementOf), ...statements].map(printStatement).join("\n");
  return outlineOf(text).operators.at(-1)!;
}

/** The annotations to write, each after its anchor. */
class Written {
  readonly statements: Statement[] = [];
  /** The anchors that have been tried. Two files may measure `⊕` from `⊗`, and `⊗` from `⊕`. */
  private readonly tried = new Set<Statement>();

  constructor(
    private readonly above: DeclaredOperator[],
    private readonly wanted: Statement[],
    private readonly bringsAnchors: boolean,
  ) {}

  /** False if no options give it the grouping of its original. */
  add(given: Statement): boolean {
    const isSame = (other: Statement): boolean => keyOf(other) === keyOf(given);
    if (this.above.some((one) => scopeKeyOf(one) === keyOf(given))) return true;
    if (this.statements.some(isSame)) return true;
    // An anchor that is wanted for its own sake takes the function that was chosen for this file.
    const statement = this.wanted.find(isSame) ?? given;
    const { anchor, original } = statement;
    const before = this.statements.length;
    if (anchor && this.bringsAnchors && !this.tried.has(anchor)) {
      this.tried.add(anchor);
      this.add(anchor);
    }
    const groupsRightly = (way: Statement[]): boolean =>
      !original ||
      groupingOf(operatorBelow(this.above, [...this.statements, ...way])) === groupingOf(original);
    const isRightAsWritten = groupsRightly([statement]);
    if (!isRightAsWritten) this.statements.length = before;
    const way = isRightAsWritten
      ? [statement]
      : fromBuiltIns(statement, original!).find(groupsRightly);
    this.statements.push(...(way ?? []));
    return way !== undefined;
  }
}

/**
 * Ways to state a level by built-ins alone. One that is two moves away from them takes two
 * annotations, of which the second is measured from the first:
 *
 *   @@infix(("⊗", "f", {looserThan: "+"}))
 *   @@infix(("⊗", "f", {tighterThan: "⊗"}))
 */
function fromBuiltIns(statement: Statement, original: DeclaredOperator): Statement[][] {
  const { model, associativity } = original;
  const moves = movesOf(original);
  const relations = moves.length > 0 ? moves : (["sameAs"] as const);
  return [model, ...BUILT_IN_LEVELS[levelOf(model)]].flatMap((builtIn) =>
    [{}, { associativity }].map((leaning) =>
      relations.map((relation, index) => ({
        ...statement,
        options: {
          [relation]: index === 0 ? builtIn : statement.symbol,
          ...withoutLevel(statement.options),
          ...leaning,
        },
      })),
    ),
  );
}

function checked(
  original: Document,
  statements: Statement[],
  firstUse: number,
  free: string[],
): Declaring | Obstacle {
  const texts = statements.map(printStatement);
  if (texts.length === 0) return { texts, edits: [] };
  const placed = placeAnnotations(original, texts, firstUse);
  if (!statements.some(({ symbol }) => original.source.includes(symbol)))
    return { texts, edits: [placed] };

  const addedIn = ({ operators }: Document): DeclaredOperator[] =>
    operators.filter(({ annotation }) =>
      contains({ start: placed.start, end: placed.start + placed.text.length }, annotation),
    );
  const declared = original.edited([placed]);
  const separators = statementSeparators(declared, addedIn(declared));
  const annotated = declared.edited(separators);
  const unplaced = offsetsBefore([placed]);
  const edits = [placed, ...separators.map(({ start, text }) => insertion(unplaced(start), text))];
  const obstacle = (at: number, why: string): Obstacle => ({
    at: offsetsBefore(edits)(at),
    why,
    hasErrors: annotated.problems.length > 0,
  });

  const added = addedIn(annotated);
  const captured = capturedUse(
    annotated,
    added.filter(({ symbol }) => !free.includes(symbol)),
  );
  if (captured)
    return obstacle(
      captured.link.start,
      `${quote(captured.operator.symbol)} has another meaning here.`,
    );
  // A fragment below a new `<>` becomes no use, but an error.
  const isMisplaced = ({ code }: Problem): boolean => code === "misplaced-operator";
  const misplaced = annotated.parseErrors.filter(isMisplaced);
  if (misplaced.length > original.parseErrors.filter(isMisplaced).length)
    return obstacle(misplaced[0].start, misplaced[0].message);
  const dependent = levelDependingOn(annotated, added);
  if (!dependent) return { texts, edits };
  return obstacle(
    dependent.anchor.start,
    `The annotation would change how ${quote(dependent.operator.symbol)} groups, whose level is measured from ${quote(dependent.anchor.value)}.`,
  );
}
