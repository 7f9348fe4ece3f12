// Renaming a function or module changes the annotations that name it, and leaves symbols alone.
import { pathToFileURL } from "node:url";
import type { TextEdit } from "vscode-languageserver";
import type { Document } from "../../document/document.ts";
import { hasSameUses } from "../../document/sameness.ts";
import { insideQuotes, usesOf } from "../../document/targets.ts";
import { fileOf, type DocumentChange } from "../../rescript/programs/analysis.ts";
import { isUnsavedCopy } from "../../rescript/project/build-folder.ts";
import { outlineOf } from "../../rewrite/outline.ts";
import { escaped, splitPath } from "../../scope/names.ts";
import { namesOf, type DeclaredOperator } from "../../scope/operator.ts";
import { Failure } from "../../system/failure.ts";
import { applyTextEdits } from "../../text/edits.ts";
import type { Position, Range } from "../../text/lines.ts";
import { quote } from "../../text/problem.ts";
import { Workspace } from "../../workspace/workspace.ts";
import { hasLoneReturn } from "../documents.ts";
import type { Occurrence } from "../features/occurrence.ts";
import { locateInSources } from "./functions.ts";
import { annotatedDocuments, useEndingAt, type Reader } from "./references.ts";

/** Adapts ReScript's rename, which began in `file`. Its `changes` have the user's positions. */
export function withAnnotationsRenamed(
  file: string,
  changes: DocumentChange[],
  newName: string,
  read: Reader,
): DocumentChange[] {
  const workspace = new Workspace();
  const renaming = new Renaming(workspace, changes, newName);
  // For a module, the analysis also names the server's own copies of unsaved text.
  const edited = [...renaming.edited.keys()].filter((name) => !isUnsavedCopy(name));
  const sources = workspace.sourceAt(file).owner.sourcesAround();
  const all = [...edited, ...sources.map((source) => source.path)];
  for (const other of annotatedDocuments(read, all).values()) renaming.adapt(other);
  return renaming.result();
}

/** The name that a rename at this place is about. */
export const oldNameAt = (
  document: Document,
  position: Position,
  occurrence?: Occurrence,
): string => (occurrence ? namesOf(occurrence.operator).at(-1)! : wordAt(document, position));

