// References to a function, which reach into every file whose operators call it.
import fs from "node:fs";
import type { Position } from "../../text/lines.ts";
import { insideQuotes } from "../../lookup/symbols.ts";
import { Document } from "./document.ts";
import { functionLocation, probeFor } from "./navigation.ts";
import type { Call } from "../../rescript/program.ts";
import { ask, fileOf, type Location } from "../../rescript/analysis-program.ts";

/** The real file and position to ask about, where the cursor may be on an operator. */
export async function subjectAt(
  call: Call,
  file: string,
  position: Position,
): Promise<[string, Position] | undefined> {
  const document = Document.asCompiled(call, file);
  const target = document.targetAt(position);
  if (!target) return [file, position];
  const probe = probeFor(document, document, target);
  if (probe) return [file, probe];
  const location = await functionLocation(call.program, document, target);
  return location && [fileOf(location.uri), location.range.start];
}

/** The documents with annotations, among `files`. */
export function withOperators(call: Call, files: string[]): Map<string, Document> {
  const documents = [...new Set(files)]
    .filter((file) => fs.existsSync(file))
    .map((file) => Document.asCompiled(call, file))
    .filter(({ outline }) => outline.annotations.length > 0);
  return new Map(documents.map((document) => [document.path, document]));
}

export async function references(
  call: Call,
  file: string,
  position: Position,
): Promise<Location[] | null> {
  const subject = await subjectAt(call, file, position);
  const locations = subject && (await ask<Location[]>(call.program, "references", ...subject));
  if (!locations) return null;
  const documents = withOperators(
    call,
    locations.map(({ uri }) => fileOf(uri)),
  );
  const seen = new Set<object>();
  return locations.flatMap(({ uri, range }) => {
    const document = documents.get(fileOf(uri));
    const use = document?.useEndingAt(range);
    if (!document || !use) return [{ uri, range }];
    const spans = [use.link, use.operator.annotation.target].filter(
      (span) => !seen.has(span) && seen.add(span),
    );
    return spans.map((span) => ({
      uri,
      range: document.lines.range(span === use.link ? span : insideQuotes(span)),
    }));
  });
}
