// A file's diagnosis and its code actions in LSP's terms, for both language servers.
import type { CodeAction, Diagnostic, TextEdit } from "vscode-languageserver";
import { conversionsAt } from "../../convert/actions.ts";
import { fixesFor } from "../../convert/fixes.ts";
import { diagnose, type Diagnosis } from "../../diagnostics/diagnose.ts";
import type { Offers } from "../../document/declare.ts";
import type { Document } from "../../document/document.ts";
import type { Resolver } from "../../scope/resolve.ts";
import { uniqueBy } from "../../text/collections.ts";
import { toTextEdits } from "../../text/edits.ts";
import type { Range } from "../../text/lines.ts";
import { severityOf, toDiagnostic, type Fix, type Problem } from "../../text/problem.ts";

const SEVERITIES = { error: 1, warning: 2 } as const;

/** LSP's tag for code that editors show faded. */
const UNNECESSARY = 1;

export const lspDiagnostics = ({ lines }: Document, problems: Problem[]): Diagnostic[] =>
  problems.map((found) => ({
    ...toDiagnostic(lines, found),
    severity: SEVERITIES[severityOf(found)],
    source: "rescript-infix",
    ...(found.code === "unused-annotation" && { tags: [UNNECESSARY] }),
  }));

/** What a file's workspace adds to its own text. */
export interface Surroundings {
  diagnosis?: Diagnosis;
  offers?: Offers;
  resolver?: () => Resolver;
}

/** Quick fixes for the problems on the range's lines, then conversions at its start. */
export function codeActions(
  document: Document,
  range: Range,
  asEdit: (edits: TextEdit[]) => CodeAction["edit"],
  { diagnosis = diagnose(document), offers, resolver }: Surroundings = {},
): CodeAction[] {
  const { lines } = document;
  const rows = document.source.slice(lines.starts[range.start.line], lines.endOf(range.end.line));
  // An undeclared symbol is reported once, but can be mended from any of its uses.
  const isHere = (found: Problem): boolean =>
    (lines.lineOf(found.start) <= range.end.line && range.start.line <= lines.lineOf(found.end)) ||
    (found.code === "undeclared-operator" && rows.includes(document.textOf(found)));
  const action = (kind: string, { title, edits }: Fix): CodeAction => ({
    title,
    kind,
    edit: asEdit(toTextEdits(lines, edits)),
  });
  const { errors, warnings, addAll } = diagnosis;
  const all = [...errors, ...warnings].filter(isHere).flatMap((found) =>
    fixesFor(document, found, resolver).map((fix, rank) => ({
      ...action("quickfix", fix),
      isPreferred: rank === 0,
    })),
  );
  // Several errors in one annotation share the fix that mends them all.
  const quickFixes: CodeAction[] = uniqueBy(all, ({ title, edit }) => title + JSON.stringify(edit));
  if (addAll && addAll.count > 1 && errors.some(isHere))
    quickFixes.push(action("quickfix", addAll));
  const conversions = conversionsAt(document, lines.offset(range.start), offers);
  return [...quickFixes, ...conversions.map((fix) => action("refactor.rewrite", fix))];
}
