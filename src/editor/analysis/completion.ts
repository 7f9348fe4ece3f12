import type { CompletionItem } from "vscode-languageserver";
import { Document } from "../../document/document.ts";
import { ask, isOperandItem, type Query } from "../../rescript/programs/analysis.ts";
import type { Call } from "../../rescript/programs/program.ts";
import { readSource } from "../../system/source-file.ts";
import { readDocument } from "../documents.ts";
import { readAround } from "../excerpt.ts";
import { completionsAt, operandCompletionsAt } from "../features/completions.ts";
import { maskedCopy } from "./compiled.ts";
import { TwinQuery, unfinishedAt } from "./on-twin.ts";

export async function completion(call: Call, query: Query): Promise<CompletionItem[]> {
  const document = readAround(query.file, readSource(query.textFile).text, query.position.line);
  const offset = document.lines.offset(query.position);
  const operators = completionsAt(document, offset);
  if (operators) return operators;
  const official = await officialItems(call, document, query);
  // With no name begun, as after `(`, offer ours only where ReScript offers values too.
  const isOperand = official.some(isOperandItem) || /[\w']/.test(document.source[offset - 1] ?? "");
  const ours = isOperand ? operandCompletionsAt(document, offset) : [];
  return [...ours, ...official];
}

async function officialItems(
  call: Call,
  document: Document,
  query: Query,
): Promise<CompletionItem[]> {
  const twin = new TwinQuery(call, document, query);
  const items = (await twin.ask<CompletionItem[]>()) ?? [];
  // In the twin, a missing operand is an empty argument, and may get no items. So try the mask, for
  // which the analysis offers all names.
  if (items.length === 0 && unfinishedAt(document, document.lines.offset(query.position))) {
    const textFile = maskedCopy(call.program, readDocument(query.file, query.textFile));
    return (await ask<CompletionItem[]>(call.program, { ...query, textFile })) ?? [];
  }
  for (const { additionalTextEdits = [], data } of items) {
    for (const edit of additionalTextEdits) edit.range = twin.sourceRange(edit.range);
    if (data?.filePath) data.filePath = query.file;
  }
  return items;
}
