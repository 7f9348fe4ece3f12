// What the files of a workspace declare. Nothing here changes what a file means: it only lets the
// tools copy, compare and list annotations.
import { Document } from "../document/document.ts";
import { groupingOf } from "../document/meaning.ts";
import { namesVisibleTo, usesOf } from "../document/targets.ts";
import { exportedPath, findBinding } from "../scope/bindings.ts";
import { isList } from "../scope/list.ts";
import { namesOf, type DeclaredOperator } from "../scope/operator.ts";
import { isReplaceable } from "../scope/scope.ts";
import { seenFrom, statementsFor, type Statement } from "../scope/statement.ts";
import { groupBy, remembered } from "../text/collections.ts";

export interface SourceModule {
  moduleName: string;
  source: string;
  /** The real path, for a file on disk. */
  path?: string;
  /** Only for a file of another package. */
  package?: { name: string; namespace: string; isDependency: boolean };
}

/** The workspace as one file sees it. Nothing is read until one of these is called. */
export interface Neighbours {
  /** The name of the file's own module. */
  moduleName: string;
  survey: () => Survey;
  /** The survey's modules without the file itself. */
  others: () => SourceModule[];
  /** Whether the file's compiler has a `|>` of its own. */
  hasPipeLast: () => boolean;
}

/** One annotation, with functions named as the surveyed project's files would name them. */
export interface Finding {
  module: SourceModule;
  operator: DeclaredOperator;
  target: string;
  /** The annotations of the symbol's anchors, and then its own. */
  statements: Statement[];
  useCount: number;
  isListed: boolean;
  /** The package that holds the function, if the project does not yet depend on it. */
  missingPackage?: string;
}

/** The annotations that give a symbol one function and one grouping. The one to copy is first. */
export type Meaning = [Finding, ...Finding[]];

/** An annotation as far as a pattern can read it. The symbol is absent if it has an escape. */
export interface Glimpse {
  symbol?: string;
  target: string;
  options: string;
}

