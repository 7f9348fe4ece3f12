// What the editor asks at each keystroke: completions and syntax errors.
import { forgottenIn } from "../../compile/forgotten.ts";
import { completionsAt } from "../../lookup/completions.ts";
import { ask } from "../../rescript/analysis-program.ts";
import type { Call, Program } from "../../rescript/program.ts";
import { findProject } from "../../rescript/project.ts";
import { isCompilersToWord } from "../../rescript/syntax-errors.ts";
import { Twin } from "../../rewrite/twin.ts";
import { Lines, type Position, type Range } from "../../text/lines.ts";
import type { Problem } from "../../text/problem.ts";
import type { Document } from "./document.ts";

/** The mask has the right positions, but only the twin shows what an operator's function expects. */
export async function completion(
  program: Program,
  document: Document,
  position: Position,
): Promise<unknown> {
  const { outline, lines, path } = document;
  const offset = lines.offset(position);
  const operators = completionsAt(outline, offset, (span) => lines.range(span));
  if (operators) return operators;
  const items = await ask<unknown[]>(
    program,
    "completion",
    path,
    position,
    document.masked(program),
  );
  if (items?.length || !outline.uses.some((use) => use.start <= offset && offset <= use.end + 1))
    return items;
  const twin = new Twin(outline);
  const cursor = new Lines(twin.code).position(twin.twinOffset(offset));
  return inSource(
    twin,
    await ask(program, "completion", path, cursor, program.scratch.copy(path, twin.code)),
  );
}

interface Diagnostic {
  range: Range;
}

export async function syntaxErrors(
  { program, cwd }: Call,
  document: Document,
): Promise<Diagnostic[]> {
  const { outline, lines, path } = document;
  const official = async (file: string): Promise<Diagnostic[]> =>
    (await ask<Diagnostic[]>(program, "diagnosticSyntax", file)) ?? [];
  const ours = (problems: Problem[]): Diagnostic[] =>
    problems.map((found) => ({
      range: lines.range(found),
      message: found.message,
      severity: 1,
      source: "ReScript",
    }));

  let errors: Diagnostic[] = [];
  if (outline.problems.length === 0) {
    const twin = new Twin(outline);
    errors = inSource(twin, await official(program.scratch.copy(path, twin.code)));
  } else if (isCompilersToWord(outline)) errors = await official(document.masked(program));
  if (errors.length === 0) errors = ours(outline.problems);
  if (errors.length === 0) return errors;
  // The text is in a temporary file, so only the folder of the call tells its project.
  const forgotten = forgottenIn(
    path,
    lines.text,
    errors.map(({ range }) => range),
    findProject(cwd),
  );
  return forgotten.length > 0 ? ours(forgotten) : errors;
}

/** Moves every `range` in an answer about the twin to the source. */
function inSource<Answer>(twin: Twin, answer: Answer): Answer {
  const [from, to] = [new Lines(twin.code), new Lines(twin.outline.source)];
  return JSON.parse(JSON.stringify(answer), (key, value) =>
    key === "range" ? to.range(twin.sourceSpan(from.span(value as Range))) : value,
  );
}
