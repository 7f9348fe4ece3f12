// Collects the annotations of other files, and rewrites their function names for use in this one.
import { Document } from "../document/document.ts";
import { namesVisibleTo, usesOf } from "../document/targets.ts";
import { exportedPath, findBinding } from "../scope/bindings.ts";
import { isConstructor, isDeclared, namesOf } from "../scope/operator.ts";
import type { DeclaredOperator, Form } from "../scope/operator.ts";
import { printAnnotation } from "../scope/options.ts";
import { isReplaceable } from "../scope/scope.ts";

export interface SourceModule {
  moduleName: string;
  source: string;
  /** Only for a file of another package. */
  package?: { name: string; namespace: string; isDependency: boolean };
}

/** One meaning that other files give a symbol. */
export interface Meaning {
  form: Form;
  isConstructor: boolean;
  /** The annotations to add: those of the symbol's anchors, and then its own. */
  annotations: { symbol: string; text: string }[];
  /** The file that uses it most. */
  from: SourceModule;
  /** The package that holds the function, if the user's package does not yet depend on it. */
  missingPackage: string | undefined;
}

interface Declaration {
  module: SourceModule;
  document: Document;
  operator: DeclaredOperator;
}

/** Each wanted symbol's meanings, one per function, most used first. */
export function meaningsIn(
  modules: SourceModule[],
  ownModule: string,
  isWanted: (symbol: string) => boolean,
): Map<string, Meaning[]> {
  const writer = new Writer(modules, ownModule);
  const tallies = new Map<string, { best: Declaration; most: number; total: number }>();
  for (const declaration of modules
    .filter(({ source }) => mayDeclare(source, isWanted))
    .flatMap(declarationsIn)) {
    const { document, operator } = declaration;
    if (!isWanted(operator.symbol)) continue;
    const key = JSON.stringify([operator.symbol, writer.functionOf(declaration).name]);
    const count = usesOf(document, operator).length;
    const tally = tallies.get(key) ?? { best: declaration, most: count, total: 0 };
    if (count > tally.most) Object.assign(tally, { best: declaration, most: count });
    tally.total += count;
    tallies.set(key, tally);
  }
  const meanings = new Map<string, Meaning[]>();
  for (const { best } of [...tallies.values()].toSorted((a, b) => b.total - a.total)) {
    const { symbol, annotation } = best.operator;
    const meaning = {
      form: annotation.form,
      isConstructor: isConstructor(best.operator),
      annotations: writer.annotations(best),
      from: best.module,
      missingPackage: writer.functionOf(best).missingPackage,
    };
    meanings.set(symbol, [...(meanings.get(symbol) ?? []), meaning]);
  }
  return meanings;
}

/** The start of an annotation. It captures the symbol, unless that has an escape in it. */
const ANNOTATION = /@@infix[\w.!]*(?:\(\(\s*"([^"\\]*)")?/g;

/** A cheap filter, since the search runs at each keystroke that leaves a syntax error. */
const mayDeclare = (source: string, isWanted: (symbol: string) => boolean): boolean =>
  [...source.matchAll(ANNOTATION)].some(([, symbol]) => symbol === undefined || isWanted(symbol));

function declarationsIn(module: SourceModule): Declaration[] {
  const document = new Document(module.source);
  const isValid = ({ annotation }: DeclaredOperator): boolean =>
    !document.problems.some(({ start }) => annotation.start <= start && start < annotation.end);
  return document.operators.filter(isValid).map((operator) => ({ module, document, operator }));
}

const OPENED = /^[ \t]*(?:open!?|include)[ \t]+([A-Z][\w'.]*)/gm;

/** The paths of the modules that a file opens, the latest first. */
export const openedModules = (source: string): string[][] =>
  [...source.matchAll(OPENED)].map(([, name]) => name.split(".")).toReversed();

class Writer {
  constructor(
    private readonly modules: SourceModule[],
    private readonly ownModule: string,
  ) {}

  annotations(declaration: Declaration): Meaning["annotations"] {
    const { symbol, annotation, anchor } = declaration.operator;
    const { name } = this.functionOf(declaration);
    const own = {
      symbol,
      text: printAnnotation(symbol, name, annotation.options, annotation.isMarked),
    };
    // A replaced built-in is not copied along, since that would change the rest of this file.
    const needsAnchor = anchor && isDeclared(anchor) && !isReplaceable(anchor.symbol);
    return needsAnchor ? [...this.annotations({ ...declaration, operator: anchor }), own] : [own];
  }

  functionOf(declaration: Declaration): { name: string; missingPackage?: string } {
    const { module } = declaration;
    const names = this.pathInPackage(declaration);
    const home = names.length > 1 && this.beside(module, names[0]) ? module.package : undefined;
    if (!home) {
      const isOwn = !module.package && names[0] === this.ownModule && names.length > 1;
      return { name: names.slice(isOwn ? 1 : 0).join(".") };
    }
    const name = [home.namespace, ...names].filter(Boolean).join(".");
    return home.isDependency ? { name } : { name, missingPackage: home.name };
  }

  private pathInPackage({ module, document, operator }: Declaration): string[] {
    const names = namesOf(operator);
    const isModule = names.length > 1;
    for (const place of namesVisibleTo(document, operator)) {
      const binding = findBinding(place, names.slice(0, 1), isModule);
      const modules = binding && exportedPath(document.bindings.exported, binding);
      if (modules) return [module.moduleName, ...modules, ...names];
    }
    const holder = openedModules(module.source).find(([first, ...inner]) => {
      const source = this.beside(module, first)?.source;
      if (!source?.includes(names[0])) return false;
      return findBinding(new Document(source).bindings.exported, [...inner, names[0]], isModule);
    });
    return [...(holder ?? []), ...names];
  }

  private beside(module: SourceModule, name: string): SourceModule | undefined {
    return this.modules.find(
      (other) => other.moduleName === name && other.package === module.package,
    );
  }
}
