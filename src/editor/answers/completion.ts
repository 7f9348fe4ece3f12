import type { CompletionItem } from "vscode-languageserver";
import type { Offers } from "../../document/declare.ts";
import type { Document } from "../../document/document.ts";
import { isOperandItem } from "../../rescript/programs/analysis.ts";
import { annotationRemoval } from "../../rewrite/calls.ts";
import { isPlain } from "../../rewrite/outline.ts";
import { uniqueBy } from "../../text/collections.ts";
import { applyEdits } from "../../text/edits.ts";
import { Lines } from "../../text/lines.ts";
import { Excerpt } from "../excerpt.ts";
import { completionsAt, operandCompletionsAt } from "../features/completions.ts";
import {
  annotationNameAt,
  functionNameAt,
  ownFunctionsAt,
  type FunctionName,
} from "../features/in-annotation.ts";
import { withNamesFirst } from "../features/names.ts";
import { withStringClosed } from "../features/typed-annotation.ts";
import { unfinishedAt, type Asker } from "./question.ts";

/** Undefined where we have nothing to add, and ReScript's own answer is the whole of it. */
export async function completion(
  asker: Asker,
  document: Document,
  offers: Offers | undefined,
  whole = (): Document => document,
): Promise<CompletionItem[] | undefined> {
  const offset = document.lines.offset(asker.range.start);
  const name = functionNameAt(document, offset);
  if (name) {
    // The analysis finds the file's own modules by their lines in the last build, which a new annotation moves.
    const items = [
      ...(await functionItems(asker, whole(), name)),
      ...(ownFunctionsAt(document, offset) ?? []),
    ];
    return uniqueBy(items, ({ label }) => label);
  }
  const operators = completionsAt(document, offset, offers);
  // An excerpt above the first annotation looks plain, but its file is not.
  const isPlainFile = isPlain(document) && !(document instanceof Excerpt);
  if (operators && !isPlainFile) return operators;
  const ours = [...(operators ?? []), ...annotationNameAt(document, offset)];
  const operands = operandCompletionsAt(document, offset, offers);
  // A file without operators loses none of ReScript's own items.
  if (isPlainFile && ours.length + operands.length === 0) return undefined;
  const official = isPlainFile
    ? ((await asker.ask<CompletionItem[]>()) ?? [])
    : await officialItems(asker, document, whole);
  // With no name begun, as after `(`, offer ours only where ReScript offers values too.
  const isOperand = official.some(isOperandItem) || /[\w']/.test(document.source[offset - 1] ?? "");
  return [...ours, ...withNamesFirst(document, offset, isOperand ? operands : [], official)];
}

/** Completes a function's name as if it stood at the end of the file, where all names are bound. */
async function functionItems(
  asker: Asker,
  document: Document,
  { typed, range, typing }: FunctionName,
): Promise<CompletionItem[]> {
  const closed = withStringClosed(document, typing);
  // The mask keeps annotations, and the brackets of a half-typed one would take in the rest of the file.
  const code =
    closed.problems.length > 0
      ? applyEdits(
          closed.mask,
          closed.annotations.flatMap((one) => annotationRemoval(closed.source, one)),
        )
      : closed.twin.code;
  const text = `${code}\nlet _ = ${typed}`;
  const end = new Lines(text).range({ start: text.length, end: text.length });
  const items = (await asker.ask<CompletionItem[]>({ text, range: end })) ?? [];
  return items.map(({ label: whole, kind, detail, documentation }) => {
    // A constructor's item would insert its arguments too.
    const label = whole.replace(/\(.*/s, "");
    return { label, kind, detail, documentation, textEdit: { range, newText: label } };
  });
}

async function officialItems(
  asker: Asker,
  document: Document,
  whole: () => Document,
): Promise<CompletionItem[]> {
  const { range } = asker;
  const twin = asker.onTwin(document);
  const items = (await twin.ask<CompletionItem[]>()) ?? [];
  // In the twin, a missing operand is an empty argument, and may get no items. So try the mask, for
  // which the analysis offers all names.
  if (items.length === 0 && unfinishedAt(document, document.lines.offset(range.start)))
    return (await asker.ask<CompletionItem[]>({ text: whole().mask, range })) ?? [];
  for (const { additionalTextEdits = [], textEdit, data } of items) {
    for (const edit of [...additionalTextEdits, textEdit])
      if (edit && "range" in edit) edit.range = twin.sourceRange(edit.range);
    if (data?.filePath) data.filePath = document.path;
  }
  return items;
}
