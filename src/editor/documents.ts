// An editor asks many things about one text, so the latest Documents are kept.
import { diagnose, type Diagnosis } from "../diagnostics/diagnose.ts";
import { Document } from "../document/document.ts";
import { diagnoseFile } from "../workspace/neighbours.ts";
import { Workspace } from "../workspace/workspace.ts";
import type { Surroundings } from "./features/problems.ts";
import { isPlain } from "../rewrite/outline.ts";
import { readSource } from "../system/source-file.ts";
import { once } from "../text/collections.ts";

const recent: Document[] = [];
const MOST_KEPT = 8;

export function documentFor(path: string, text: string): Document {
  const known = recent.find((document) => document.source === text && document.path === path);
  if (known) return known;
  const document = new Document(text, path);
  if (!isPlain(document)) recent.unshift(document);
  recent.splice(MOST_KEPT);
  return document;
}

/** `textFile` holds one state of the file at `path`: saved, unsaved, or as last compiled. */
export const readDocument = (path: string, textFile: string = path): Document =>
  documentFor(path, readSource(textFile).text);

/** A carriage return alone ends a line for an editor, but not for the compiler. */
export const hasLoneReturn = ({ source }: Document): boolean => /\r(?!\n)/.test(source);

/** The Document for answers that go to the editor without passing through ReScript's programs. */
export const withLspLines = (document: Document): Document =>
  hasLoneReturn(document)
    ? new Document(document.source, document.path, { hasLspLines: true })
    : document;

/** A text that is on disk is diagnosed together with its workspace. */
export const diagnosisOf = (document: Document): Diagnosis =>
  document.path ? diagnoseFile(document, document) : diagnose(document);

/** What code actions need to know, apart from other files' operators. */
export function surroundingsOf(document: Document): Surroundings {
  const { path } = document;
  const diagnosis = diagnosisOf(document);
  if (!path) return { diagnosis };
  return {
    diagnosis,
    resolver: once(() => new Workspace().sourceAt(path).resolverFor(document.bindings)),
  };
}
