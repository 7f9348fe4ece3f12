import { toDiagnostics, type Diagnostic } from "../text/problem.ts";
import { analyse } from "./analyse.ts";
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
  const analysis = analyse(source);
  const { code, edits } = new Twin(analysis);
  let map: SourceMap | undefined;
  return {
    code,
    get map(): SourceMap {
      return (map ??= sourceMap(source, edits, options.filename ?? "input.res"));
    },
    diagnostics: toDiagnostics(source, analysis.problems),
  };
}
