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
  let map: SourceMap | undefined;
  return {
    code: twin.code,
    diagnostics: toDiagnostics(source, twin.outline.problems),
    get map(): SourceMap {
      return (map ??= twin.sourceMap(options.filename ?? "input.res"));
    },
  };
}
