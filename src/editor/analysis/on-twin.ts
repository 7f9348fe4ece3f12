// Runs a query of the analysis on the twin. Queries that work out types from the text need this, since
// the mask groups operands wrongly.
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import type { Location } from "vscode-languageserver";
import type { Document } from "../../document/document.ts";
import type { Use } from "../../parser/records.ts";
import { ask, fileOf, parsesFile, withLinksMoved } from "../../rescript/programs/analysis.ts";
import type { Query } from "../../rescript/programs/analysis.ts";
import type { Request } from "../../rescript/programs/program.ts";
import type { Range } from "../../text/lines.ts";
import { TwinQuestion, type Asker } from "../answers/question.ts";
import { Excerpt } from "../excerpt.ts";
import { inTwinProject, namesTwinProject } from "./twin-project.ts";

const rangeOf = ({ command, position, end }: Query): Range => ({
  start: position,
  end: command === "codeAction" ? end : position,
});

export const askerFor = (request: Request, query: Query): Asker => ({
  range: rangeOf(query),
  onTwin: (document, use) => new TwinQuery(request, document, query, use),
  ask(other) {
    if (!other) return ask(request.program, query);
    const textFile = request.program.scratch.copy(query.file, other.text);
    const { start: position, end } = other.range;
    return ask(request.program, { ...query, textFile, position, end });
  },
});

export class TwinQuery extends TwinQuestion {
  /** Whether a typed tree with the twin's positions was found. */
  readonly hasTwinTypes: boolean;
  private readonly query: Query;

  constructor(
    private readonly request: Request,
    document: Document,
    private readonly original: Query,
    use?: Use,
  ) {
    super(document, rangeOf(original), use);
    const file = this.twinLines && inTwinProject(request, document.path);
    if (file && parsesFile(original)) fs.writeFileSync(file, document.twin.code);
    this.hasTwinTypes = file !== undefined;
    const isPartial = this.twinLines && document instanceof Excerpt;
    this.query = {
      ...original,
      file: file ?? original.file,
      textFile: request.program.scratch.copy(
        document.path,
        isPartial ? document.wholeTwin(this.text) : this.text,
      ),
      position: this.range.start,
      end: this.range.end,
    };
  }

  /** Links are moved to the user's files. */
  ask<Answer>(): Promise<Answer | null> {
    return ask<Answer>(this.request.program, this.query, (json) =>
      withLinksMoved(json, (link) =>
        namesTwinProject(link.uri) ? this.location(link) : undefined,
      ),
    );
  }

  location({ uri, range }: Location): Location {
    if (!namesTwinProject(uri)) return { uri, range };
    const file = fileOf(uri);
    return namesTwinProject(file)
      ? { uri: pathToFileURL(this.original.file).href, range: this.sourceRange(range) }
      : { uri: pathToFileURL(file).href, range };
  }
}
