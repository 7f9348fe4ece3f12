import { Lines, type Range } from "../text/lines.ts";
import { toDiagnostics, type Diagnostic } from "../text/problem.ts";
import { outlineOf, type Outline } from "./outline.ts";
import { Twin, type SourceMap } from "./twin.ts";
import { warningsOf } from "./warnings.ts";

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
  /** What is worth mending in a file that may build all the same. */
  warnings: RewriteWarning[];
}

export interface RewriteWarning extends Diagnostic {
  /** The edits are to the source, as in LSP. */
  fix: { title: string; edits: { range: Range; newText: string }[] };
}

/** Turns declared operators into plain calls and removes their annotations. */
export function rewrite(source: string, options: RewriteOptions = {}): RewriteResult {
  const twin = new Twin(outlineOf(source));
  const result = {
    code: twin.code,
    diagnostics: toDiagnostics(source, twin.outline.problems),
    warnings: publicWarnings(twin.outline),
  };
  let map: SourceMap | undefined;
  const mapOnce = (): SourceMap => (map ??= twin.sourceMap(options.filename ?? "input.res"));
  return Object.defineProperties(result, {
    [MAP]: { value: mapOnce },
    map: SHARED_GETTER,
  }) as RewriteResult;
}

function publicWarnings(outline: Outline): RewriteWarning[] {
  const warnings = warningsOf(outline);
  if (warnings.length === 0) return [];
  const lines = new Lines(outline.source);
  return toDiagnostics(outline.source, warnings).map((diagnostic, index) => {
    const { title, edits } = warnings[index].fix;
    return { ...diagnostic, fix: { title, edits: lines.textEdits(edits) } };
  });
}

const MAP = Symbol("map");

/** A getter for each result would keep its twin alive until a full collection: a quarter of the time. */
const SHARED_GETTER = {
  enumerable: true,
  get(this: { [MAP]: () => SourceMap }): SourceMap {
    return this[MAP]();
  },
};
