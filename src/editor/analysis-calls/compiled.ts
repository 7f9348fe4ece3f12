// A document as the analysis sees it.
import fs from "node:fs";
import path from "node:path";
import { constructorStart } from "../../rescript/analysis-program.ts";
import { unsavedCopy } from "../../rescript/build-folder.ts";
import type { Call, Program } from "../../rescript/program.ts";
import { findProject } from "../../rescript/project.ts";
import type { Use } from "../../rewrite/outline.ts";
import { isConstructor, namesOf } from "../../scope/operator.ts";
import { realPath } from "../../system/real-path.ts";
import type { Position, Range } from "../../text/lines.ts";
import { Document } from "../document.ts";

/** Holds the text that the type information for `file` has its positions from. */
export function compiledTextFile({ checksUnsaved }: Call, file: string): string {
  const project = checksUnsaved && findProject(path.dirname(file));
  const unsaved = project && unsavedCopy(project, file);
  return unsaved && fs.existsSync(unsaved) ? unsaved : file;
}

export const asCompiled = (call: Call, file: string): Document =>
  Document.read(realPath(file), compiledTextFile(call, file));

/** A temporary file that the analysis can parse, with every position unchanged. */
export const maskedCopy = ({ scratch }: Program, document: Document, folder?: string): string =>
  scratch.copy(document.path, document.mask, folder);

/** The use that a range from the analysis is about. Only its end can be trusted: see `constructorStart`. */
export function useEndingAt({ lines, outline }: Document, { end }: Range): Use | undefined {
  const offset = lines.offset(end);
  return outline.uses.find(({ link }) => link.start < offset && offset <= link.end);
}

/**
 * Whether the analysis could take the position for an operator further on, as it does the `e` of
 * `let e = ∅`. Such a place must be asked about on the twin.
 */
export function isCovered({ lines, outline }: Document, position: Position, except?: Use): boolean {
  const offset = lines.offset(position);
  return outline.uses.some((use) => {
    const { link, operator } = use;
    if (use === except || offset >= link.start || !isConstructor(operator)) return false;
    const reach = constructorStart(lines.position(link.end), namesOf(operator).at(-1)!);
    return reach.line === position.line && reach.character <= position.character;
  });
}
