// The text that the mirror holds for a source, and what we have to say about that source.
import { diagnose } from "../diagnostics/diagnose.ts";
import type { Outline } from "../parser/records.ts";
import { compilerStyleReport } from "../report/for-compiler.ts";
import { isPlain, outlineOf } from "../rewrite/outline.ts";
import { Twin } from "../rewrite/twin.ts";
import { unlessFailing } from "../system/failure.ts";
import { stderrHasColour } from "../system/output.ts";
import { readSource, type SourceFile } from "../system/source-file.ts";
import { isInstalled } from "../system/walk.ts";
import { Lines } from "../text/lines.ts";
import type { MirrorRecord } from "./record.ts";

export interface Annotated {
  source: SourceFile;
  outline: Outline;
}

/** Undefined for a file without operators. */
export function annotated(source: SourceFile): Annotated | undefined {
  const outline = outlineOf(source.text);
  return isPlain(outline) ? undefined : { source, outline };
}

/** Undefined also for a file that cannot be read. */
export const annotatedAt = (file: string): Annotated | undefined =>
  unlessFailing(() => annotated(readSource(file)));

export const hasErrors = ({ source, outline }: Annotated): boolean =>
  source.fault !== undefined || outline.problems.length > 0;

/**
 * Only ReScript knows which files its build takes. So a source with an error becomes a syntax error
 * on the same line, which fails the build only if it is compiled. messages.ts then shows our own words.
 */
export function mirroredText(file: Annotated): string {
  if (!hasErrors(file)) return new Twin(file.outline).code;
  const { start, message } = file.source.fault ?? file.outline.problems[0];
  const line = new Lines(file.source.text).lineOf(start);
  return `${"\n".repeat(line)}) // ${message.replace(/\s+/g, " ")}\n`;
}

/** The line of that syntax error, if `text` is such a stand-in for a source. */
export const refusedLine = (text: string): number | undefined =>
  /^(\n*)\) \/\/ .*\n$/.exec(text)?.[1].length;

/** Our warnings, in the compiler's layout. `fresh` has the files that were read for this build. */
export function warningsFor(
  record: MirrorRecord,
  fresh: Map<string, Annotated>,
  sources: Set<string>,
): string {
  const files = [...new Set([...record.warned, ...fresh.keys()])].filter(
    (file) => file in record.copies && !isInstalled(file),
  );
  const reports = files.map((file) => {
    const found = fresh.get(file) ?? annotatedAt(file);
    if (!found || hasErrors(found)) return "";
    const { warnings } = diagnose(found.outline);
    return compilerStyleReport(file, found.source.text, warnings, stderrHasColour());
  });
  record.warned = files.filter((_, index) => reports[index] !== "");
  return reports.filter((_, index) => sources.has(files[index])).join("");
}
