// Answers the official language server's requests to `rescript-editor-analysis.exe`.
//
// Type information already has the user's positions, from the build. A request that only parses the
// text gets the mask, and one that also works out types gets the twin. Answers about an operator
// itself come from ../features.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { isCued } from "../../compile/cues.ts";
import { editorFolder, showSymbols } from "../../compile/editor-sign.ts";
import type { Offers } from "../../document/declare.ts";
import { Document } from "../../document/document.ts";
import { ABOUT_SYNTAX, ACROSS_FILES } from "../../rescript/programs/analysis-commands.ts";
import { ask, OPERATOR_TOKEN, passOn, readQuery } from "../../rescript/programs/analysis.ts";
import type { Command, Query } from "../../rescript/programs/analysis.ts";
import type { Answer, Request, PassOn } from "../../rescript/programs/program.ts";
import { buildFolder } from "../../rescript/project/build-folder.ts";
import { findProject } from "../../rescript/project/config.ts";
import { BEGUN_ANNOTATION } from "../../scope/quick-check.ts";
import { unlessFailing } from "../../system/failure.ts";
import { meanwhile } from "../../system/run.ts";
import { mayBeAnnotated, readSource } from "../../system/source-file.ts";
import { isFolder } from "../../system/walk.ts";
import type { Position, Range } from "../../text/lines.ts";
import { offersFor } from "../../workspace/neighbours.ts";
import { officialActions } from "../answers/actions.ts";
import { completion } from "../answers/completion.ts";
import { Hiding } from "../answers/hiding.ts";
import { documentFor, readDocument, surroundingsOf, withLspLines } from "../documents.ts";
import { readAround } from "../excerpt.ts";
import { describe } from "../features/hover.ts";
import { optionHoverAt } from "../features/in-annotation.ts";
import { codeActions } from "../features/problems.ts";
import { withOperatorTokens } from "../features/semantic-tokens.ts";
import { renameSubject } from "../features/symbols.ts";
import { occurrenceAtCaret } from "../features/occurrence.ts";
import { asCompiled, compiledTextFile, isMistakable, maskedCopy } from "./compiled.ts";
import {
  functionHover,
  functionLocation,
  locateFunction,
  locationsOnTwin,
  otherHover,
} from "./navigation.ts";
import { askerFor, TwinQuery } from "./on-twin.ts";
import { references } from "./references.ts";
import { rename } from "./rename.ts";
import { syntaxDiagnostics } from "./syntax-errors.ts";

/** Gives the answer as a value to print as JSON, or a PassOn for the real analysis. */
type Handler = (request: Request, query: Query) => unknown;

const inEditor = ({ file, textFile }: Query): Document => readDocument(file, textFile);

/** Other files' operators, where a build's cues say that one may fit. */
const cuedOffers = (request: Request, query: Query): Offers | undefined =>
  isCued(request.cwd, query) ? offersFor(query.file) : undefined;

/** Inlay hints and code lenses. These commands take the text and the types from one path. */
const hints: Handler = async (request, query) => {
  const document = asCompiled(request, query.file);
  const twin = new TwinQuery(request, document, query);
  const output = buildFolder(findProject(path.dirname(query.file)) ?? "");
  if (!twin.hasTwinTypes)
    return isFolder(output)
      ? passOn({ ...query, file: maskedCopy(request.program, document, output) })
      : null;
  const found = await twin.ask<{ position?: Position; range?: Range }[]>();
  return (found ?? []).map(({ position, range, ...rest }) => ({
    ...rest,
    position: position && twin.sourceRange({ start: position, end: position }).end,
    range: range && twin.sourceRange(range),
  }));
};

async function locateOther(request: Request, document: Document, query: Query): Promise<unknown> {
  if (!isMistakable(document, query.position)) return passOn(query);
  return (await locationsOnTwin(request, document, query))[0] ?? null;
}

