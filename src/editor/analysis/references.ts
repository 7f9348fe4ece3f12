// Finds references to a function, including the operators that call it and their annotations.
import fs from "node:fs";
import type { Location } from "vscode-languageserver";
import type { Document } from "../../document/document.ts";
import { insideQuotes } from "../../document/targets.ts";
import { ask, fileOf, queryAbout, type Query } from "../../rescript/programs/analysis.ts";
import type { Request } from "../../rescript/programs/program.ts";
import { occurrenceAtCaret } from "../features/occurrence.ts";
import { asCompiled, isMistakable, useEndingAt } from "./compiled.ts";
import { functionLocation, locationsOnTwin, probeFor } from "./navigation.ts";

/**
 * Moves a query to another occurrence of its name, if the analysis would mistake the one at the
 * cursor (see `isMistakable`). If it would mistake them all, this gives their locations instead.
 */
export async function atClearPlace(request: Request, query: Query): Promise<Query | Location[]> {
  const document = asCompiled(request, query.file);
  const occurrence = occurrenceAtCaret(document, query.position);
  const at = ({ uri, range }: Location): Query => ({
    ...query,
    file: fileOf(uri),
    position: range.start,
  });
  const isClear = ({ file, position }: Query): boolean =>
    !isMistakable(asCompiled(request, file), position);

  let subject = query;
  if (occurrence) {
    const position = probeFor(document, document, occurrence);
    if (position) return { ...query, position };
    const location = await functionLocation(request, document, occurrence);
    if (!location) return [];
    subject = at(location);
  }
  if (isClear(subject)) return subject;
  const places = await locationsOnTwin(
    request,
    asCompiled(request, subject.file),
    queryAbout("references", subject.file, subject.position),
  );
  const isName = ({ uri, range }: Location): boolean =>
    !useEndingAt(asCompiled(request, fileOf(uri)), range);
  return places.filter(isName).map(at).find(isClear) ?? places;
}

export function annotatedDocuments(request: Request, files: string[]): Map<string, Document> {
  const documents = [...new Set(files)]
    .filter((file) => fs.existsSync(file))
    .map((file) => asCompiled(request, file))
    .filter(({ annotations }) => annotations.length > 0);
  return new Map(documents.map((document) => [document.path, document]));
}

export async function references(request: Request, query: Query): Promise<Location[] | null> {
  const subject = await atClearPlace(request, query);
  const locations = Array.isArray(subject)
    ? subject
    : await ask<Location[]>(request.program, subject);
  if (!locations) return null;
  const files = locations.map(({ uri }) => fileOf(uri));
  const documents = annotatedDocuments(request, files);
  const seen = new Set<object>();
  return locations.flatMap(({ uri, range }) => {
    const document = documents.get(fileOf(uri));
    const use = document && useEndingAt(document, range);
    if (!document || !use) return [{ uri, range }];
    const { target, optionSpans } = use.operator.annotation;
    const spans = [use.link, use.stop ? optionSpans.stopAt! : target].filter(
      (span) => !seen.has(span),
    );
    for (const span of spans) seen.add(span);
    return spans.map((span) => ({
      uri,
      range: document.lines.range(span === use.link ? span : insideQuotes(span)),
    }));
  });
}
