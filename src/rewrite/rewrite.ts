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
  /** What is worth mending in a file that may build all the same. Computed on first access. */
  readonly warnings: RewriteWarning[];
}

export interface RewriteWarning extends Diagnostic {
  /** The edits are to the source, as in LSP. */
  fix: { title: string; edits: { range: Range; newText: string }[] };
}

/** Turns declared operators into plain calls and removes their annotations. */
export function rewrite(source: string, options: RewriteOptions = {}): RewriteResult {
  const twin = new Twin(outlineOf(source));
  let map: SourceMap | undefined;
  let warnings: RewriteWarning[] | undefined;
  return {
    code: twin.code,
    diagnostics: toDiagnostics(source, twin.outline.problems),
    get warnings(): RewriteWarning[] {
      return (warnings ??= publicWarnings(twin.outline));
    },
    get map(): SourceMap {
      return (map ??= twin.sourceMap(options.filename ?? "input.res"));
    },
  };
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
