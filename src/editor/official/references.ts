// References and rename of a function, which reach into every file whose operators call it.
import fs from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { MARKER } from "../../scope/annotation.ts";
import { splitPath } from "../../scope/names.ts";
import type { DeclaredOperator } from "../../scope/operator.ts";
import { Failure } from "../../system/failure.ts";
import type { Position, Range } from "../../text/lines.ts";
import { quote } from "../../text/problem.ts";
import { insideQuotes } from "../symbols.ts";
import { lookupPlaces, usesOf } from "../target.ts";
import { compiledTextFile, Document } from "./document.ts";
import { functionLocation, probeFor } from "./navigation.ts";
import type { AnalysisProgram, DocumentChange, Location, TextEdit } from "./program.ts";
import { resolveName, sourcesAround } from "./project-files.ts";

/** Older analyses do not escape their URIs, so both readings are tried. */
export function fileOf(uri: string): string {
  const literal = uri.replace(/^file:\/\//, "");
  const file = fs.existsSync(literal) ? literal : fileURLToPath(uri);
  return fs.existsSync(file) ? fs.realpathSync(file) : file;
}

/** The real file and position to ask about, where the cursor may be on an operator. */
async function subjectAt(
  program: AnalysisProgram,
  file: string,
  position: Position,
): Promise<[string, Position]> {
  const document = Document.asCompiled(file);
  const target = document.targetAt(position);
  if (!target) return [file, position];
  const probe = probeFor(document, document, target);
  if (probe) return [file, probe];
  const location = await functionLocation(program, document, target);
  return location ? [fileOf(location.uri), location.range.start] : [file, position];
}

/** The documents with annotations, among `files`. */
function withOperators(files: string[]): Map<string, Document> {
  const documents = [...new Set(files)]
    .filter(
      (file) => fs.existsSync(file) && fs.readFileSync(compiledTextFile(file)).includes(MARKER),
    )
    .map((file) => Document.asCompiled(file));
  return new Map(documents.map((document) => [document.path, document]));
}

function namesOf({ annotation }: DeclaredOperator): string[] {
  const { modules, name } = splitPath(annotation.target.value)!;
  return [...modules, name];
}

export async function references(
  program: AnalysisProgram,
  file: string,
  position: Position,
): Promise<Location[] | null> {
  const locations = await program.ask<Location[]>(
    "references",
    ...(await subjectAt(program, file, position)),
  );
  if (!locations) return null;
  const documents = withOperators(locations.map(({ uri }) => fileOf(uri)));
  const seen = new Set<object>();
  return locations.flatMap(({ uri, range }) => {
    const document = documents.get(fileOf(uri));
    const use = document?.useEndingAt(range);
    if (!document || !use) return [{ uri, range }];
    const spans = [use.link, use.operator.annotation.target].filter(
      (span) => !seen.has(span) && seen.add(span),
    );
    return spans.map((span) => ({
      uri,
      range: document.lines.range(span === use.link ? span : insideQuotes(span)),
    }));
  });
}

export async function prepareRename(
  program: AnalysisProgram,
  file: string,
  position: Position,
): Promise<unknown> {
  const document = Document.asCompiled(file);
  const target = document.targetAt(position);
  if (!target) return program.ask("prepareRename", file, position);
  if (!target.use && !target.isFunctionName) return null;
  return { range: document.lines.range(target), placeholder: namesOf(target.operator).at(-1) };
}

export async function rename(
  program: AnalysisProgram,
  file: string,
  position: Position,
  newName: string,
): Promise<DocumentChange[] | null> {
  const changes = await program.ask<DocumentChange[]>(
    "rename",
    ...(await subjectAt(program, file, position)),
    newName,
  );
  if (!changes) return null;
  const renaming = new Renaming(changes, newName);
  // For a module, the analysis also names the server's own copies of unsaved text.
  const edited = [...renaming.edited.keys()].filter((name) => !name.includes("___incremental"));
  for (const document of withOperators([...edited, ...sourcesAround(file)]).values()) {
    renaming.adapt(document);
  }
  return renaming.result();
}

/** The official edits, with those on operators moved to the annotations. */
class Renaming {
  readonly edited = new Map<string, { uri: string; edits: TextEdit[] }>();
  private readonly changes: DocumentChange[];
  private readonly newName: string;
  private readonly adapted = new Map<string, TextEdit[]>();

  constructor(changes: DocumentChange[], newName: string) {
    this.changes = changes;
    this.newName = newName;
    for (const change of changes) {
      if (!("edits" in change)) continue;
      const { uri } = change.textDocument;
      this.edited.set(fileOf(uri), { uri, edits: change.edits });
    }
  }

  adapt(document: Document): void {
    const { lines, analysis, path } = document;
    const official = this.edited.get(path)?.edits ?? [];
    const kept = official.filter(({ range }) => !document.useEndingAt(range));
    if (kept.some(({ range }) => !isWholeName(document, range))) {
      throw new Failure(
        `${path} has changed since it was compiled. Save it, build, and rename again.`,
      );
    }
    const renamedEnds = new Set(official.map(({ range }) => lines.offset(range.end)));
    for (const operator of analysis.operators) {
      const names = namesOf(operator);
      const index = this.renamedName(document, operator, renamedEnds);
      if (index < 0) continue;
      names[index] = this.newName;
      const newText = JSON.stringify(names.join(".")).slice(1, -1);
      kept.push({ range: lines.range(insideQuotes(operator.annotation.target)), newText });
    }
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
    // First, as a change to a file must come before any that moves it.
    return [
      ...added,
      ...this.changes.map((change) =>
        "edits" in change ? { ...change, edits: edits(fileOf(change.textDocument.uri)) } : change,
      ),
    ];
  }

  /** Which name in the operator's path is the one being renamed, or -1. */
  private renamedName(
    document: Document,
    operator: DeclaredOperator,
    renamedEnds: Set<number>,
  ): number {
    const names = namesOf(operator);
    const uses = usesOf(document.analysis, operator);
    const renamedUses = uses.filter(({ link }) => renamedEnds.has(link.end));
    if (renamedUses.length > 0 && renamedUses.length < uses.length) {
      throw new Failure(
        `In ${document.path}, ${quote(operator.symbol)} also calls another ${quote(names.at(-1)!)}, ` +
          "so one annotation cannot serve both. Declare it again where the other is bound.",
      );
    }
    if (renamedUses.length > 0) return names.length - 1;
    const places = lookupPlaces(document.analysis, operator);
    const unseen = uses.length > 0 ? names.slice(0, -1) : names;
    return unseen.findIndex((_, index) => {
      const place = resolveName(
        document,
        places,
        names.slice(0, index + 1),
        index < names.length - 1,
      );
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

/** An edit that cuts through a word or holds none comes from positions that are out of date. */
function isWholeName({ lines }: Document, range: Range): boolean {
  const { start, end } = lines.span(range);
  const { text } = lines;
  const cutsWord = [start, end].some((at) => at > 0 && /^\w\w$/.test(text.slice(at - 1, at + 1)));
  return !cutsWord && /\w|\\"/.test(text.slice(start, end));
}
