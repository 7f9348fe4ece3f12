// References to a function include the operators that call it, and their annotations.
import fs from "node:fs";
import type { Location } from "vscode-languageserver";
import type { Document } from "../../document/document.ts";
import { insideQuotes } from "../../document/targets.ts";
import type { Use } from "../../parser/records.ts";
import { fileOf } from "../../rescript/programs/analysis.ts";
import type { Range } from "../../text/lines.ts";

/** Gives the text of a file that ReScript's answers are about. */
export type Reader = (file: string) => Document;

/** The use in whose symbol a range from the analysis ends. The range's start can be wrong. */
export function useEndingAt({ lines, uses }: Document, { end }: Range): Use | undefined {
  const offset = lines.offset(end);
  return uses.find(({ link }) => link.start < offset && offset <= link.end);
}

export function annotatedDocuments(read: Reader, files: string[]): Map<string, Document> {
  const documents = [...new Set(files)]
    .filter((file) => fs.existsSync(file))
    .map(read)
    .filter(({ annotations }) => annotations.length > 0);
  return new Map(documents.map((document) => [document.path, document]));
}

/** `locations` have the user's positions. */
export function withAnnotations(locations: Location[], read: Reader): Location[] {
  const documents = annotatedDocuments(
    read,
    locations.map(({ uri }) => fileOf(uri)),
  );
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
