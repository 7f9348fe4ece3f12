import { pathToFileURL } from "node:url";
import type { CodeAction } from "../../rescript/analysis-program.ts";
import type { Program } from "../../rescript/program.ts";
import type { Range } from "../../text/lines.ts";
import { actionsAt } from "../actions.ts";
import type { Document } from "./document.ts";
import { officialActions } from "./reprinting.ts";

export async function codeActions(
  program: Program,
  document: Document,
  range: Range,
): Promise<CodeAction[]> {
  const { outline, lines, path } = document;
  const textDocument = { uri: pathToFileURL(path).href, version: null };
  const ours = actionsAt(path, outline, lines.span(range)).map(({ edits, ...action }) => ({
    ...action,
    edit: { documentChanges: [{ textDocument, edits: lines.textEdits(edits) }] },
  }));
  return [...ours, ...(await officialActions(program, document, range))];
}
