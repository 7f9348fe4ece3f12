import { toDiagnostics, type Diagnostic } from "../text/problem.ts";
import { foldSource } from "./analyse.ts";
import { sourceMap, type SourceMap } from "./source-map.ts";
import { Twin } from "./twin.ts";

export interface RewriteOptions {
  /** The name that the source map gives the source. The file is never read. */
  filename?: string;
}

export interface RewriteResult {
  /** The source with plain calls. Not to be used when a diagnostic is an error. */
  code: string;
  /** Computed on first access. */
  readonly map: SourceMap;
  diagnostics: Diagnostic[];
}

/** Turns declared operators into plain calls and removes their annotations. */
export function rewrite(source: string, options: RewriteOptions = {}): RewriteResult {
  const twin = new Twin(foldSource(source));
  const makeMap = (): SourceMap => sourceMap(twin, options.filename ?? "input.res");
  const result = { code: twin.code, diagnostics: toDiagnostics(source, twin.analysis.problems) };
  return Object.defineProperties(result, {
    [MAP]: { value: makeMap, writable: true },
    map: LAZY_MAP,
  }) as RewriteResult;
}

const MAP = Symbol("map");

/** One getter for all results. V8 would keep a getter of each result's own, and its data, for long. */
const LAZY_MAP = {
  enumerable: true,
  get(this: { [MAP]: SourceMap | (() => SourceMap) }): SourceMap {
    if (typeof this[MAP] === "function") this[MAP] = this[MAP]();
    return this[MAP];
  },
};
