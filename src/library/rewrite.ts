import { diagnose } from "../diagnostics/diagnose.ts";
import { outlineOf } from "../rewrite/outline.ts";
import { Twin, type SourceMap } from "../rewrite/twin.ts";
import { toTextEdits } from "../text/edits.ts";
import { Lines, type Range } from "../text/lines.ts";
import { toDiagnostic, type Diagnostic, type Problem, type Warning } from "../text/problem.ts";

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
  const outline = outlineOf(source);
  const twin = new Twin(outline);
  const diagnosis = diagnose(outline);
  let lines: Lines | undefined;
  let map: SourceMap | undefined;
  let warnings: RewriteWarning[] | undefined;
  const linesOf = (): Lines => (lines ??= new Lines(source));
  const shown = (found: Problem): Diagnostic => toDiagnostic(linesOf(), found);
  const withFix = (found: Warning): RewriteWarning => {
    const [{ title, edits }] = found.fixes;
    return { ...shown(found), fix: { title, edits: toTextEdits(linesOf(), edits) } };
  };
  return {
    code: twin.code,
    diagnostics: diagnosis.errors.map(shown),
    get warnings(): RewriteWarning[] {
      return (warnings ??= diagnosis.warnings.map(withFix));
    },
    get map(): SourceMap {
      return (map ??= twin.sourceMap(options.filename ?? "input.res"));
    },
  };
}
