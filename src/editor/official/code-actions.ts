// Code actions reprint whole items, which would turn masked operators into `+`. So where an action
// covers an operator, it is asked for again with each operator expression hidden in a string of the
// same shape, and the strings in its answer give way to the user's own text.
import { operatorTrees } from "../../format/trees.ts";
import { analyse } from "../../rewrite/analyse.ts";
import { mask } from "../../rewrite/mask.ts";
import { isDeclared } from "../../scope/operator.ts";
import { scratchCopy } from "../../system/scratch.ts";
import { applyEdits, replacement } from "../../text/edits.ts";
import { touches, type Position, type Range, type Span } from "../../text/lines.ts";
import type { Document } from "./document.ts";
import type { AnalysisProgram, DocumentChange, TextEdit } from "./program.ts";

interface CodeAction {
  title: string;
  edit: { documentChanges: DocumentChange[] };
}

const editsOf = ({ edit }: CodeAction): TextEdit[] =>
  edit.documentChanges.flatMap((change) => ("edits" in change ? change.edits : []));

export async function codeActions(
  program: AnalysisProgram,
  document: Document,
  { start, end }: Range,
): Promise<CodeAction[]> {
  const ask = async (textFile: string): Promise<CodeAction[]> =>
    (await program.ask<CodeAction[]>("codeAction", document.path, start, end, textFile)) ?? [];
  const coversOperator = ({ range }: TextEdit): boolean => {
    const span = document.lines.span(range);
    return document.analysis.uses.some(
      ({ link }) => span.start < link.end && link.start < span.end,
    );
  };
  const offered = await ask(document.masked());
  const harmful = new Set(offered.filter((action) => editsOf(action).some(coversOperator)));
  if (harmful.size === 0) return offered;

  const hiding = new Hiding(document);
  const again = await ask(hiding.file());
  return offered.flatMap((action) => {
    if (!harmful.has(action)) return [action];
    const redone = again.find(({ title }) => title === action.title);
    // Code moved to another file would leave its annotations behind.
    if (redone?.edit.documentChanges.length !== 1) return [];
    for (const edit of editsOf(redone)) edit.newText = hiding.reveal(edit.newText);
    return keepsOperators(document, editsOf(redone)) ? [redone] : [];
  });
}

/** The text of the `switch` at `position`, with the cases that it lacks. */
export async function codemod(
  program: AnalysisProgram,
  document: Document,
  position: Position,
  rest: string[],
): Promise<string | null> {
  const hiding = new Hiding(document, document.lines.offset(position));
  const printed = await program.ask<string>("codemod", hiding.file(), position, ...rest);
  return printed && hiding.reveal(printed);
}

function keepsOperators({ analysis, lines }: Document, edits: TextEdit[]): boolean {
  const after = analyse(
    applyEdits(
      lines.text,
      edits.map(({ range, newText }) => replacement(lines.span(range), newText)),
    ),
  );
  return after.problems.length === 0 && after.uses.length === analysis.uses.length;
}

/** A hidden expression's string starts with a private-use character that numbers it. */
const FIRST_MARK = 0xe000;
const MARK_COUNT = 0x1900;

class Hiding {
  private readonly document: Document;
  private readonly hidden: Span[] = [];

  /** An expression that holds the offset `keep` stays visible. */
  constructor(document: Document, keep = -1) {
    this.document = document;
    const { topDown } = operatorTrees(document.analysis);
    const roots = new Set(
      topDown.filter(({ link }) => isDeclared(link.operator)).map(({ root }) => root),
    );
    const spans = [...roots]
      .map((root) => root.parentheses.at(-1) ?? root)
      .filter((span) => !touches(span, keep));
    for (const span of spans.toSorted((a, b) => a.start - b.start)) {
      if (span.start >= (this.hidden.at(-1)?.end ?? 0)) this.hidden.push(span);
    }
  }

  file(): string {
    const { analysis, path } = this.document;
    const edits = this.hidden.map((span, index) => {
      const blank = analysis.source.slice(span.start + 1, span.end - 1).replace(/[^\n]/g, " ");
      const mark = String.fromCharCode(FIRST_MARK + (index % MARK_COUNT));
      return replacement(span, `"${blank.replace(" ", mark)}"`);
    });
    return scratchCopy(path, applyEdits(mask(analysis), edits));
  }

  reveal(printed: string): string {
    return printed.replace(/"\s*([\ue000-\uf8ff])\s*"/g, (whole, mark: string) => {
      const span = this.hidden[mark.charCodeAt(0) - FIRST_MARK];
      return span ? this.document.lines.text.slice(span.start, span.end) : whole;
    });
  }
}
