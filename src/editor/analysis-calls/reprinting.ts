// Code actions reprint whole items, which would turn masked operators into `+`. So where an action
// covers an operator, it is asked for again with each operator expression hidden in a string of the
// same shape, and the strings in its answer give way to the user's own text.
import { operatorTrees, rootsWithDeclared } from "../../rewrite/trees.ts";
import { outlineOf } from "../../rewrite/outline.ts";
import { mask } from "../../rewrite/mask.ts";
import { applyEdits, replacement } from "../../text/edits.ts";
import { touches, type Position, type Range, type Span } from "../../text/lines.ts";
import type { Document } from "./document.ts";
import type { Program } from "../../rescript/program.ts";
import { ask, type CodeAction, type TextEdit } from "../../rescript/analysis-program.ts";

const editsOf = ({ edit }: CodeAction): TextEdit[] =>
  edit.documentChanges.flatMap((change) => ("edits" in change ? change.edits : []));

export async function officialActions(
  program: Program,
  document: Document,
  { start, end }: Range,
): Promise<CodeAction[]> {
  const askAbout = async (textFile: string): Promise<CodeAction[]> =>
    (await ask<CodeAction[]>(program, "codeAction", document.path, start, end, textFile)) ?? [];
  const coversOperator = ({ range }: TextEdit): boolean => {
    const span = document.lines.span(range);
    return document.outline.uses.some(({ link }) => span.start < link.end && link.start < span.end);
  };
  const offered = await askAbout(document.masked(program));
  const harmful = new Set(offered.filter((action) => editsOf(action).some(coversOperator)));
  if (harmful.size === 0) return offered;

  const hiding = new Hiding(document);
  const again = await askAbout(hiding.file(program));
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
  program: Program,
  document: Document,
  position: Position,
  rest: string[],
): Promise<string | null> {
  const hiding = new Hiding(document, document.lines.offset(position));
  const printed = await ask<string>(program, "codemod", hiding.file(program), position, ...rest);
  return printed && hiding.reveal(printed);
}

function keepsOperators({ outline, lines }: Document, edits: TextEdit[]): boolean {
  const after = outlineOf(
    applyEdits(
      lines.text,
      edits.map(({ range, newText }) => replacement(lines.span(range), newText)),
    ),
  );
  return after.problems.length === 0 && after.uses.length === outline.uses.length;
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
    const { outline } = document;
    const roots = outline.layout ? rootsWithDeclared(operatorTrees(outline)) : [];
    const spans = [...roots]
      .map((root) => root.parentheses.at(-1) ?? root)
      .filter((span) => !touches(span, keep));
    for (const span of spans.toSorted((a, b) => a.start - b.start)) {
      if (span.start >= (this.hidden.at(-1)?.end ?? 0)) this.hidden.push(span);
    }
  }

  file({ scratch }: Program): string {
    const { outline, path } = this.document;
    const edits = this.hidden.map((span, index) => {
      const blank = outline.source.slice(span.start + 1, span.end - 1).replace(/[^\n]/g, " ");
      const mark = String.fromCharCode(FIRST_MARK + (index % MARK_COUNT));
      return replacement(span, `"${blank.replace(" ", mark)}"`);
    });
    return scratch.copy(path, applyEdits(mask(outline), edits));
  }

  reveal(printed: string): string {
    return printed.replace(/"\s*([\ue000-\uf8ff])\s*"/g, (whole, mark: string) => {
      const span = this.hidden[mark.charCodeAt(0) - FIRST_MARK];
      return span ? this.document.lines.text.slice(span.start, span.end) : whole;
    });
  }
}
