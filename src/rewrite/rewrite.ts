import { toDiagnostics, type Diagnostic } from "../text/problem.ts";
import { outlineOf } from "./outline.ts";
import { Twin, type SourceMap } from "./twin.ts";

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
  const twin = new Twin(outlineOf(source));
  const result = { code: twin.code, diagnostics: toDiagnostics(source, twin.outline.problems) };
  let map: SourceMap | undefined;
  const mapOnce = (): SourceMap => (map ??= twin.sourceMap(options.filename ?? "input.res"));
  return Object.defineProperties(result, {
    [MAP]: { value: mapOnce },
    map: SHARED_GETTER,
  }) as RewriteResult;
}

const MAP = Symbol("map");

/** A getter for each result would keep its twin alive until a full collection: a quarter of the time. */
const SHARED_GETTER = {
  enumerable: true,
  get(this: { [MAP]: () => SourceMap }): SourceMap {
    return this[MAP]();
  },
};
