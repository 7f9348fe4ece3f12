// The text of a file as it was last type-checked, which may be older than the editor's.
import fs from "node:fs";
import path from "node:path";
import { Document } from "../../document/document.ts";
import { constructorAt, type Use } from "../../parser/records.ts";
import { findToolchain, PROGRAMS, VARIABLES } from "../../rescript/installation/toolchain.ts";
import { constructorStart } from "../../rescript/programs/analysis.ts";
import { Program, type Request } from "../../rescript/programs/program.ts";
import { compiledCopy, unsavedCopy } from "../../rescript/project/build-folder.ts";
import { findProject } from "../../rescript/project/config.ts";
import { unlessFailing } from "../../system/failure.ts";
import { realPath } from "../../system/real-path.ts";
import { capture } from "../../system/run.ts";
import { readSource } from "../../system/source-file.ts";
import type { Position } from "../../text/lines.ts";
import { readDocument } from "../documents.ts";

/** The file with the text that was last type-checked: the unsaved copy, or else `file`. */
export function compiledTextFile({ checksUnsaved }: Request, file: string): string {
  const project = checksUnsaved && findProject(path.dirname(file));
  const unsaved = project && unsavedCopy(project, file);
  return unsaved && fs.existsSync(unsaved) ? unsaved : file;
}

export const asCompiled = (request: Request, file: string): Document =>
  readDocument(realPath(file), compiledTextFile(request, file));

/** A Request for the CLI to query the analysis with, if there is one and this exact text is built. */
export function analysisOfBuild({ path: file, source }: Document): Request | undefined {
  const cwd = findProject(path.dirname(file));
  const isBuilt = cwd && unlessFailing(() => readSource(compiledCopy(cwd, file)).text) === source;
  const toolchain = isBuilt ? unlessFailing(() => findToolchain(cwd)) : undefined;
  if (!cwd || !toolchain?.has.analysis) return undefined;
  const env = { ...process.env, ...toolchain.env, [VARIABLES.version]: toolchain.version };
  const analysis = path.join(toolchain.binFolder, PROGRAMS.analysis);
  const program = new Program(analysis, (args) => capture(analysis, args, { cwd, env }));
  return { program, args: [], cwd, checksUnsaved: false };
}

/** A temporary file that the analysis can parse, with every position unchanged. */
export const maskedCopy = ({ scratch }: Program, document: Document, folder?: string): string =>
  scratch.copy(document.path, document.mask, folder);

/**
 * Whether the analysis would mistake `position` for a constructor's symbol to its right. It takes
 * the symbol to be as long as the constructor's name, counted back from its end. So in `let e = ∅`,
 * the range of `Empty` covers the `e`. Such a place must be asked about on the twin.
 */
export function isMistakable({ lines, uses }: Document, position: Position, except?: Use): boolean {
  const offset = lines.offset(position);
  return uses.some((use) => {
    const name = use !== except && offset < use.link.start && constructorAt(use);
    if (!name) return false;
    const reach = constructorStart(lines.position(use.link.end), name);
    return reach.line === position.line && reach.character <= position.character;
  });
}
