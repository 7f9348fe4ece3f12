// A file's diagnosis and its code actions in LSP's terms, for both language servers.
import type { CodeAction, Diagnostic, TextEdit } from "vscode-languageserver";
import { conversionsAt } from "../../convert/actions.ts";
import { isSafeFix } from "../../convert/fixes.ts";
import { diagnose } from "../../diagnostics/diagnose.ts";
import type { Document } from "../../document/document.ts";
import { diagnoseFile } from "../../project/diagnose-file.ts";
import { toTextEdits } from "../../text/edits.ts";
import type { Range, Span } from "../../text/lines.ts";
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

/** The errors and warnings that can be found without the compiler. */
export function problemsOf(document: Document): Problem[] {
  const { errors, warnings } = document.path
    ? diagnoseFile(document, document)
    : diagnose(document);
  return [...errors, ...warnings];
}

/** Quick fixes for the problems on the range's lines, then conversions at its start. */
export function codeActions(
  document: Document,
  range: Range,
  asEdit: (edits: TextEdit[]) => CodeAction["edit"],
): CodeAction[] {
  const { lines } = document;
  const isHere = ({ start, end }: Span): boolean =>
    lines.lineOf(start) <= range.end.line && range.start.line <= lines.lineOf(end);
  const action = (kind: string, { title, edits }: Fix): CodeAction => ({
    title,
    kind,
    edit: asEdit(toTextEdits(lines, edits)),
  });
  // Each use of a forgotten symbol brings the same fixes, which are offered once.
  const quickFixes = new Map<string, CodeAction>();
  for (const { fixes } of problemsOf(document).filter(isHere))
    for (const [rank, fix] of fixes.entries()) {
      const key = JSON.stringify(fix);
      if (!quickFixes.has(key) && isSafeFix(document, fix))
        quickFixes.set(key, { ...action("quickfix", fix), isPreferred: rank === 0 });
    }
  const conversions = conversionsAt(document, lines.offset(range.start));
  return [...quickFixes.values(), ...conversions.map((fix) => action("refactor.rewrite", fix))];
}
