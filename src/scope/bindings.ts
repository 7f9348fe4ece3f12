// The names that a file binds, so that the editor can find an operator's function without a build.
import type { Span } from "../text/lines.ts";

/** The names visible at one point: a list from the newest to the oldest, shared between points. */
export interface Environment {
  parent: Environment | undefined;
  /** The names that this entry binds. `let rec` adds the entry first, and fills this in later. */
  names: Binding[];
  /** The module whose names an `open` or `include` brings in. */
  opened?: ModuleShape;
  isExported: boolean;
}

export interface Bindings {
  /** The names that are visible at each declared symbol and each annotation, by its offset. */
  visibleAt: Map<number, Environment | undefined>;
  /** The names that are visible at the end of the file, and so to other files. */
  exported?: Environment;
}

export interface Binding extends Span {
  name: string;
  /** A module and a constructor may have the same name, so this tells them apart. */
  isModule: boolean;
  /** A module's contents. They are unknown for a functor's parameter or an unpacked module. */
  shape?: ModuleShape;
}

export type ModuleShape =
  /** A module with a body: its entries run from `last` back to, but not including, `outer`. */
  | { last: Environment | undefined; outer: Environment | undefined }
  | { path: string[]; seenFrom: Environment | undefined };

/** The binding that a path such as `M.N.f` names, where this file holds it. */
export function findBinding(
  environment: Environment | undefined,
  path: string[],
  isModule: boolean,
): Binding | undefined {
  return new Search().path(environment, path, isModule);
}

/** The modules around `binding`: `["M", "N"]` for `M.N.f`. Undefined if no export reaches it. */
export function exportedPath(
  last: Environment | undefined,
  binding: Binding,
  outer?: Environment,
): string[] | undefined {
  for (let entry = last; entry && entry !== outer; entry = entry.parent) {
    if (entry.names.includes(binding)) return [];
    for (const { name, shape } of entry.names) {
      const inner = shape && "last" in shape && exportedPath(shape.last, binding, shape.outer);
      if (inner) return [name, ...inner];
    }
  }
  return undefined;
}

class Search {
  /** Bounds the search, since `module rec` can make aliases circular. */
  private stepsLeft = 2000;

  path(
    from: Environment | undefined,
    [first, ...rest]: string[],
    isModule: boolean,
  ): Binding | undefined {
    let found = this.within(from, undefined, first, isModule || rest.length > 0, false);
    for (const [index, part] of rest.entries()) {
      found = this.member(found?.shape, part, isModule || index < rest.length - 1);
    }
    return found;
  }

  private member(
    shape: ModuleShape | undefined,
    name: string,
    isModule: boolean,
  ): Binding | undefined {
    if (!shape || this.stepsLeft-- <= 0) return undefined;
    if ("last" in shape) return this.within(shape.last, shape.outer, name, isModule, true);
    const module = this.path(shape.seenFrom, shape.path, true);
    return this.member(module?.shape, name, isModule);
  }

  private within(
    last: Environment | undefined,
    outer: Environment | undefined,
    name: string,
    isModule: boolean,
    onlyExported: boolean,
  ): Binding | undefined {
    for (let entry = last; entry && entry !== outer; entry = entry.parent) {
      if (onlyExported && !entry.isExported) continue;
      const found =
        entry.names.find((binding) => binding.name === name && binding.isModule === isModule) ??
        this.member(entry.opened, name, isModule);
      if (found) return found;
    }
    return undefined;
  }
}
