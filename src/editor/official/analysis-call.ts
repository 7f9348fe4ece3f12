// Answers the official language server's calls to `rescript-editor-analysis.exe`.
//
// Type information already has the user's positions, from the build. What needs help is whatever
// parses the text, which gets a masked copy, and whatever concerns an operator itself.
import path from "node:path";
import { findProject } from "../../compiler/project.ts";
import { isCompilersToWord } from "../../compiler/syntax-errors.ts";
import { Twin } from "../../rewrite/twin.ts";
import { capture, type Outcome } from "../../system/run.ts";
import { scratchCopy } from "../../system/scratch.ts";
import { isFolder } from "../../system/walk.ts";
import { Lines, type Range } from "../../text/lines.ts";
import { describe } from "../../lookup/hover.ts";
import { codeActions, codemod } from "./code-actions.ts";
import { Document } from "./document.ts";
import { functionHover, functionLocation, probeFor } from "./navigation.ts";
import { AnalysisProgram, positionOf } from "./program.ts";
import { references } from "./references.ts";
import { prepareRename, rename } from "./rename.ts";

type Handler = (program: AnalysisProgram, args: string[]) => Promise<unknown>;

const withMaskedFile =
  (command: string): Handler =>
  (program, [file]) =>
    program.ask(command, new Document(file).masked());

/** These find the project from the file that they parse, so the copy must lie inside it. */
const withMaskedFileInProject =
  (command: string): Handler =>
  async (program, [file, ...rest]) => {
    const output = path.join(findProject(path.dirname(file)) ?? "", "lib", "bs");
    return isFolder(output)
      ? program.ask(command, Document.asCompiled(file).masked(output), ...rest)
      : null;
  };

const HANDLERS: Record<string, Handler> = {
  documentSymbol: withMaskedFile("documentSymbol"),
  semanticTokens: withMaskedFile("semanticTokens"),
  inlayHint: withMaskedFileInProject("inlayHint"),
  codeLens: withMaskedFileInProject("codeLens"),
  diagnosticSyntax,
  completion,
  hover,

  signatureHelp: (program, [file, line, column, unsaved, ...rest]) =>
    program.ask("signatureHelp", file, line, column, new Document(file, unsaved).masked(), ...rest),

  async definition(program, [file, line, column]) {
    const document = Document.asCompiled(file);
    const target = document.targetAt(positionOf(line, column));
    if (!target) return program.ask("definition", file, line, column);
    return (await functionLocation(program, document, target)) ?? null;
  },

  typeDefinition(program, [file, line, column]) {
    const document = Document.asCompiled(file);
    const position = positionOf(line, column);
    const target = document.targetAt(position);
    return program.ask(
      "typeDefinition",
      file,
      (target && probeFor(document, document, target)) ?? position,
    );
  },

  references: (program, [file, line, column]) =>
    references(program, file, positionOf(line, column)),
  prepareRename: (program, [file, line, column]) =>
    prepareRename(program, file, positionOf(line, column)),
  rename: (program, [file, line, column, name]) =>
    rename(program, file, positionOf(line, column), name),

  codeAction: (program, [file, line, column, endLine, endColumn, unsaved]) =>
    codeActions(program, new Document(file, unsaved), {
      start: positionOf(line, column),
      end: positionOf(endLine, endColumn),
    }),

  codemod: (program, [file, line, column, ...rest]) =>
    codemod(program, new Document(file), positionOf(line, column), rest),
};

export async function analysisCall(real: string, [command, ...args]: string[]): Promise<Outcome> {
  if (!Object.hasOwn(HANDLERS, command)) return capture(real, [command, ...args]);
  const answer = await HANDLERS[command](new AnalysisProgram(real), args);
  return { status: 0, stdout: `${JSON.stringify(answer)}\n`, stderr: "" };
}

async function hover(
  program: AnalysisProgram,
  [file, line, column, unsaved, withLinks]: string[],
): Promise<unknown> {
  const current = new Document(file, unsaved);
  const target = current.targetAt(positionOf(line, column));
  if (!target) return program.ask("hover", file, line, column, current.masked(), withLinks);
  const { contents, range } = describe(current.analysis, target);
  const official = await functionHover(
    program,
    Document.asCompiled(file),
    current,
    target,
    withLinks,
  );
  return {
    contents: {
      ...contents,
      value: official ? `${official}\n\n---\n\n${contents.value}` : contents.value,
    },
    range,
  };
}

/** The mask has the right positions, but only the twin shows what an operator's function expects. */
async function completion(
  program: AnalysisProgram,
  [file, line, column, unsaved]: string[],
): Promise<unknown> {
  const document = new Document(file, unsaved);
  const items = await program.ask<unknown[]>("completion", file, line, column, document.masked());
  if (items?.length || document.analysis.uses.length === 0) return items;
  const twin = new Twin(document.analysis);
  const cursor = new Lines(twin.code).position(
    twin.twinOffset(document.lines.offset(positionOf(line, column))),
  );
  return inSource(
    twin,
    await program.ask("completion", file, cursor, scratchCopy(file, twin.code)),
  );
}

async function diagnosticSyntax(program: AnalysisProgram, [file]: string[]): Promise<unknown> {
  const document = new Document(file);
  const { analysis, lines } = document;
  if (analysis.problems.length === 0) {
    const twin = new Twin(analysis);
    return inSource(twin, await program.ask("diagnosticSyntax", scratchCopy(file, twin.code)));
  }
  const official = isCompilersToWord(analysis)
    ? await program.ask<unknown[]>("diagnosticSyntax", document.masked())
    : [];
  if (official?.length) return official;
  return analysis.problems.map((found) => ({
    range: lines.range(found),
    message: found.message,
    severity: 1,
    source: "ReScript",
  }));
}

/** Moves every `range` in an answer about the twin to the source. */
function inSource(twin: Twin, answer: unknown): unknown {
  const [from, to] = [new Lines(twin.code), new Lines(twin.analysis.source)];
  return JSON.parse(JSON.stringify(answer), (key, value) =>
    key === "range" ? to.range(twin.sourceSpan(from.span(value as Range))) : value,
  );
}
