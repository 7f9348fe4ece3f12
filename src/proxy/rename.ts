// Moves the server's rename from the twins to the user's files, or refuses it if it could be stale.
import fs from "node:fs";
import path from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import type { TextEdit, WorkspaceEdit } from "vscode-languageserver";
import type { Document } from "../document/document.ts";
import {
  checkName,
  oldNameAt,
  staleIn,
  withAnnotationsRenamed,
} from "../editor/answers/renaming.ts";
import { occurrenceAtCaret } from "../editor/features/occurrence.ts";
import { readRecord } from "../mirror/record.ts";
import type { DocumentChange } from "../rescript/programs/analysis.ts";
import { checkedTree, isUnsavedCopy, unsavedCopy } from "../rescript/project/build-folder.ts";
import type { Annotation } from "../scope/operator.ts";
import { Failure, unlessFailing } from "../system/failure.ts";
import { stampOf } from "../system/stamp.ts";
import { uniqueBy } from "../text/collections.ts";
import { contains, Lines, placeOf } from "../text/lines.ts";
import { quote } from "../text/problem.ts";
import { Workspace } from "../workspace/workspace.ts";
import { builtText, pathOf, type Files } from "./files.ts";
import type { Asked, Session } from "./session.ts";

/** `ask` puts the request to the server. */
export async function rename(
  { document, params, session, own, hasErrors }: Asked,
  ask: () => Promise<WorkspaceEdit | null>,
): Promise<unknown> {
  const { files } = session;
  const occurrence = occurrenceAtCaret(document, params.position);
  if (occurrence && !occurrence.isFunctionName) return own();
  const oldName = oldNameAt(document, params.position, occurrence);
  checkName(oldName, params.newName);

  const concerned = await compiledWith(session, document, oldName);
  // The compiler stops at a file's first error.
  const broken = concerned.find(({ path: file }) => hasErrors(file));
  if (broken) throw new Failure(`Mend the errors in ${broken.path} first: they may hide a use.`);
  const answer = await ask();
  const changed = concerned.find(({ path: file, source }) => files.read(file).source !== source);
  if (changed) throw staleIn(changed.path);
  const official = merged(answer ?? {});
  if (official.length === 0) return answer;

  const eachFile = (
    changes: DocumentChange[],
    move: (file: Document, edits: TextEdit[]) => TextEdit[],
  ): DocumentChange[] =>
    changes.map((change) => {
      if (!("edits" in change)) return change;
      const file = pathOf(change.textDocument.uri);
      const textDocument = {
        uri: files.editorUri(file),
        version: files.openAt(file)?.text.version ?? null,
      };
      return { textDocument, edits: move(files.read(file), change.edits) };
    });
  const inCalls = new Map<string, Annotation[]>();
  const changes = eachFile(official, (file, edits) => {
    inCalls.set(file.path, []);
    return inSource(file, edits, oldName, inCalls.get(file.path)!);
  });
  const renamed = withAnnotationsRenamed(document.path, changes, params.newName, files.read);
  const documentChanges = eachFile(renamed, ({ path: file, lines }, edits) => {
    const missed = inCalls
      .get(file)
      ?.find((one) => !edits.some(({ range }) => contains(one, lines.span(range))));
    if (!missed) return edits;
    throw new Failure(
      `${placeOf(file, lines.position(missed.start))}: This annotation names the module in a way that a rename cannot follow.`,
    );
  });
  return { documentChanges };
}

/** The files with `name` in them. If the compiler has not seen one, its answer may lack a use, so this throws. */
async function compiledWith(
  session: Session,
  { path: origin }: Document,
  name: string,
): Promise<Document[]> {
  const { files } = session;
  const sources = new Workspace().sourceAt(origin).owner.sourcesAround();
  const concerned = [...new Set([origin, ...sources.map((source) => source.path)])]
    .map(files.read)
    .filter(({ source }) => source.includes(name));
  const findStale = (): Document | undefined => concerned.find((one) => !isCompiled(files, one));
  // The server may still be checking the last keystroke.
  for (let tries = 0; tries < 5 && (findStale() || session.isJustSent()); tries++) await delay(200);
  const stale = findStale();
  if (stale) throw staleIn(stale.path);
  return concerned;
}

/** Whether the server has checked this very text, or else a build that succeeded has read it. */
function isCompiled(files: Files, { path: file, twin }: Document): boolean {
  const site = files.siteAround(file);
  if (!site) return true;
  const mirror = site.paths.inMirror(site.project);
  if (files.openAt(file) && fs.existsSync(checkedTree(mirror, file)))
    return unlessFailing(() => fs.readFileSync(unsavedCopy(mirror, file), "utf8")) === twin.code;
  const stamps = readRecord(site.root)?.copies[file];
  const isSettled =
    stamps && !stamps.isUnbuilt && stamps.mirror === stampOf(site.paths.inMirror(file));
  return isSettled === true && builtText(file, site) === twin.code;
}

/** An open file may be named twice, as itself and as the server's copy. Edits come before a file's new name. */
function merged({ changes = {}, documentChanges = [] }: WorkspaceEdit): DocumentChange[] {
  const edits = new Map(Object.entries(changes));
  const others: DocumentChange[] = [];
  for (const change of documentChanges as DocumentChange[]) {
    if ("edits" in change) {
      const { uri } = change.textDocument;
      edits.set(uri, [...(edits.get(uri) ?? []), ...change.edits]);
    } else if (change.oldUri && change.newUri) {
      const newUri = change.oldUri.replace(/[^/]*$/, () => path.posix.basename(change.newUri!));
      others.push({ ...change, newUri });
    } else others.push(change);
  }
  // With a namespace, a module is also named in a file that the build generates.
  const isOwn = ([uri]: [string, unknown]): boolean => !isUnsavedCopy(uri) && !/\.cmti?$/.test(uri);
  return [
    ...[...edits].filter(isOwn).map(([uri, all]) => ({
      textDocument: { uri, version: null },
      edits: uniqueBy(all, (one) => JSON.stringify(one.range)),
    })),
    ...uniqueBy(others, (one) => JSON.stringify(one)),
  ];
}

/** An edit of the last name in a call that we wrote lands on the symbol, for `withAnnotationsRenamed` to find. */
function inSource(
  document: Document,
  edits: TextEdit[],
  oldName: string,
  inCalls: Annotation[],
): TextEdit[] {
  const { twin, lines, uses } = document;
  const twinLines = new Lines(twin.code);
  return edits.flatMap(({ range, newText }) => {
    const inTwin = twinLines.span(range);
    const span = twin.sourceSpan(inTwin);
    if (twin.code.slice(inTwin.start, inTwin.end) !== oldName)
      throw new Failure(
        `ReScript cannot rename ${quote(oldName)}: it would write over other text in ${document.path}.`,
      );
    const use = uses.find(({ link }) => link.start === span.start && link.end === span.end);
    // A module's name in such a call is renamed in the annotation, which is found from the sources.
    if (use && twin.code[inTwin.end] === ".") {
      inCalls.push(use.operator.annotation);
      return [];
    }
    if (!use && document.textOf(span) !== oldName)
      throw new Failure(
        `In ${document.path}, this rename would change code that an operator stands for.`,
      );
    return [{ range: lines.range(span), newText }];
  });
}
