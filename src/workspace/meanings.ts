// What the files of a workspace mean by their symbols. Nothing here changes what a file means: it
// only lets the tools copy, compare and list annotations.
import { lookUpPoints } from "../document/targets.ts";
import type { Outline } from "../parser/records.ts";
import type { Environment } from "../scope/bindings.ts";
import type { Entity } from "../scope/entity.ts";
import { fixityOf } from "../scope/fixity.ts";
import { namesOf, type DeclaredOperator } from "../scope/operator.ts";
import { mayHaveAnnotation } from "../scope/quick-check.ts";
import type { Resolver } from "../scope/resolve.ts";
import { groupBy, uniqueBy } from "../text/collections.ts";
import type { Package, Source } from "./packages.ts";
import { validOperators } from "./texts.ts";

/** One annotation, with its function resolved. */
export interface Finding {
  source: Source;
  outline: Outline;
  operator: DeclaredOperator;
  /** What its uses call. If that is not one function, this is a function like no other. */
  callee: Entity;
  hasSeveralCallees: boolean;
  useCount: number;
  isListed: boolean;
}

/** The annotations that give a symbol one function and one fixity. The one to copy is first. */
export type Meaning = [Finding, ...Finding[]];

/** The functions that `names` stand for at `points`. Without a use, the name need not exist at all. */
export function calleesAt(
  resolver: Resolver,
  names: string[],
  points: (Environment | undefined)[],
  isUnused: boolean,
): Entity[] {
  const all = uniqueBy(
    [...new Set(points)].map((from) => resolver.resolve(from, names)),
    ({ id }) => id,
  );
  const existing = isUnused ? all.filter(({ lack }) => !lack) : all;
  return existing.length > 0 ? existing : all.slice(0, 1);
}

/** `outline` is of the saved file, or else of the text that is being edited. */
export function findingOf(
  source: Source,
  operator: DeclaredOperator,
  outline = source.text.outline(),
): Finding {
  const uses = outline.uses.filter((use) => use.operator === operator);
  const points = lookUpPoints(outline, operator, uses);
  const callees = calleesAt(
    source.resolverFor(outline.bindings),
    namesOf(operator),
    points,
    uses.length === 0,
  );
  const hasSeveralCallees = callees.length > 1;
  const callee = hasSeveralCallees ? { id: callees.map(({ id }) => id).join(" and ") } : callees[0];
  const isListed = outline.source === source.text.source && source.text.isList();
  return { source, outline, operator, callee, hasSeveralCallees, useCount: uses.length, isListed };
}

export const findingsIn = (source: Source): Finding[] =>
  mayHaveAnnotation(source.text.source)
    ? validOperators(source.text.outline()).map((one) => findingOf(source, one))
    : [];

/** An annotation as far as the top of its file shows it. Resolving its function takes a whole parse. */
export interface Declaration {
  source: Source;
  operator: DeclaredOperator;
  fixity: string;
}

/** The declarations of a symbol in the workspace of `viewer`, but for those of `home`. */
export const declarationsOf = (viewer: Package, symbol: string, home?: Source): Declaration[] =>
  (viewer.declarations().get(symbol) ?? []).filter(({ source }) => source !== home);

export const symbolsAround = (viewer: Package): string[] => [...viewer.declarations().keys()];

/** The workspace's symbols that a file has somewhere, and does not declare. */
export const undeclaredIn = ({ owner, text }: Source): string[] =>
  symbolsAround(owner).filter(
    (symbol) =>
      text.source.includes(symbol) &&
      text.declared().every(({ operator }) => operator.symbol !== symbol),
  );

/**
 * A symbol's meanings in files other than `home`. Where a list decides, or `isSample` is set, only one
 * file is parsed for each way of writing the annotation, so the other meanings may be incomplete.
 */
export function meaningsOf(
  viewer: Package,
  symbol: string,
  home?: Source,
  isSample = false,
): Meaning[] {
  const all = declarationsOf(viewer, symbol, home);
  const isListed = ({ source }: Declaration): boolean => source.text.isList();
  // A name without a module may be another function in each file.
  const spelling = (one: Declaration): unknown =>
    isListed(one) || namesOf(one.operator).length === 1
      ? one
      : `${one.operator.annotation.target.value} ${one.fixity}`;
  const read = isSample || all.some(isListed) ? uniqueBy(all, spelling) : all;
  return meaningsAmong(read.flatMap(resolved), viewer);
}

/** One annotation for each of the meanings that count as the project's. */
export const projectMeanings = (
  viewer: Package,
  symbol: string,
  home?: Source,
  isSample?: boolean,
): Finding[] =>
  preferred(meaningsOf(viewer, symbol, home, isSample), viewer).map(([first]) => first);

export function resolved({ source, operator: { annotation } }: Declaration): Finding[] {
  const operator = source.text
    .outline()
    .operators.find((one) => one.annotation.start === annotation.start);
  return operator ? [findingOf(source, operator)] : [];
}

export const totalUses = (findings: Finding[]): number =>
  findings.reduce((sum, { useCount }) => sum + useCount, 0);

/** A package's own list outranks another package's, and any list outranks all other files. */
const rankOf = ({ isListed, source }: Finding, viewer: Package): number =>
  !isListed ? 0 : source.owner === viewer ? 2 : 1;

/** Of a symbol's sorted meanings, those that count as the project's: the list's, or else all. */
export const preferred = (meanings: Meaning[], viewer: Package): Meaning[] =>
  meanings.filter(([one]) => rankOf(one, viewer) === rankOf(meanings[0][0], viewer));

/** Sorts one symbol's findings into meanings: a list's first, and then the most used. */
export function meaningsAmong(findings: Finding[], viewer: Package): Meaning[] {
  const byRank = (a: Finding, b: Finding): number => rankOf(b, viewer) - rankOf(a, viewer);
  return [
    ...groupBy(findings, ({ operator, callee }) => `${fixityOf(operator)} ${callee.id}`).values(),
  ]
    .map((all) => all.sort((a, b) => byRank(a, b) || b.useCount - a.useCount) as Meaning)
    .sort((a, b) => byRank(a[0], b[0]) || totalUses(b) - totalUses(a));
}