function wordAt({ lines }: Document, { line, character }: Position): string {
  const words = [...lines.lineText(line).matchAll(/\\"[^"]*"|[\w']+/g)];
  return (
    words.find(
      ({ 0: word, index }) => index <= character && character <= index + word.length,
    )?.[0] ?? ""
  );
}

/** Refuses a new name that is not valid, which the analysis would write all the same. */
export function checkName(oldName: string, newName: string): void {
  const isCapital = (name: string): boolean => /^[A-Z]/.test(name);
  const isName = newName === "_" || splitPath(newName)?.length === 1;
  if (isName && (oldName === "" || isCapital(oldName) === isCapital(newName))) return;
  const start = isCapital(oldName) ? "a capital letter" : "a small letter or `_`";
  throw new Failure(
    `${quote(newName)} cannot be this name, which must be one word that starts with ${start} and ` +
      "is no keyword. To change an operator's symbol, rename at the symbol.",
  );
}

export const staleIn = (file: string): Failure =>
  new Failure(`${file} has changed since it was compiled. Save it, build, and rename again.`);

/** Adapts the analysis's rename: an edit on an operator's symbol becomes one in its annotation. */
class Renaming {
  readonly edited = new Map<string, { uri: string; edits: TextEdit[] }>();
  private readonly adapted = new Map<string, TextEdit[]>();

  constructor(
    private readonly workspace: Workspace,
    private readonly changes: DocumentChange[],
    private readonly newName: string,
  ) {
    for (const change of changes) {
      if (!("edits" in change)) continue;
      const { uri } = change.textDocument;
      this.edited.set(fileOf(uri), { uri, edits: change.edits });
    }
  }

  adapt(document: Document): void {
    const { lines, operators, path } = document;
    const official = this.edited.get(path)?.edits ?? [];
    const kept = official.filter(({ range }) => !useEndingAt(document, range));
    if (kept.some(({ range }) => !isWholeName(document, range))) {
      throw staleIn(path);
    }
    const renamedEnds = new Set(official.map(({ range }) => lines.offset(range.end)));
    for (const operator of operators) {
      // At the symbol of a `switch`, the analysis finds the constructor of `stopAt`.
      if (usesOf(document, operator).some(({ stop, link }) => stop && renamedEnds.has(link.end))) {
        const { options, optionSpans } = operator.annotation;
        const newText = options.stopAt!.replace(/[\w']+(?=\()/, () => this.newName);
        kept.push({ range: lines.range(insideQuotes(optionSpans.stopAt!)), newText });
      }
      const names = namesOf(operator);
      const index = this.renamedName(document, operator, renamedEnds);
      if (index < 0) continue;
      names[index] = this.newName;
      const newText = escaped(names.join("."));
      kept.push({ range: lines.range(insideQuotes(operator.annotation.target)), newText });
    }
    if (kept.length > 0) checkReading(document, kept, this.newName);
    this.adapted.set(path, kept);
  }

  result(): DocumentChange[] {
    const edits = (file: string): TextEdit[] =>
      this.adapted.get(file) ?? this.edited.get(file)!.edits;
    const added = [...this.adapted.keys()]
      .filter((file) => !this.edited.has(file) && edits(file).length > 0)
      .map((file) => ({
        textDocument: { uri: pathToFileURL(file).href, version: null },
        edits: edits(file),
      }));
    // The added edits come first, since a file must be edited before a change renames it.
    return [
      ...added,
      ...this.changes.map((change) =>
        "edits" in change ? { ...change, edits: edits(fileOf(change.textDocument.uri)) } : change,
      ),
    ];
  }

  /** The index of the renamed name in the operator's target (0 for the `M` of `M.f`), or -1. */
  private renamedName(
    document: Document,
    operator: DeclaredOperator,
    renamedEnds: Set<number>,
  ): number {
    const names = namesOf(operator);
    const uses = usesOf(document, operator).filter(({ stop }) => !stop);
    const renamedUses = uses.filter(({ link }) => renamedEnds.has(link.end));
    if (renamedUses.length > 0 && renamedUses.length < uses.length) {
      throw new Failure(
        `In ${document.path}, ${quote(operator.symbol)} also calls another ${quote(names.at(-1)!)}, ` +
          "so one annotation cannot serve both. Declare it again where the other is bound.",
      );
    }
    if (renamedUses.length > 0) return names.length - 1;
    const unseen = uses.length > 0 ? names.slice(0, -1) : names;
    return unseen.findIndex((_, index) => {
      const place = locateInSources(this.workspace, document, operator, undefined, index + 1);
      return place !== undefined && this.renames(place.file, place.range);
    });
  }

  private renames(file: string, name: Range | undefined): boolean {
    if (!name)
      return this.changes.some((change) => "oldUri" in change && fileOf(change.oldUri!) === file);
    const isAtName = ({ range: { end } }: TextEdit): boolean =>
      end.line === name.end.line && end.character === name.end.character;
    return this.edited.get(file)?.edits.some(isAtName) ?? false;
  }
}

/** Refuses edits that the editor would misplace, or after which a name is read as a symbol. */
function checkReading(document: Document, edits: TextEdit[], newName: string): void {
  const { path, lines } = document;
  if (hasLoneReturn(document))
    throw new Failure(
      `${path} has a carriage return without a line feed. Remove it, and rename again.`,
    );
  if (!hasSameUses(document, outlineOf(applyTextEdits(lines, edits))))
    throw new Failure(
      `In ${path}, ${quote(newName)} would run into an operator, or be read as one.`,
    );
}

/** False if the range cuts through a word or holds none, which means its positions are stale. */
function isWholeName({ lines }: Document, range: Range): boolean {
  const { start, end } = lines.span(range);
  const { text } = lines;
  const cutsWord = [start, end].some((at) => at > 0 && /^\w\w$/.test(text.slice(at - 1, at + 1)));
  return !cutsWord && /\w|\\"/.test(text.slice(start, end));
}
