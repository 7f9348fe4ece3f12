// What we have to say of a document, in LSP's terms. Our own server sends it as it is, and the
// stand-in for the analysis joins it to the official answers.
import { forgottenIn } from "../compile/forgotten.ts";
import { conversionsAt, type Action } from "../convert/actions.ts";
import { completionsAt, operandCompletionsAt, type Completion } from "../lookup/completions.ts";
import { describe, describeInPlainText } from "../lookup/hover.ts";
import { insideQuotes, renameSymbol, symbolReferences } from "../lookup/symbols.ts";
import { bindingOf, type Target } from "../lookup/target.ts";
import type { TextEdit } from "../rescript/analysis-program.ts";
import { warningsOf } from "../rewrite/warnings.ts";
import { namesOf } from "../scope/operator.ts";
import { Failure } from "../system/failure.ts";
import type { Position, Range, Span } from "../text/lines.ts";
import { severityOf, type Problem } from "../text/problem.ts";
import type { Document } from "./document.ts";

export interface Hover {
  contents: { kind: "markdown" | "plaintext"; value: string };
  range: Range;
}

/** `ofFunction` is what the compiler says of the operator's function, in Markdown. */
export function hover({ outline }: Document, target: Target, ofFunction?: string): Hover {
  const { contents, range } = describe(outline, target);
  const value = ofFunction ? `${ofFunction.trim()}\n\n---\n\n${contents.value}` : contents.value;
  return { contents: { ...contents, value }, range };
}

export const plainHover = ({ outline, lines }: Document, target: Target): Hover => ({
  contents: { kind: "plaintext", value: describeInPlainText(outline, target) },
  range: lines.range(target),
});

/** Where only an operator can stand. Undefined where they have no say. */
export const completions = (
  { outline, lines }: Document,
  position: Position,
): Completion[] | undefined =>
  completionsAt(outline, lines.offset(position), (span) => lines.range(span));

/** Prefixes and constants, which stand where any name can. */
export const operandCompletions = (
  { outline, lines }: Document,
  position: Position,
): Completion[] =>
  operandCompletionsAt(outline, lines.offset(position), (span) => lines.range(span));

/** The function's binding, where this file holds it, and the annotation. */
export const definitions = ({ outline, lines }: Document, target: Target): Range[] =>
  [bindingOf(outline, target), target.operator.annotation].flatMap((span) =>
    span ? [lines.range(span)] : [],
  );

export const symbolPlaces = (
  { outline, lines }: Document,
  { operator }: Target,
  withDeclaration: boolean,
): Range[] => symbolReferences(outline, operator, withDeclaration).map((span) => lines.range(span));

export const renameSubject = (
  { lines }: Document,
  target: Target,
): { range: Range; placeholder: string } => ({
  range: lines.range(target.use ? target : insideQuotes(target)),
  placeholder: target.isFunctionName ? namesOf(target.operator).at(-1)! : target.operator.symbol,
});

/** Throws a Failure that says why, where the symbol cannot be used. */
export function symbolEdits(
  { outline, lines }: Document,
  { operator }: Target,
  symbol: string,
): TextEdit[] {
  const result = renameSymbol(outline, operator, symbol);
  if ("refusal" in result) throw new Failure(result.refusal);
  return lines.textEdits(result.edits);
}

export interface Diagnostic {
  range: Range;
  message: string;
  severity: 1 | 2;
  source: string;
  code?: string;
  tags?: 1[];
}

/** LSP's tag for code that editors show faded. */
const UNNECESSARY = 1;

export const diagnostics = ({ lines }: Document, problems: Problem[]): Diagnostic[] =>
  problems.map((found) => ({
    range: lines.range(found),
    message: found.message,
    severity: severityOf(found) === "error" ? 1 : 2,
    source: "rescript-infix",
    code: found.code,
    ...(found.code === "unused-annotation" && { tags: [UNNECESSARY] }),
  }));

/** All that can be said without the compiler. */
export function problems({ path, outline }: Document): Problem[] {
  const forgotten = path ? forgottenIn(path, outline.source) : [];
  // A dependency's warnings are not for its user to mend.
  const warnings = path.split(/[\\/]/).includes("node_modules") ? [] : warningsOf(outline);
  return [...(forgotten.length > 0 ? forgotten : outline.problems), ...warnings];
}

export interface CodeAction {
  title: string;
  kind: "quickfix" | "refactor.rewrite";
  isPreferred?: boolean;
  edits: TextEdit[];
}

/** Quick fixes for the problems on the range's lines, then conversions at its start. */
export function codeActions(document: Document, range: Range): CodeAction[] {
  const { path, outline, lines } = document;
  const isHere = ({ start, end }: Span): boolean =>
    lines.lineOf(start) <= range.end.line && range.start.line <= lines.lineOf(end);
  const choices: Action[][] = [
    ...(path ? forgottenIn(path, lines.text) : []).filter(isHere).map(({ fixes }) => fixes ?? []),
    ...warningsOf(outline)
      .filter(isHere)
      .map(({ fix }) => [fix]),
  ];
  const inLsp = ({ title, edits }: Action): Omit<CodeAction, "kind"> => ({
    title,
    edits: lines.textEdits(edits),
  });
  // Each use of a forgotten symbol brings the same fixes.
  const fixes = new Map(
    choices.flatMap((choice) =>
      choice.map((fix, rank): [string, CodeAction] => [
        JSON.stringify(fix),
        { ...inLsp(fix), kind: "quickfix", isPreferred: rank === 0 },
      ]),
    ),
  );
  const conversions = conversionsAt(outline, lines.offset(range.start)).map(
    (action): CodeAction => ({ ...inLsp(action), kind: "refactor.rewrite" }),
  );
  return [...fixes.values(), ...conversions];
}