const HANDLERS: Record<Command, Handler> = {
  inlayHint: hints,
  codeLens: hints,
  references,
  rename,

  async completion(request, query) {
    const { text } = readSource(query.textFile);
    const whole = (): Document => documentFor(query.file, text);
    const offers = cuedOffers(request, query);
    // An excerpt would not show where a new annotation goes.
    const document = offers ? whole() : readAround(query.file, text, query.position.line);
    return (await completion(askerFor(request, query), document, offers, whole)) ?? passOn(query);
  },

  documentSymbol: ({ program }, query) =>
    passOn({ ...query, file: maskedCopy(program, inEditor(query)) }),

  async semanticTokens({ program }, query) {
    const document = inEditor(query);
    const file = maskedCopy(program, document);
    const official = await ask<{ data: number[] }>(program, { ...query, file });
    return { data: withOperatorTokens(document, official?.data ?? [], OPERATOR_TOKEN) };
  },

  signatureHelp: (request, query) => new TwinQuery(request, inEditor(query), query).ask(),

  async hover(request, query) {
    const current = inEditor(query);
    const occurrence = occurrenceAtCaret(current, query.position);
    const option = !occurrence && optionHoverAt(current, current.lines.offset(query.position));
    if (option) return { contents: { kind: "markdown", value: option.value }, range: option.range };
    if (!occurrence) return otherHover(request, current, query);
    const compiled = asCompiled(request, query.file);
    const official = await functionHover(request, compiled, current, occurrence, query);
    const { contents, range } = describe(current, occurrence, official);
    return { contents, range };
  },

  async definition(request, query) {
    const document = asCompiled(request, query.file);
    const occurrence = occurrenceAtCaret(document, query.position);
    if (occurrence) return (await functionLocation(request, document, occurrence)) ?? null;
    return locateOther(request, document, query);
  },

  typeDefinition(request, query) {
    const document = asCompiled(request, query.file);
    const occurrence = occurrenceAtCaret(document, query.position);
    if (occurrence) return locateFunction(request, document, occurrence, query);
    return locateOther(request, document, query);
  },

  async prepareRename(request, query) {
    const document = asCompiled(request, query.file);
    const occurrence = occurrenceAtCaret(document, query.position);
    if (occurrence) return renameSubject(document, occurrence);
    if (!isMistakable(document, query.position)) return passOn(query);
    const twin = new TwinQuery(request, document, query);
    const subject = await twin.ask<{ range: Range }>();
    return subject && { ...subject, range: twin.sourceRange(subject.range) };
  },

  async codeAction(request, query) {
    const document = inEditor(query);
    const textDocument = { uri: pathToFileURL(query.file).href, version: null };
    const [official, ours] = await meanwhile(
      officialActions(askerFor(request, query), document),
      () =>
        codeActions(
          withLspLines(document),
          { start: query.position, end: query.end },
          (edits) => ({
            documentChanges: [{ textDocument, edits }],
          }),
          { ...surroundingsOf(withLspLines(document)), offers: cuedOffers(request, query) },
        ),
    );
    return [...ours, ...official];
  },

  /** The text of the `switch` at the position, with the cases that it lacks. */
  async codemod({ program }, query) {
    const document = inEditor(query);
    const start = document.lines.offset(query.position);
    const hiding = new Hiding(document, { start: start + 1, end: Infinity });
    const file = program.scratch.copy(document.path, hiding.text);
    const printed = await ask<string>(program, { ...query, file });
    return printed && hiding.reveal(printed);
  },

  diagnosticSyntax: (request, query) => syntaxDiagnostics(request, inEditor(query)),
};

/** These matter in any file: other files may have operators, or this one may lack an annotation. */
const FOR_ALL_FILES: Command[] = [...ACROSS_FILES, ...ABOUT_SYNTAX];

const isAnnotated = (file: string): boolean => fs.existsSync(file) && mayBeAnnotated(file);

const beginsAnnotation = (file: string): boolean =>
  fs.existsSync(file) && new RegExp(BEGUN_ANNOTATION, "m").test(fs.readFileSync(file, "latin1"));

function concernsOperators(request: Request, query: Query): boolean {
  const { command, file, textFile } = query;
  return (
    FOR_ALL_FILES.includes(command) ||
    [textFile, file].some(isAnnotated) ||
    isAnnotated(compiledTextFile(request, file)) ||
    (command === "completion" && (beginsAnnotation(textFile) || isCued(request.cwd, query)))
  );
}

export async function answerAnalysis(request: Request): Promise<Answer> {
  // This request shows that the editor goes through us. A read-only build folder must not fail it.
  if (fs.existsSync(editorFolder(request.cwd))) unlessFailing(() => showSymbols(request.cwd));
  const query = readQuery(request);
  if (!query || !concernsOperators(request, query)) return { passOn: request.args };
  const answer = await HANDLERS[query.command](request, query);
  if (answer instanceof Object && "passOn" in answer) return answer as PassOn;
  return { status: 0, stdout: `${JSON.stringify(answer)}\n`, stderr: "" };
}
