// A document as the analysis sees it.
import fs from "node:fs";
import path from "node:path";
import { Document } from "../../document/document.ts";
import type { Use } from "../../parser/records.ts";
import { findToolchain, PROGRAMS, VARIABLES } from "../../rescript/installation/toolchain.ts";
import { constructorStart } from "../../rescript/programs/analysis.ts";
import { Program, type Call } from "../../rescript/programs/program.ts";
import { compiledCopy, unsavedCopy } from "../../rescript/project/build-folder.ts";
import { findProject } from "../../rescript/project/config.ts";
import { isConstructor, namesOf } from "../../scope/operator.ts";
import { unlessFailing } from "../../system/failure.ts";
import { realPath } from "../../system/real-path.ts";
import { capture } from "../../system/run.ts";
import { readSource } from "../../system/source-file.ts";
import type { Position, Range } from "../../text/lines.ts";
import { readDocument } from "../documents.ts";

/** Holds the text that the type information for `file` has its positions from. */
export function compiledTextFile({ checksUnsaved }: Call, file: string): string {
  const project = checksUnsaved && findProject(path.dirname(file));
  const unsaved = project && unsavedCopy(project, file);
  return unsaved && fs.existsSync(unsaved) ? unsaved : file;
}

export const asCompiled = (call: Call, file: string): Document =>
  readDocument(realPath(file), compiledTextFile(call, file));

/** For the commands: a call to the analysis, if the project has one and has compiled this very text. */
export function analysisOfBuild({ path: file, source }: Document): Call | undefined {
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

/** The use that a range from the analysis is about. Only its end can be trusted: see `constructorStart`. */
export function useEndingAt({ lines, uses }: Document, { end }: Range): Use | undefined {
  const offset = lines.offset(end);
  return uses.find(({ link }) => link.start < offset && offset <= link.end);
}

/**
 * Whether the analysis could take the position for an operator further on, as it does the `e` of
 * `let e = ∅`. Such a place must be asked about on the twin.
 */
export function isCovered({ lines, uses }: Document, position: Position, except?: Use): boolean {
  const offset = lines.offset(position);
  return uses.some((use) => {
    const { link, operator } = use;
    if (use === except || offset >= link.start || !isConstructor(operator)) return false;
    const reach = constructorStart(lines.position(link.end), namesOf(operator).at(-1)!);
    return reach.line === position.line && reach.character <= position.character;
  });
}
