// The syntax errors that the server shows at each keystroke, where it does not type-check unsaved
// text. The warnings that a build gives are left out, since they come with the compiler's.
import type { Diagnostic } from "vscode-languageserver";
import { diagnose } from "../../diagnostics/diagnose.ts";
import type { Document } from "../../document/document.ts";
import { diagnoseFile } from "../../project/diagnose-file.ts";
import { Neighbourhood } from "../../project/neighbourhood.ts";
import { renameNotices } from "../../project/rename-notice.ts";
import { ask, queryAbout } from "../../rescript/programs/analysis.ts";
import type { Call } from "../../rescript/programs/program.ts";
import { isPlain } from "../../rewrite/outline.ts";
import { lspDiagnostics } from "../features/problems.ts";

export async function syntaxDiagnostics(call: Call, document: Document): Promise<Diagnostic[]> {
  const own = diagnose(document);
  const theirs = own.defersToCompiler ? await compilerErrors(call, document) : [];
  const errors = theirs.length > 0 ? theirs : lspDiagnostics(document, own.errors);
  if (errors.length === 0 && isPlain(document)) return [];
  const places = errors.map(({ range }) => range);
  // The text is in a temporary file, so the project is found from the call's working folder.
  const neighbours = new Neighbourhood().ofCopy(document.source, [call.cwd]);
  const diagnosis = diagnoseFile(document, document, places, neighbours);
  if (errors.length === 0) {
    const warnings = [...diagnosis.disagreements(), ...renameNotices(call.cwd, document)];
    return lspDiagnostics(document, warnings);
  }
  return diagnosis.defersToCompiler ? errors : lspDiagnostics(document, diagnosis.errors);
}

async function compilerErrors({ program }: Call, document: Document): Promise<Diagnostic[]> {
  const errorsIn = async (text: string): Promise<Diagnostic[]> => {
    const query = queryAbout("diagnosticSyntax", program.scratch.copy(document.path, text));
    return (await ask<Diagnostic[]>(program, query)) ?? [];
  };
  // A file with errors has no reliable twin, so the compiler reads its mask.
  if (document.problems.length > 0) return errorsIn(document.mask);
  const { twin, lines } = document;
  return (await errorsIn(twin.code)).map((error) => ({
    ...error,
    range: lines.range(twin.sourceRange(error.range)),
  }));
}
