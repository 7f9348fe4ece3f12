// Finds references to a function, including the operators that call it and their annotations.
import fs from "node:fs";
import type { Location } from "vscode-languageserver";
import type { Document } from "../../document/document.ts";
import { insideQuotes } from "../../document/targets.ts";
import { ask, fileOf, queryAbout, type Query } from "../../rescript/programs/analysis.ts";
import type { Call } from "../../rescript/programs/program.ts";
import { targetAtCaret } from "../features/target.ts";
import { asCompiled, isMistakable, useEndingAt } from "./compiled.ts";
import { functionLocation, locationsOnTwin, probeFor } from "./navigation.ts";

/**
 * Moves a query to another occurrence of its name, if the analysis would mistake the one at the
 * cursor (see `isMistakable`). If it would mistake them all, this gives their locations instead.
 */
export async function atClearPlace(call: Call, query: Query): Promise<Query | Location[]> {
  const document = asCompiled(call, query.file);
  const target = targetAtCaret(document, query.position);
  const at = ({ uri, range }: Location): Query => ({
    ...query,
    file: fileOf(uri),
    position: range.start,
  });
  const isClear = ({ file, position }: Query): boolean =>
    !isMistakable(asCompiled(call, file), position);

  let subject = query;
  if (target) {
    const position = probeFor(document, document, target);
    if (position) return { ...query, position };
    const location = await functionLocation(call, document, target);
    if (!location) return [];
    subject = at(location);
  }
  if (isClear(subject)) return subject;
  const places = await locationsOnTwin(
    call,
    asCompiled(call, subject.file),
    queryAbout("references", subject.file, subject.position),
  );
  const isName = ({ uri, range }: Location): boolean =>
    !useEndingAt(asCompiled(call, fileOf(uri)), range);
  return places.filter(isName).map(at).find(isClear) ?? places;
}

export function annotatedDocuments(call: Call, files: string[]): Map<string, Document> {
  const documents = [...new Set(files)]
    .filter((file) => fs.existsSync(file))
    .map((file) => asCompiled(call, file))
    .filter(({ annotations }) => annotations.length > 0);
  return new Map(documents.map((document) => [document.path, document]));
}

export async function references(call: Call, query: Query): Promise<Location[] | null> {
  const subject = await atClearPlace(call, query);
  const locations = Array.isArray(subject) ? subject : await ask<Location[]>(call.program, subject);
  if (!locations) return null;
  const files = locations.map(({ uri }) => fileOf(uri));
  const documents = annotatedDocuments(call, files);
  const seen = new Set<object>();
  return locations.flatMap(({ uri, range }) => {
    const document = documents.get(fileOf(uri));
    const use = document && useEndingAt(document, range);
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
