// The `hover` and `definition` commands.
import fs from "node:fs";
import path from "node:path";
import { withoutColour } from "../rescript/messages.ts";
import { findProject } from "../rescript/project.ts";
import { findToolchain, PROGRAMS } from "../rescript/toolchain.ts";
import { describe } from "../lookup/hover.ts";
import { Document } from "../editor/document.ts";
import * as features from "../editor/features.ts";
import { functionHover, functionLocation } from "../editor/analysis-calls/navigation.ts";
import { fileOf } from "../rescript/analysis-program.ts";
import { compiledCopy } from "../rescript/build-folder.ts";
import { Program, type Call } from "../rescript/program.ts";
import { capture } from "../system/run.ts";
import { targetAt, type Target } from "../lookup/target.ts";
import { ExitStatus, Failure, wrongCall } from "../system/failure.ts";
import { print, printError } from "../system/output.ts";
import { realPath } from "../system/real-path.ts";
import { readSource } from "../system/source-file.ts";
import type { Range } from "../text/lines.ts";
import { listInputs, showProblems } from "./inputs.ts";

interface Subject {
  document: Document;
  target: Target;
  /** Only where the build is of this very text. */
  call: Call | undefined;
}

/** An answer for tools, and the same for people. */
type Lookup = (subject: Subject, file: string) => Promise<[object, string]>;

const LOOKUPS: Record<"hover" | "definition", Lookup> = {
  async hover({ document, target, call }) {
    const compiler = call && (await functionHover(call, document, document, target));
    const hover = features.hover(document, target, compiler);
    return [{ ...describe(document.outline, target), ...hover }, hover.contents.value];
  },

  async definition({ document, target, call }, file) {
    const { annotation } = target.operator;
    const location = await functionLocation(call, document, target);
    const bindingFile = location && fileOf(location.uri);
    const answer = {
      function: annotation.target.value,
      annotation: { file, range: document.lines.range(annotation) },
      binding: location && {
        file: bindingFile === document.path ? file : path.relative(".", bindingFile!),
        range: location.range,
      },
    };
    const line = (at: { file: string; range: Range }, what: string): string =>
      `${at.file}:${at.range.start.line + 1}:${at.range.start.character + 1}: ${what}`;
    const lines = [line(answer.annotation, `annotation of ${target.operator.symbol}`)];
    if (answer.binding) lines.push(line(answer.binding, `binding of ${answer.function}`));
    return [answer, lines.join("\n")];
  },
};

export async function lookupCommand(
  kind: keyof typeof LOOKUPS,
  place: string,
  { json }: { json?: boolean },
): Promise<number> {
  const [, file, line, column] = /^(.+):([1-9]\d*):([1-9]\d*)$/s.exec(place) ?? [];
  if (!file)
    throw wrongCall(`Give the place as FILE:LINE:COLUMN, counted from 1, not as ${place}.`);
  listInputs([file]);
  const source = readSource(file);
  if (source.fault) {
    await showProblems(source, [source.fault]);
    return ExitStatus.Fault;
  }
  const document = Document.read(realPath(file));
  const position = { line: Number(line) - 1, character: Number(column) - 1 };
  const target = targetAt(document.outline, document.lines.offset(position));
  if (!target) {
    if (json) print("null\n");
    else printError(`${place}: there is no declared operator here.\n`);
    return ExitStatus.Fault;
  }
  const [data, text] = await LOOKUPS[kind](
    { document, target, call: analysisCallFor(document) },
    file,
  );
  print(`${json ? JSON.stringify(data, null, 2) : withoutColour(text)}\n`);
  return ExitStatus.Success;
}

function analysisCallFor({ path: file, lines }: Document): Call | undefined {
  const project = findProject(path.dirname(file));
  if (!project) return undefined;
  const compiled = compiledCopy(project, file);
  if (!fs.existsSync(compiled) || readSource(compiled).text !== lines.text) return undefined;
  try {
    const { binFolder, version, env, isLegacy } = findToolchain(project);
    const options = { cwd: project, env: { ...process.env, ...env, RESCRIPT_VERSION: version } };
    const analysis = path.join(binFolder, PROGRAMS.analysis);
    const program = new Program(analysis, (args) => capture(analysis, args, options));
    return isLegacy ? undefined : { program, args: [], cwd: project, checksUnsaved: false };
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}
