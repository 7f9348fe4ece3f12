// Answers the editor's requests about a file in a mirror, from the server's answers about its twin.
import fs from "node:fs";
import path from "node:path";
import * as lsp from "vscode-languageserver/node";
import type { Document } from "../document/document.ts";
import { officialActions } from "../editor/answers/actions.ts";
import { completion } from "../editor/answers/completion.ts";
import { definitionInSources, hoverByName, usesFor } from "../editor/answers/functions.ts";
import type { Asker } from "../editor/answers/question.ts";
import { withAnnotations } from "../editor/answers/references.ts";
import { diagnosisOf } from "../editor/documents.ts";
import { describe } from "../editor/features/hover.ts";
import { optionHoverAt } from "../editor/features/in-annotation.ts";
import { occurrenceAtCaret, type Occurrence } from "../editor/features/occurrence.ts";
import { withOperatorTokens } from "../editor/features/semantic-tokens.ts";
import { renameSubject } from "../editor/features/symbols.ts";
import { offersIn, TOKENS } from "../editor/own-answers.ts";
import { format } from "../format/format.ts";
import { compilerFor } from "../project/batches.ts";
import { withoutColour } from "../rescript/messages/reading.ts";
import type { MarkdownHover } from "../rescript/programs/analysis.ts";
import { isPlain } from "../rewrite/outline.ts";
import { writeAtomically } from "../system/atomic-write.ts";
import { Failure } from "../system/failure.ts";
import { meanwhile } from "../system/run.ts";
import { decodeSource } from "../system/source-file.ts";
import { Lines } from "../text/lines.ts";
import { neighboursOf } from "../workspace/neighbours.ts";
import { pathOf } from "./files.ts";
import { rename } from "./rename.ts";
import type { Asked, Session } from "./session.ts";
import { editedWithOperators, withEditorsPlaces } from "./translate.ts";

/** For any request that we have no code for. Its answer must not edit a file with operators. */
export async function passOn({ session, document, asker, method }: Asked): Promise<unknown> {
  const answer = await (isPlain(document) ? asker : asker.onTwin(document)).ask();
  refuseEdits(session, method, answer, document);
  return withEditorsPlaces(session.files, answer, document);
}

export function refuseEdits(
  { files }: Session,
  method: string,
  value: unknown,
  document?: Document,
): void {
  const file = editedWithOperators(files, value, document);
  if (file)
    throw new Failure(
      `The server's \`${method}\` would edit ${file} without knowing its operators, so it is refused.`,
    );
}

const occurrenceOf = ({ document, params }: Asked): Occurrence | undefined =>
  occurrenceAtCaret(document, params.position);

/** Asks at the function's name in a call of the twin. Null if the operator has no such call. */
async function askAtCall<Answer>(
  { document, asker }: Asked,
  found: Occurrence,
): Promise<Answer | null> {
  const [use] = usesFor(document, document, found);
  return use ? asker.onTwin(document, use).ask<Answer>() : null;
}

/** Asks about the name at the cursor. On an operator, that is its function, which may have no call here. */
async function askAboutName<Answer>(asked: Asked): Promise<Answer | null> {
  const { session, method, params, document, asker } = asked;
  const found = occurrenceOf(asked);
  if (!found) return asker.onTwin(document).ask<Answer>();
  const answer = await askAtCall<Answer>(asked, found);
  const place = answer ? undefined : definitionInSources(document, found);
  if (!place) return answer;
  const { twin, lines } = session.files.read(pathOf(place.uri));
  const position = new Lines(twin.code).position(twin.twinStart(lines.offset(place.range.start)));
  return session.ask<Answer>(method, { ...params, textDocument: { uri: place.uri }, position });
}

async function locate(asked: Asked): Promise<unknown> {
  const found = occurrenceOf(asked);
  if (!found) return passOn(asked);
  const answer = withEditorsPlaces(asked.session.files, await askAtCall(asked, found));
  const isOfFunction = asked.method === "textDocument/definition";
  return answer ?? (isOfFunction ? definitionInSources(asked.document, found) : undefined) ?? null;
}

