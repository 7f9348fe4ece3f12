// An operator's function is looked up at each use, as a call's would be. But a use does not show the
// name, so a reader cannot see that a parameter or a later binding has taken it over.
import { MAX_PROBLEMS } from "../parser/limits.ts";
import type { Outline, Use } from "../parser/records.ts";
import { callEdits } from "../rewrite/calls.ts";
import { entriesOf, type Environment } from "../scope/bindings.ts";
import { namesOf, type DeclaredOperator } from "../scope/operator.ts";
import { Resolver } from "../scope/resolve.ts";
import { groupBy } from "../text/collections.ts";
import { Lines } from "../text/lines.ts";
import { problem, quote, type Warning } from "../text/problem.ts";

export function shadowedFunctions(outline: Outline): Warning[] {
  const { source, bindings } = outline;
  const resolver = new Resolver(bindings);
  /** For each scope, by its last names: the entries from its first annotation on that are not local. */
  const unlocals = new Map<Environment | undefined, Set<Environment | undefined>>();
  for (const { scope } of outline.operators) {
    const first = bindings.at(scope.start);
    if (!unlocals.has(scope.lastNames))
      unlocals.set(scope.lastNames, new Set([first, ...entriesOf(scope.lastNames, first)]));
  }
  const warnings: Warning[] = [];
  let lines: Lines | undefined;
  const lineAt = (offset: number): number => (lines ??= new Lines(source)).lineOf(offset) + 1;
  const theOne = (binding?: number): string =>
    binding === undefined ? "the one from outside this file" : `the one on line ${lineAt(binding)}`;

  /** The uses that reach one function, and the binding of its first name with and without locals. */
  function reachOf(operator: DeclaredOperator, uses: Use[]): Reach {
    const names = namesOf(operator);
    const first = uses.reduce((a, b) => (b.link.start < a.link.start ? b : a));
    const inner = bindings.at(first.link.start);
    // A name is local if it is bound further in than the annotation stands.
    const unlocal = unlocals.get(operator.scope.lastNames)!;
    let outer = inner;
    while (outer && !unlocal.has(outer)) outer = outer.parent;
    const [binding, hidden] = [inner, outer].map(
      (from) => resolver.resolve(from, names.slice(0, 1), names.length > 1).place?.span?.start,
    );
    const isLocal = resolver.resolve(inner, names).id !== resolver.resolve(outer, names).id;
    return { uses, first, binding, isLocal, hidden: isLocal ? hidden : undefined };
  }

  const calls = outline.uses.filter(({ stop }) => !stop);
  for (const [operator, uses] of groupBy(calls, (use) => use.operator)) {
    const names = namesOf(operator);
    const reaches = [...groupBy(uses, ({ link }) => resolver.at(link.start, names).id).values()]
      .map((some) => reachOf(operator, some))
      .sort((a, b) => a.first.link.start - b.first.link.start);
    if (resolver.hasGivenUp) break;
    const usual =
      reaches.find(({ isLocal }) => !isLocal) ?? reaches.find(({ hidden }) => hidden === undefined);
    for (const reach of reaches) {
      if (reach === usual || warnings.length === MAX_PROBLEMS) continue;
      const contrast =
        reach.hidden === undefined
          ? `but on line ${lineAt(usual!.first.link.start)} it is ${theOne(usual!.binding)}`
          : `which hides ${theOne(reach.hidden)}`;
      warnings.push(warningAt(outline, reach, `is ${theOne(reach.binding)}, ${contrast}`));
    }
  }
  return warnings;
}

interface Reach {
  uses: Use[];
  first: Use;
  binding?: number;
  isLocal: boolean;
  hidden?: number;
}

function warningAt(outline: Outline, { uses, first }: Reach, what: string): Warning {
  const { symbol, annotation } = first.operator;
  const target = annotation.target.value;
  const message = `${quote(symbol)} stands for ${quote(target)}, and here ${quote(namesOf(first.operator)[0])} ${what}.`;
  const hint = `Rename one of the two. If this one is meant, name it here, or declare ${quote(symbol)} again below it.`;
  const fix = {
    title: `Write ${target} in place of ${symbol} here`,
    edits: callEdits(outline, uses),
  };
  return { ...problem("shadowed-function", first.link, message, hint), fixes: [fix] };
}
