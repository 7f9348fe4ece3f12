import {
  ask,
  isOperandItem,
  type CompletionItem,
  type Query,
} from "../../rescript/analysis-program.ts";
import type { Call } from "../../rescript/program.ts";
import { readSource } from "../../system/source-file.ts";
import { Document } from "../document.ts";
import { readAround } from "../excerpt.ts";
import { completions, operandCompletions } from "../features.ts";
import { maskedCopy } from "./compiled.ts";
import { TwinQuery, unfinishedAt } from "./on-twin.ts";

export async function completion(call: Call, query: Query): Promise<CompletionItem[]> {
  const document = readAround(query.file, readSource(query.textFile).text, query.position.line);
  const operators = completions(document, query.position);
  if (operators) return operators;
  const official = await officialItems(call, document, query);
  // The server also asks after `(` and `=`. With no name begun, only its list tells what may stand there.
  const ours = operandCompletions(document, query.position).filter(
    ({ textEdit: { range } }) =>
      official.some(isOperandItem) || range.start.character < range.end.character,
  );
  return [...ours, ...official];
}

async function officialItems(
  call: Call,
  document: Document,
  query: Query,
): Promise<CompletionItem[]> {
  const { outline, lines } = document;
  const twin = new TwinQuery(call, document, query);
  const items = (await twin.ask<CompletionItem[]>()) ?? [];
  // With no value of an argument's type to suggest, offer every name, as after a built-in.
  if (items.length === 0 && unfinishedAt(outline, lines.offset(query.position))) {
    const textFile = maskedCopy(call.program, Document.read(query.file, query.textFile));
    return (await ask<CompletionItem[]>(call.program, { ...query, textFile })) ?? [];
  }
  for (const { additionalTextEdits = [], data } of items) {
    for (const edit of additionalTextEdits) edit.range = twin.sourceRange(edit.range);
    if (data?.filePath) data.filePath = query.file;
  }
  return items;
}
