// The official code actions reprint whole items, which would turn operators into calls. So where an
// action covers an operator, it is asked for again with the operators hidden.
import { pathToFileURL } from "node:url";
import type { TextEdit } from "vscode-languageserver";
import { Document } from "../../document/document.ts";
import { hasSameUses } from "../../document/sameness.ts";
import { hasDeclared } from "../../parser/records.ts";
import { diagnoseFile } from "../../workspace/neighbours.ts";
import { addedCases, addsBraces, fileOf } from "../../rescript/programs/analysis.ts";
import type { CodeAction } from "../../rescript/programs/analysis.ts";
import { isPlain, outlineOf } from "../../rewrite/outline.ts";
import { realPath } from "../../system/real-path.ts";
import { applyTextEdits } from "../../text/edits.ts";
import { contains, Lines, touches, type Span } from "../../text/lines.ts";
import type { Problem } from "../../text/problem.ts";
import { hasLoneReturn } from "../documents.ts";
import { Hiding } from "./hiding.ts";
import type { Asker, TwinQuestion } from "./question.ts";

const editsTo = (file: string, { edit }: CodeAction): TextEdit[] =>
  [
    ...Object.entries(edit?.changes ?? {}),
    ...(edit?.documentChanges ?? []).flatMap((change): [string, TextEdit[]][] =>
      "edits" in change ? [[change.textDocument.uri, change.edits]] : [],
    ),
  ].flatMap(([uri, edits]) => (fileOf(uri) === realPath(file) ? edits : []));

export async function officialActions(asker: Asker, document: Document): Promise<CodeAction[]> {
  // With a lone carriage return, the editor would apply an edit to other lines than were meant.
  if (!isPlain(document) && hasLoneReturn(document)) return [];
  const actions = await actionsKeepingOperators(asker, document);
  if (actions.length === 0) return actions;
  const errors = [...document.parseErrors, ...diagnoseFile(document, document).errors];
  return actions.filter(
    (action) => !editsTo(document.path, action).some((edit) => dropsSymbol(document, errors, edit)),
  );
}

/** The compiler skips a symbol that is not declared, so the code that it prints would lack it. */
function dropsSymbol(document: Document, errors: Problem[], { range, newText }: TextEdit): boolean {
  const span = document.lines.span(range);
  // The compiler may take the code to end just before the symbol.
  const reach = { start: span.start, end: document.startOfCodeAfter(span.end) };
  const met = span.start < span.end ? errors.filter(({ start }) => touches(reach, start)) : [];
  // Only an item's first error is known, so an ordinary one may hide a symbol.
  const outsideAscii = (text: string): number => text.replace(/\p{ASCII}/gu, "").length;
  return met.some(
    ({ code }) => code !== "syntax" || outsideAscii(newText) < outsideAscii(document.textOf(span)),
  );
}

