// Answers the official language server's calls to `rescript-editor-analysis.exe`.
//
// Type information already has the user's positions, from the build. What needs help is whatever
// parses the text, which gets a masked copy, and whatever concerns an operator itself.
import fs from "node:fs";
import path from "node:path";
import { describe } from "../../lookup/hover.ts";
import { withOperatorTokens } from "../../lookup/semantic-tokens.ts";
import { ask, OPERATOR_TOKEN, positionOf } from "../../rescript/analysis-program.ts";
import { buildFolder } from "../../rescript/build-folder.ts";
import type { Answer, Call, PassOn } from "../../rescript/program.ts";
import { findProject } from "../../rescript/project.ts";
import { mayHaveAnnotation } from "../../scope/marker.ts";
import { isSourcePath } from "../../system/source-file.ts";
import { isFolder } from "../../system/walk.ts";
import { codeActions } from "./code-actions.ts";
import { compiledTextFile, Document } from "./document.ts";
import { functionHover, functionLocation, probeFor } from "./navigation.ts";
import { references } from "./references.ts";
import { prepareRename, rename } from "./rename.ts";
import { codemod } from "./reprinting.ts";
import { completion, syntaxErrors } from "./typing.ts";

/** Gives a value to print as JSON, or arguments to pass on. */
type Handler = (call: Call, args: string[]) => unknown;

const passOn = (...args: string[]): PassOn => ({ passOn: args });

/** These find the project from the file that they parse, so the copy must lie inside it. */
const withMaskedFileInProject: Handler = (call, [file, ...rest]) => {
  const output = buildFolder(findProject(path.dirname(file)) ?? "");
  if (!isFolder(output)) return null;
  return passOn(
    call.args[0],
    Document.asCompiled(call, file).masked(call.program, output),
    ...rest,
  );
};

/** For calls that are about a file with annotations. */
const HANDLERS: Record<string, Handler> = {
  inlayHint: withMaskedFileInProject,
  codeLens: withMaskedFileInProject,

  documentSymbol: ({ program }, [file]) =>
    passOn("documentSymbol", new Document(file).masked(program)),

  async semanticTokens({ program }, [file]) {
    const document = new Document(file);
    const official = await ask<{ data: number[] }>(
      program,
      "semanticTokens",
      document.masked(program),
    );
    return { data: withOperatorTokens(document.outline, official?.data ?? [], OPERATOR_TOKEN) };
  },

  completion: ({ program }, [file, line, column, unsaved]) =>
    completion(program, new Document(file, unsaved), positionOf(line, column)),

  async hover(call, [file, line, column, unsaved, withLinks]) {
    const { program } = call;
    const current = new Document(file, unsaved);
    const target = current.targetAt(positionOf(line, column));
    if (!target) return passOn("hover", file, line, column, current.masked(program), withLinks);
    const { contents, range } = describe(current.outline, target);
    const compiled = Document.asCompiled(call, file);
    const official = await functionHover(program, compiled, current, target, withLinks);
    const value = official ? `${official}\n\n---\n\n${contents.value}` : contents.value;
    return { contents: { ...contents, value }, range };
  },

  signatureHelp: ({ program }, [file, line, column, unsaved, ...rest]) =>
    passOn(
      "signatureHelp",
      file,
      line,
      column,
      new Document(file, unsaved).masked(program),
      ...rest,
    ),

  async definition(call, [file, line, column]) {
    const document = Document.asCompiled(call, file);
    const target = document.targetAt(positionOf(line, column));
    if (!target) return { passOn: call.args };
    return (await functionLocation(call.program, document, target)) ?? null;
  },

  typeDefinition(call, [file, line, column]) {
    const document = Document.asCompiled(call, file);
    const target = document.targetAt(positionOf(line, column));
    if (!target) return { passOn: call.args };
    const probe = probeFor(document, document, target);
    return probe ? ask(call.program, "typeDefinition", file, probe) : null;
  },

  prepareRename: (call, [file, line, column]) =>
    prepareRename(call, file, positionOf(line, column)),

  codemod: ({ program }, [file, line, column, ...rest]) =>
    codemod(program, new Document(file), positionOf(line, column), rest),
};

/** These matter in any file: other files may have operators, or this one may lack an annotation. */
const HANDLERS_FOR_ALL: Record<string, Handler> = {
  references: (call, [file, line, column]) => references(call, file, positionOf(line, column)),
  rename: (call, [file, line, column, name]) => rename(call, file, positionOf(line, column), name),
  diagnosticSyntax: (call, [file]) => syntaxErrors(call, new Document(file)),

  codeAction: ({ program }, [file, line, column, endLine, endColumn, unsaved]) =>
    codeActions(program, new Document(file, unsaved), {
      start: positionOf(line, column),
      end: positionOf(endLine, endColumn),
    }),
};

export async function analysisCall(call: Call): Promise<Answer> {
  const [command, ...rest] = call.args;
  const args = rest.map((arg, index) =>
    index === 0 || isSourcePath(arg) ? path.resolve(call.cwd, arg) : arg,
  );
  const isAnnotated = (file: string): boolean =>
    fs.existsSync(file) && mayHaveAnnotation(fs.readFileSync(file, "latin1"));
  const concernsOperators = (): boolean =>
    args
      .filter(isSourcePath)
      .some((file) => isAnnotated(file) || isAnnotated(compiledTextFile(call, file)));

  let handler = Object.hasOwn(HANDLERS_FOR_ALL, command) && HANDLERS_FOR_ALL[command];
  if (Object.hasOwn(HANDLERS, command) && concernsOperators()) handler = HANDLERS[command];
  if (!handler) return { passOn: call.args };
  const answer = await handler(call, args);
  if (answer instanceof Object && "passOn" in answer) return answer as PassOn;
  return { status: 0, stdout: `${JSON.stringify(answer)}\n`, stderr: "" };
}
