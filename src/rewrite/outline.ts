// From text to the uses of declared operators: what the rewrite, the formatter and the editor share.
import { mayHaveAnnotation } from "../scope/marker.ts";
import { isDeclared } from "../scope/operator.ts";
import type { Chain } from "../syntax/chains.ts";
import { MAX_PROBLEMS } from "../syntax/limits.ts";
import type { Findings, RecogniseOptions } from "../syntax/findings.ts";
import { Context } from "../syntax/operators.ts";
import { noFindings, recognise } from "../syntax/recognise.ts";
import type { Use } from "../syntax/uses.ts";
import { applyEdits, type Edit } from "../text/edits.ts";
import type { Problem } from "../text/problem.ts";
import { fold, needsParentheses } from "./fold.ts";
import { misuses } from "./misuses.ts";

export type { Use };

export interface Outline extends Findings {
  /** Of every form. Operands come before the use that takes them. */
  uses: Use[];
}

export function outlineOf(source: string, options?: RecogniseOptions): Outline {
  return withUses(mayHaveAnnotation(source) ? recognise(source, options) : noFindings(source));
}

/** With a Layout, even where no annotation is left. */
export const layOut = (source: string): Outline => withUses(recognise(source, { layout: true }));

/** The outline of the edited text, with a Layout. Without edits it is the same outline. */
export const afterEdits = (outline: Outline, edits: Edit[]): Outline =>
  edits.length > 0 ? layOut(applyEdits(outline.source, edits)) : outline;

function withUses(findings: Findings): Outline {
  const { source } = findings;
  // Where the word was only in a comment or string, syntax errors are the compiler's business.
  const problems =
    findings.annotations.length > 0
      ? findings.problems
      : findings.problems.filter(mayHideAnnotation(source));
  const uses = [...findings.uses];
  for (const chain of findings.chains) addUses(chain, uses, problems);
  uses.sort((a, b) => a.end - b.end || b.start - a.start);
  const all = [...problems, ...misuses(uses, findings.placeholders).slice(0, MAX_PROBLEMS)];
  return { ...findings, uses, problems: all.toSorted((a, b) => a.start - b.start) };
}

/** Whether the file is any of our business. */
export const isPlain = ({ annotations, problems }: Outline): boolean =>
  annotations.length === 0 && problems.length === 0;

function addUses({ links, operands, context }: Chain, uses: Use[], problems: Problem[]): void {
  fold(
    links,
    (index, first, last) => {
      const link = links[index];
      if (!isDeclared(link.operator)) return;
      uses.push({
        start: operands[first].start,
        end: operands[last].end,
        operator: link.operator,
        link,
        leftEnd: operands[index].end,
        rightStart: operands[index + 1].start,
        isPattern: context === Context.Pattern,
      });
    },
    (before, after) => {
      if (problems.length < MAX_PROBLEMS) problems.push(needsParentheses(before, after));
    },
  );
}

/** An unclosed string or a limit can keep the grammar from ever reaching a real annotation. */
function mayHideAnnotation(source: string): (found: Problem) => boolean {
  const looksReal = /^[ \t]*@@infix\b/m.test(source);
  return ({ code, start }) =>
    looksReal ||
    code === "limit" ||
    code === "malformed-annotation" ||
    source.startsWith("@@infix", start);
}
