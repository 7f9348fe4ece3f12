// The `hover` and `definition` commands.
import path from "node:path";
import { diagnose } from "../diagnostics/diagnose.ts";
import { Document } from "../document/document.ts";
import { analysisOfBuild } from "../editor/analysis/compiled.ts";
import { functionHover, functionLocation } from "../editor/analysis/navigation.ts";
import { documentFor } from "../editor/documents.ts";
import { describe } from "../editor/features/hover.ts";
import { occurrenceAt, type Occurrence } from "../editor/features/occurrence.ts";
import { listInputs } from "../project/inputs.ts";
import { printProblems } from "../report/for-terminal.ts";
import { withoutColour } from "../rescript/messages/reading.ts";
import { fileOf } from "../rescript/programs/analysis.ts";
import type { Request } from "../rescript/programs/program.ts";
import { ExitStatus, wrongCall } from "../system/failure.ts";
import { print, printError } from "../system/output.ts";
import { realPath } from "../system/real-path.ts";
import { readSource } from "../system/source-file.ts";
import { placeOf, type Range } from "../text/lines.ts";

interface Subject {
  document: Document;
  occurrence: Occurrence;
  /** A way to ask the compiler. It is absent unless this very text has been built. */
  request: Request | undefined;
}

/** Gives the answer twice: as data for `--json`, and as text. */
type Lookup = (subject: Subject, file: string) => Promise<[object, string]>;

const LOOKUPS: Record<"hover" | "definition", Lookup> = {
  async hover({ document, occurrence, request }) {
    const compiler = request && (await functionHover(request, document, document, occurrence));
    const hover = describe(document, occurrence, compiler);
    return [hover, hover.contents.value];
  },

  async definition({ document, occurrence, request }, file) {
    const { annotation } = occurrence.operator;
    const location = await functionLocation(request, document, occurrence);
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
      `${placeOf(at.file, at.range.start)}: ${what}`;
    const lines = [line(answer.annotation, `annotation of ${occurrence.operator.symbol}`)];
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
  const document = documentFor(realPath(file), source.text);
  if (source.fault) {
    printProblems(source, diagnose(document, { encodingFault: source.fault }).errors);
    return ExitStatus.Fault;
  }
  const position = { line: Number(line) - 1, character: Number(column) - 1 };
  const occurrence = occurrenceAt(document, document.lines.offset(position));
  if (!occurrence) {
    if (json) print("null\n");
    else printError(`${place}: there is no declared operator here.\n`);
    return ExitStatus.Fault;
  }
  const subject = { document, occurrence, request: analysisOfBuild(document) };
  const [data, text] = await LOOKUPS[kind](subject, file);
  print(`${json ? JSON.stringify(data, null, 2) : withoutColour(text)}\n`);
  return ExitStatus.Success;
}