const ANNOTATION = /@@infix[\w.!]*(?:\(\(\s*"([^"\\]*)"(?:\s*,\s*"((?:[^"\\]|\\.)*)"([^)]*))?)?/g;

/** Far cheaper than a parse, which matters since the editor asks at each keystroke. */
export const glimpsesOf = (source: string): Glimpse[] =>
  [...source.matchAll(ANNOTATION)].map(([, symbol, target = "", options = ""]) => ({
    symbol,
    target,
    options: options.replace(/\s/g, ""),
  }));

export const totalUses = (findings: Finding[]): number =>
  findings.reduce((sum, { useCount }) => sum + useCount, 0);

/** The project's own list outranks another package's, and any list outranks all other files. */
const rankOf = ({ isListed, module }: Finding): number => (!isListed ? 0 : module.package ? 1 : 2);

/** Of a symbol's sorted meanings, those that count as the project's: the list's, or else all. */
export const preferred = (meanings: Meaning[]): Meaning[] =>
  meanings.filter(([one]) => rankOf(one) === rankOf(meanings[0][0]));

/** Sorts findings into each symbol's meanings: a list's first, and then the most used. */
export function meaningsOf(findings: Finding[]): Map<string, Meaning[]> {
  const meanings = groupBy(findings, ({ operator, target }) =>
    JSON.stringify([
      operator.symbol,
      target,
      groupingOf(operator),
      operator.annotation.options.lazyRight,
    ]),
  );
  const sorted = [...meanings.values()]
    .map((all) => all.sort((a, b) => rankOf(b) - rankOf(a) || b.useCount - a.useCount) as Meaning)
    .sort((a, b) => rankOf(b[0]) - rankOf(a[0]) || totalUses(b) - totalUses(a));
  return groupBy(sorted, ([{ operator }]) => operator.symbol);
}

export class Survey {
  readonly glimpses = remembered(({ source }: SourceModule) => glimpsesOf(source));
  readonly documentOf = remembered(({ source }: SourceModule) => new Document(source));

  private byPath?: Map<string | undefined, SourceModule>;

  constructor(readonly modules: SourceModule[]) {}

  moduleAt(path: string): SourceModule | undefined {
    return (this.byPath ??= new Map(this.modules.map((one) => [one.path, one]))).get(path);
  }

  /** A module's valid annotations. It need not be one of `modules`. */
  readonly findings = remembered((module: SourceModule): Finding[] => {
    const document = this.documentOf(module);
    const isValid = ({ annotation }: DeclaredOperator): boolean =>
      !document.problems.some(({ start }) => annotation.start <= start && start < annotation.end);
    const isListed = isList(module.source);
    const functionOf = remembered((one: DeclaredOperator) => this.functionOf(module, one));
    return document.operators.filter(isValid).map((operator) => ({
      module,
      operator,
      ...functionOf(operator),
      statements: statementsFor(operator, (one) => functionOf(one).target),
      useCount: usesOf(document, operator).length,
      isListed,
    }));
  });

  meanings(isWanted: (symbol: string) => boolean, modules = this.modules): Map<string, Meaning[]> {
    const mayDeclare = (module: SourceModule): boolean =>
      this.glimpses(module).some(({ symbol }) => symbol === undefined || isWanted(symbol));
    const findings = modules.filter(mayDeclare).flatMap(this.findings);
    return meaningsOf(findings.filter(({ operator }) => isWanted(operator.symbol)));
  }

  /** Enough of `modules` to show every meaning: lists, and one file for each annotation's text. */
  sample(modules: SourceModule[]): SourceModule[] {
    const seen = new Set<string>();
    // A name without a module may be another function in each file.
    const isNew = (glimpse: Glimpse): boolean =>
      !glimpse.target.includes(".") || seen.size < seen.add(JSON.stringify(glimpse)).size;
    return modules.filter((module) => {
      const glimpses = this.glimpses(module);
      return glimpses.filter(isNew).length > 0 || (glimpses.length > 0 && isList(module.source));
    });
  }

  private functionOf(
    module: SourceModule,
    operator: DeclaredOperator,
  ): Pick<Finding, "target" | "missingPackage"> {
    const names = this.pathInPackage(module, operator);
    const home = names.length > 1 && this.beside(module, names[0]) ? module.package : undefined;
    const target = [home?.namespace, ...names].filter(Boolean).join(".");
    return home && !home.isDependency ? { target, missingPackage: home.name } : { target };
  }

  private pathInPackage(module: SourceModule, operator: DeclaredOperator): string[] {
    const document = this.documentOf(module);
    const names = namesOf(operator);
    const isModule = names.length > 1;
    // Finding a file's bindings takes a second parse, which most files can be spared.
    const mayBind = !isModule || /\bmodule\b/.test(module.source);
    for (const place of mayBind ? namesVisibleTo(document, operator) : []) {
      const binding = findBinding(place, names.slice(0, 1), isModule);
      const modules = binding && exportedPath(document.bindings.exported, binding);
      if (modules) return [module.moduleName, ...modules, ...names];
    }
    const holder = openedModules(module.source).find(([first, ...inner]) => {
      const opened = this.beside(module, first);
      if (!opened?.source.includes(names[0])) return false;
      return findBinding(this.documentOf(opened).bindings.exported, [...inner, names[0]], isModule);
    });
    return [...(holder ?? []), ...names];
  }

  private beside(module: SourceModule, name: string): SourceModule | undefined {
    return this.modules.find(
      (other) => other.moduleName === name && other.package === module.package,
    );
  }
}

const OPENED = /^[ \t]*(?:open!?|include)[ \t]+([A-Z][\w'.]*)/gm;

/** The paths of the modules that a file opens, the latest first. */
export const openedModules = (source: string): string[][] =>
  [...source.matchAll(OPENED)].map(([, name]) => name.split(".")).toReversed();

/** The operators that the editor may offer to a file, each as the annotations that it would need. */
export function offersTo({ survey, others, moduleName }: Neighbours): Statement[][] {
  const meanings = survey().meanings((one) => !isReplaceable(one), survey().sample(others()));
  return [...meanings.values()]
    .flatMap(preferred)
    .flatMap(([one]) => (one.missingPackage ? [] : [seenFrom(moduleName, one.statements)]));
}
