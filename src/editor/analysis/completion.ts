import type { CompletionItem } from "vscode-languageserver";
import { isCued } from "../../compile/cues.ts";
import type { Offers } from "../../document/declare.ts";
import { Document } from "../../document/document.ts";
import { ask, isOperandItem, passOn, type Query } from "../../rescript/programs/analysis.ts";
import type { Request, PassOn } from "../../rescript/programs/program.ts";
import { isPlain } from "../../rewrite/outline.ts";
import { readSource } from "../../system/source-file.ts";
import { Lines } from "../../text/lines.ts";
import { offersFor } from "../../workspace/neighbours.ts";
import { documentFor, readDocument } from "../documents.ts";
import { Excerpt, readAround } from "../excerpt.ts";
import { completionsAt, operandCompletionsAt } from "../features/completions.ts";
import { annotationNameAt, functionNameAt } from "../features/in-annotation.ts";
import { maskedCopy } from "./compiled.ts";
import { TwinQuery, unfinishedAt } from "./on-twin.ts";

export async function completion(
  request: Request,
  query: Query,
): Promise<CompletionItem[] | PassOn> {
  const { text } = readSource(query.textFile);
  const offers = cuedOffers(request, query);
  // An excerpt would not show where a new annotation goes.
  const document = offers
    ? documentFor(query.file, text)
    : readAround(query.file, text, query.position.line);
  const offset = document.lines.offset(query.position);
  const name = functionNameAt(document, offset);
  if (name !== undefined) return functionItems(request, documentFor(query.file, text), query, name);
  const operators = completionsAt(document, offset, offers);
  // An excerpt above the first annotation looks plain, but its file is not.
  const isPlainFile = isPlain(document) && !(document instanceof Excerpt);
  if (operators && !isPlainFile) return operators;
  const ours = [...(operators ?? []), ...annotationNameAt(document, offset)];
  const operands = operandCompletionsAt(document, offset, offers);
  // A file without operators loses none of ReScript's own items.
  if (isPlainFile && ours.length + operands.length === 0) return passOn(query);
  const official = isPlainFile
    ? ((await ask<CompletionItem[]>(request.program, query)) ?? [])
    : await officialItems(request, document, query);
  // With no name begun, as after `(`, offer ours only where ReScript offers values too.
  const isOperand = official.some(isOperandItem) || /[\w']/.test(document.source[offset - 1] ?? "");
  return [...ours, ...(isOperand ? operands : []), ...official];
}

/** Other files' operators, where a build's cues say that one may fit. */
export const cuedOffers = (request: Request, query: Query): Offers | undefined =>
  isCued(request.cwd, query) ? offersFor(query.file) : undefined;

/** Completes a function's name as if it stood at the end of the file, where all names are bound. */
async function functionItems(
  { program }: Request,
  document: Document,
  query: Query,
  typed: string,
): Promise<CompletionItem[]> {
  const text = `${document.problems.length > 0 ? document.mask : document.twin.code}\nlet _ = ${typed}`;
  const position = new Lines(text).position(text.length);
  const textFile = program.scratch.copy(document.path, text);
  const items = (await ask<CompletionItem[]>(program, { ...query, position, textFile })) ?? [];
  // A constructor's item would insert its arguments too.
  return items.map(({ label, kind, detail, documentation }) => ({
    label: label.replace(/\(.*/s, ""),
    kind,
    detail,
    documentation,
  }));
}

async function officialItems(
  request: Request,
  document: Document,
  query: Query,
): Promise<CompletionItem[]> {
  const twin = new TwinQuery(request, document, query);
  const items = (await twin.ask<CompletionItem[]>()) ?? [];
  // In the twin, a missing operand is an empty argument, and may get no items. So try the mask, for
  // which the analysis offers all names.
  if (items.length === 0 && unfinishedAt(document, document.lines.offset(query.position))) {
    const textFile = maskedCopy(request.program, readDocument(query.file, query.textFile));
    return (await ask<CompletionItem[]>(request.program, { ...query, textFile })) ?? [];
  }
  for (const { additionalTextEdits = [], data } of items) {
    for (const edit of additionalTextEdits) edit.range = twin.sourceRange(edit.range);
    if (data?.filePath) data.filePath = query.file;
  }
  return items;
}
