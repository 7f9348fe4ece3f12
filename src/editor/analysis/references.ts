// Asks the analysis for references, at a place where it picks the right name.
import type { Location } from "vscode-languageserver";
import { ask, fileOf, queryAbout, type Query } from "../../rescript/programs/analysis.ts";
import type { Request } from "../../rescript/programs/program.ts";
import { useEndingAt, withAnnotations } from "../answers/references.ts";
import { occurrenceAtCaret } from "../features/occurrence.ts";
import { asCompiled, isMistakable } from "./compiled.ts";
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

export async function references(request: Request, query: Query): Promise<Location[] | null> {
  const subject = await atClearPlace(request, query);
  const locations = Array.isArray(subject)
    ? subject
    : await ask<Location[]>(request.program, subject);
  return locations && withAnnotations(locations, (file) => asCompiled(request, file));
}