async function actionsKeepingOperators(asker: Asker, document: Document): Promise<CodeAction[]> {
  if (isPlain(document)) return (await asker.ask<CodeAction[]>()) ?? [];
  const { uses, annotations, lines } = document;
  const twin = asker.onTwin(document);
  const ours = [...uses.map(({ link }) => link), ...annotations];
  const holdsOurs = ({ start, end }: Span): boolean =>
    ours.some((span) => start < span.end && span.start < end);
  const redo = async ({ title }: CodeAction, hiding: Hiding): Promise<CodeAction | undefined> => {
    const [start, end] = [hiding.position(asker.range.start), hiding.position(asker.range.end)];
    const again = await asker.ask<CodeAction[]>({ text: hiding.text, range: { start, end } });
    return again?.find((other) => other.title === title);
  };
  /** Rewrites an edit of the twin as an edit of the source. False if that cannot be done. */
  const moveToSource = async (action: CodeAction, edit: TextEdit): Promise<boolean> => {
    const span = twin.sourceSpan(edit.range);
    edit.range = lines.range(span);
    if (!holdsOurs(span)) return true;
    const cases = addedCases(action, edit.newText);
    const braces = addsBraces(action) && bracesInOperand(document, lines.offset(asker.range.start));
    if (braces) Object.assign(edit, braces);
    else if (cases) {
      const subject = lines.text.slice(span.start, span.end).replace(/^switch\b\s*/, "");
      edit.newText = `switch ${subject} ${cases}`;
    } else {
      const hiding = new Hiding(document, span);
      const redone = await redo(action, hiding);
      const [again] = redone ? editsTo(document.path, redone) : [];
      if (!again) return false;
      Object.assign(edit, hiding.inSource(again));
    }
    return keepsOperators(document, edit);
  };

  const actions: CodeAction[] = [];
  for (const action of (await twin.ask<CodeAction[]>()) ?? []) {
    // A command could edit anything later on.
    if (!action.edit || "command" in action) continue;
    if (!action.edit.documentChanges) {
      if (moveQuickFix(document, twin, action)) actions.push(action);
      continue;
    }
    const [change, ...others] = action.edit.documentChanges;
    const edit = others.length === 0 && "edits" in change ? change.edits[0] : undefined;
    if (edit && "edits" in change) {
      change.textDocument.uri = pathToFileURL(document.path).href;
      if (await moveToSource(action, edit)) actions.push(action);
      continue;
    }
    // An action on several files is offered only if it moves no operator away from its annotation.
    const masked = await redo(action, new Hiding(document, { start: 0, end: 0 }));
    if (masked && !editsTo(document.path, masked).some(({ range }) => holdsOurs(lines.span(range))))
      actions.push(masked);
  }
  return actions;
}

/**
 * Moves the edits of a fix that the server made of a compiler's message. They are right if the edited
 * source has the edited twin as its own, and the same operators. So "Replace with" is not offered on a symbol.
 */
function moveQuickFix(document: Document, twin: TwinQuestion, action: CodeAction): boolean {
  const edits = editsTo(document.path, action);
  if (edits.length < Object.values(action.edit.changes ?? {}).flat().length) return false;
  const twinLines = new Lines(document.twin.code);
  for (const edit of edits) {
    const span = twin.sourceSpan(edit.range);
    if (document.uses.some((use) => contains(span, use))) narrow(edit, twinLines);
  }
  const wanted = applyTextEdits(twinLines, edits);
  for (const edit of edits) edit.range = twin.sourceRange(edit.range);
  const after = new Document(applyTextEdits(document.lines, edits));
  const withoutSpaces = (text: string): string => text.replace(/[ \t]+/g, "");
  return hasSameUses(document, after) && withoutSpaces(after.twin.code) === withoutSpaces(wanted);
}

/** "Insert missing cases" prints the whole `switch` again. This leaves out the start that has only a new layout. */
function narrow(edit: TextEdit, lines: Lines): void {
  const { start, end } = lines.span(edit.range);
  const [old, fresh] = [lines.text.slice(start, end), edit.newText].map((text) => [
    ...text.matchAll(/\S/g),
  ]);
  const same = old.findIndex((found, index) => found[0] !== fresh[index]?.[0]);
  if (same <= 0) return;
  edit.range = lines.range({ start: start + old[same - 1].index + 1, end });
  edit.newText = edit.newText.slice(fresh[same - 1].index + 1);
}

/** Our own "Add braces" for a function inside an operand, which Hiding would turn into a string. */
function bracesInOperand(document: Document, offset: number): TextEdit | undefined {
  const { source, chains, uses, layout, lines } = document;
  // Functions are recorded as they end, so the first around a place is the innermost.
  const literal = [...layout.functions.values()].find(
    ({ body }) => touches(body, offset) && !layout.isBraced(body) && !layout.functionAt(body),
  );
  const holders = [...chains.filter(hasDeclared), ...uses];
  if (!literal || !holders.some((holder) => contains(holder, literal))) return undefined;
  const [indent] = /^[ \t]*/.exec(lines.lineText(lines.lineOf(literal.start)))!;
  const body = { start: literal.arrow.end, end: literal.body.end };
  const text = source.slice(body.start, body.end).trimStart();
  return { range: lines.range(body), newText: ` {\n${indent}  ${text}\n${indent}}` };
}

const keepsOperators = (before: Document, edit: TextEdit): boolean =>
  hasSameUses(before, outlineOf(applyTextEdits(before.lines, [edit])));
