// What the server shows at each keystroke where it does not type-check unsaved text. Our
// warnings then come with the compiler's, from the build.
import { forgottenIn } from "../../compile/forgotten.ts";
import { ask, queryAbout } from "../../rescript/analysis-program.ts";
import type { Call } from "../../rescript/program.ts";
import { findProject } from "../../rescript/project.ts";
import { isCompilersToWord } from "../../rescript/syntax-errors.ts";
import { Lines } from "../../text/lines.ts";
import type { Document } from "../document.ts";
import { diagnostics, type Diagnostic } from "../features.ts";

export async function syntaxDiagnostics(call: Call, document: Document): Promise<Diagnostic[]> {
  const errors = await syntaxErrors(call, document);
  if (errors.length === 0) return [];
  const places = errors.map(({ range }) => range);
  // The text is in a temporary file, so only the folder of the call tells its project.
  const forgotten = forgottenIn(document.path, document.lines.text, places, findProject(call.cwd));
  return forgotten.length > 0 ? diagnostics(document, forgotten) : errors;
}

async function syntaxErrors({ program }: Call, document: Document): Promise<Diagnostic[]> {
  const { outline, lines, path } = document;
  const errorsIn = async (text: string): Promise<Diagnostic[]> => {
    const query = queryAbout("diagnosticSyntax", program.scratch.copy(path, text));
    return (await ask<Diagnostic[]>(program, query)) ?? [];
  };
  if (outline.problems.length > 0) {
    const worded = isCompilersToWord(outline) ? await errorsIn(document.mask) : [];
    return worded.length > 0 ? worded : diagnostics(document, outline.problems);
  }
  const { twin } = document;
  const twinLines = new Lines(twin.code);
  return (await errorsIn(twin.code)).map((error) => ({
    ...error,
    range: lines.range(twin.sourceSpan(twinLines.span(error.range))),
  }));
}
