// The syntax errors that the server shows at each keystroke, where it does not type-check unsaved
// text. The warnings that a build gives are left out, since they come with the compiler's.
import type { Diagnostic } from "vscode-languageserver";
import { diagnose } from "../../diagnostics/diagnose.ts";
import type { Document } from "../../document/document.ts";
import { ask, queryAbout } from "../../rescript/programs/analysis.ts";
import type { Request } from "../../rescript/programs/program.ts";
import { meanwhile } from "../../system/run.ts";
import { neighboursOfText } from "../../workspace/neighbours.ts";
import { renameNotices } from "../../workspace/rename-notice.ts";
import { lspDiagnostics } from "../features/problems.ts";

export async function syntaxDiagnostics(
  request: Request,
  document: Document,
): Promise<Diagnostic[]> {
  // The text is in a temporary file, so the project is found from the request's working folder.
  const neighbours = neighboursOfText(document.source, [request.cwd]);
  const fromEditor = renameNotices(request.cwd, document);
  const own = diagnose(document, { neighbours, rejected: [], fromEditor });
  const [theirs, warnings] = await meanwhile(
    own.defersToCompiler ? compilerErrors(request, document) : Promise.resolve([]),
    () => own.allWarnings.filter((one) => !own.warnings.some((ofBuild) => ofBuild === one)),
  );
  const errors = theirs.length > 0 ? theirs : lspDiagnostics(document, own.errors);
  if (errors.length === 0) return lspDiagnostics(document, warnings);
  const diagnosis = diagnose(document, { neighbours, rejected: errors.map(({ range }) => range) });
  return diagnosis.defersToCompiler ? errors : lspDiagnostics(document, diagnosis.errors);
}

async function compilerErrors({ program }: Request, document: Document): Promise<Diagnostic[]> {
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
