// Runs a query on the twin, and maps positions both ways. Queries that work out types from the text
// need this, since the mask groups operands wrongly.
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import type { Location } from "vscode-languageserver";
import type { Document } from "../../document/document.ts";
import type { Use } from "../../parser/records.ts";
import { ask, fileOf, parsesFile, withLinksMoved } from "../../rescript/programs/analysis.ts";
import type { Query } from "../../rescript/programs/analysis.ts";
import type { Request } from "../../rescript/programs/program.ts";
import { hasRight } from "../../scope/operator.ts";
import { applyEdits, replacement } from "../../text/edits.ts";
import { contains, Lines, type Range, type Span } from "../../text/lines.ts";
import { Excerpt } from "../excerpt.ts";
import { maskedCopy } from "./compiled.ts";
import { inTwinProject, namesTwinProject } from "./twin-project.ts";

export class TwinQuery {
  /** Whether a typed tree with the twin's positions was found. */
  readonly hasTwinTypes: boolean = false;
  private readonly original: Query;
  private readonly query: Query;
  /** Undefined for a query inside an annotation, which goes to the mask. */
  private readonly twinLines: Lines | undefined;

  /** With a `use`, the cursor goes on its function's name in the twin, not at `query.position`. */
  constructor(
    private readonly request: Request,
    private readonly document: Document,
    query: Query,
    use?: Use,
  ) {
    this.original = query;
    const { annotations, lines, path } = document;
    const { start, end } = lines.span({ start: query.position, end: query.end });
    // The twin has no annotations, so a query inside one goes to the mask.
    if (!use && annotations.some((item) => item.start < start && start < item.end)) {
      this.query = { ...query, textFile: maskedCopy(request.program, document) };
      return;
    }
    const { twin } = document;
    const cursor = use ? insideName(twin.twinSpan(use.link)) : twinCursor(document, start);
    const isSelection = query.command === "codeAction" && start < end;
    const span = isSelection
      ? twinSelection(document, { start, end })
      : { start: cursor, end: cursor };
    const code = twinFor(document, start);
    const file = inTwinProject(request, path);
    if (file && parsesFile(query)) fs.writeFileSync(file, twin.code);
    this.hasTwinTypes = file !== undefined;
    this.twinLines = new Lines(twin.code);
    this.query = {
      ...query,
      file: file ?? query.file,
      textFile: request.program.scratch.copy(
        path,
        document instanceof Excerpt ? document.wholeTwin(code) : code,
      ),
      position: this.twinLines.position(span.start),
      end: this.twinLines.position(span.end),
    };
  }

  /** Runs the query. Links are moved to the user's files, but ranges are still the twin's. */
  ask<Answer>(): Promise<Answer | null> {
    return ask<Answer>(this.request.program, this.query, (json) =>
      withLinksMoved(json, (link) =>
        namesTwinProject(link.uri) ? this.location(link) : undefined,
      ),
    );
  }

  sourceSpan(range: Range): Span {
    const { twinLines, document } = this;
    return twinLines ? document.twin.sourceSpan(twinLines.span(range)) : document.lines.span(range);
  }

  sourceRange(range: Range): Range {
    return this.document.lines.range(this.sourceSpan(range));
  }

  location({ uri, range }: Location): Location {
    if (!namesTwinProject(uri)) return { uri, range };
    const file = fileOf(uri);
    return namesTwinProject(file)
      ? { uri: pathToFileURL(this.original.file).href, range: this.sourceRange(range) }
      : { uri: pathToFileURL(file).href, range };
  }
}

/**
 * The twin of `(a ⊕ b).` is `(f(a, b)).`, after which the analysis completes no field. So one pair
 * of parentheses is blanked, giving ` f(a, b ).`, which keeps every position.
 */
function twinFor({ source, uses, layout, twin }: Document, cursor: number): string {
  if (!source.startsWith(").", cursor - 2)) return twin.code;
  const group = uses
    .filter(({ operator, stop }) => operator.annotation.form !== "constant" && !stop)
    .map((use) => layout.groupAround(use))
    .find((pair) => pair?.end === cursor - 1);
  if (!group) return twin.code;
  const blanks = [twin.twinStart(group.start), twin.twinStart(group.inner.end) - 1];
  return applyEdits(
    twin.code,
    blanks.map((start) => replacement({ start, end: start + 1 }, " ")),
  );
}

/** An offset inside a name. At either end, the analysis could choose a neighbour. */
const insideName = ({ start, end }: Span): number => Math.max(start + 1, end - 1);

/** The use whose right operand is still to be typed at `offset`. */
export const unfinishedAt = ({ source, uses }: Document, offset: number): Use | undefined =>
  uses.find(
    ({ link, end, operator }) =>
      link.end === end &&
      end <= offset &&
      hasRight(operator.annotation.form) &&
      /^[ \t]*$/.test(source.slice(end, offset)),
  );

/** The cursor in the twin, kept inside the operand that it touches or that is being typed. */
function twinCursor(document: Document, offset: number): number {
  const { uses, twin } = document;
  const unfinished = unfinishedAt(document, offset);
  if (unfinished) return twin.twinOffset(unfinished.end);
  const startsOperand = uses.some((use) => use.start === offset || use.rightStart === offset);
  return startsOperand ? twin.twinStart(offset) : twin.twinOffset(offset);
}

/** The selection in the twin, widened to the `f(` and `)` of each use that it holds. */
function twinSelection({ uses, twin }: Document, span: Span): Span {
  const held = uses.filter((use) => contains(span, use));
  const inner = twin.twinSpan(span);
  const names = held.map(({ link }) => twin.twinSpan(link).start);
  const closers = held.filter(
    (use) => use.end === span.end && use.operator.annotation.form !== "constant",
  ).length;
  return { start: Math.min(inner.start, ...names), end: inner.end + closers };
}
