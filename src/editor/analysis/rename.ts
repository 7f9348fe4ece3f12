// Asks the analysis for a rename, or renames a symbol ourselves.
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Location } from "vscode-languageserver";
import { ask, type DocumentChange, type Query } from "../../rescript/programs/analysis.ts";
import type { Request } from "../../rescript/programs/program.ts";
import { asFailure, Failure } from "../../system/failure.ts";
import { noticeOfOthers } from "../../workspace/disagreements.ts";
import { leaveRenameNotice } from "../../workspace/rename-notice.ts";
import { checkName, oldNameAt, withAnnotationsRenamed } from "../answers/renaming.ts";
import { withLspLines } from "../documents.ts";
import { occurrenceAtCaret } from "../features/occurrence.ts";
import { renameSymbol } from "../features/symbols.ts";
import { asCompiled, compiledTextFile } from "./compiled.ts";
import { atClearPlace } from "./references.ts";

export async function rename(request: Request, query: Query): Promise<DocumentChange[] | null> {
  const { file, position, newName } = query;
  const document = asCompiled(request, file);
  const inEditor = withLspLines(document);
  const occurrence = occurrenceAtCaret(inEditor, position);
  // Unless the server checks unsaved text, we see only the saved file, which may be out of date.
  const orSave = <Result>(work: () => Result): Result => {
    try {
      return work();
    } catch (error) {
      if (compiledTextFile(request, file) !== file) throw error;
      throw new Failure(
        `${asFailure(error).message} If the file has unsaved changes, save it first.`,
      );
    }
  };
  if (occurrence && !occurrence.isFunctionName) {
    const edits = orSave(() => renameSymbol(inEditor, occurrence, newName));
    const notice = noticeOfOthers(inEditor, occurrence.operator, newName);
    if (notice) leaveRenameNotice(path.dirname(file), newName, notice);
    return [{ textDocument: { uri: pathToFileURL(file).href, version: null }, edits }];
  }

  orSave(() => checkName(oldNameAt(document, position, occurrence), newName));
  const subject = await atClearPlace(request, query);
  const changes = Array.isArray(subject)
    ? changesAt(subject, newName)
    : await ask<DocumentChange[]>(request.program, subject);
  if (!changes?.length) return Array.isArray(subject) ? null : changes;
  return withAnnotationsRenamed(file, changes, newName, (other) => asCompiled(request, other));
}

function changesAt(places: Location[], newText: string): DocumentChange[] {
  return [...new Set(places.map(({ uri }) => uri))].map((uri) => ({
    textDocument: { uri, version: null },
    edits: places.filter((place) => place.uri === uri).map(({ range }) => ({ range, newText })),
  }));
}