/** Gives no edit for a formatted text, or else format on save would undo a rename in closed files. */
export async function formatting({
  session,
  document,
  asker,
  params,
}: Asked): Promise<lsp.TextEdit[]> {
  const { path: file, source, lines } = document;
  const { defersToCompiler, errors } = diagnosisOf(document);
  if (
    isPlain(document) &&
    defersToCompiler &&
    session.isServed(session.files.open.get(params.textDocument.uri)!)
  ) {
    const edits = (await asker.ask<lsp.TextEdit[]>()) ?? [];
    return edits.length === 1 && edits[0].newText === source ? [] : edits;
  }
  const compiler = await compilerFor(path.dirname(file));
  const result = await format(
    decodeSource(file, Buffer.from(source)),
    compiler,
    neighboursOf(file),
  );
  // The editor shows a syntax error already, and a message at each save would only be in the way.
  if (result.kind === "failed" && (errors.length > 0 || isPlain(document))) return [];
  if (result.kind === "failed") throw new Failure(withoutColour(result.report).trim());
  if (result.notes) session.tell(withoutColour(result.notes).trim());
  // The end is past the last line, however the editor counts them.
  const range = {
    start: lines.position(0),
    end: { line: source.split(/\r\n?|\n/).length, character: 0 },
  };
  return result.text === source ? [] : [{ range, newText: result.text }];
}

/** The server writes the interface in the mirror, from where it is copied to the project. */
export async function createInterface(
  session: Session,
  method: string,
  params: lsp.TextDocumentIdentifier,
): Promise<unknown> {
  const answer = await session.ask<lsp.TextDocumentIdentifier>(method, params);
  const file = `${pathOf(params.uri)}i`;
  const written = answer && session.files.siteAround(file)?.paths.inMirror(file);
  if (written) writeAtomically(file, fs.readFileSync(written));
  return answer;
}

export const ANSWERS: Record<string, (asked: Asked) => Promise<unknown>> = {
  "textDocument/definition": locate,
  "textDocument/typeDefinition": locate,
  "textDocument/formatting": formatting,
  "textDocument/rename": (asked) => rename(asked, () => askAboutName(asked)),

  async "textDocument/hover"(asked) {
    const { document, params, asker } = asked;
    const found = occurrenceOf(asked);
    if (!found)
      return optionHoverAt(document, document.lines.offset(params.position))
        ? asked.own()
        : passOn(asked);
    const official =
      (await askAtCall<MarkdownHover>(asked, found))?.contents.value ??
      (await hoverByName(asker, document, found.operator));
    const { contents, range } = describe(document, found, official);
    return { contents, range };
  },

  async "textDocument/references"(asked) {
    const { files } = asked.session;
    const locations = withEditorsPlaces(files, await askAboutName<lsp.Location[]>(asked));
    return locations && withAnnotations(locations, files.read);
  },

  async "textDocument/prepareRename"(asked) {
    const found = occurrenceOf(asked);
    return found ? renameSubject(asked.document, found) : passOn(asked);
  },

  async "textDocument/completion"({ document, asker }) {
    // A file without operators always needs the server's items, so it is asked before we look at others.
    const plain = isPlain(document) ? asker.ask<never>() : undefined;
    const asking: Asker = { ...asker, ask: (other) => (!other && plain) || asker.ask(other) };
    const [, ours] = await meanwhile(plain ?? Promise.resolve(), () =>
      completion(asking, document, offersIn(document)),
    );
    return (await ours) ?? plain;
  },

  async "textDocument/codeAction"({ session, document, asker, own }) {
    const [official, ours] = await meanwhile(officialActions(asker, document), own);
    // Only the edits to this file have been moved.
    const isSafe = (action: unknown): boolean =>
      !editedWithOperators(session.files, action, undefined, document.path);
    return [...(ours as lsp.CodeAction[]), ...official.filter(isSafe)];
  },

  async [TOKENS]({ session, document, asker }) {
    const official = await asker.ask<lsp.SemanticTokens>();
    return isPlain(document) ? official : tokensWith(session, document, official?.data);
  },
};

/** The server's tokens, which are the twin's, and one for each operator. */
export function tokensWith(
  { capabilities }: Session,
  document: Document,
  others: number[] = [],
): lsp.SemanticTokens {
  const type = capabilities?.semanticTokensProvider?.legend.tokenTypes.indexOf("operator") ?? 0;
  return { data: withOperatorTokens(document, others, Math.max(0, type), document.twin) };
}
